"""A write that an SPI bus is to carry in parts, each at its own clock."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pixelbridge.frames import WireBytes


class Transfer(NamedTuple):
    data: WireBytes
    clock_hz: int


class _InParts(np.ndarray[Any, np.dtype[np.uint8]]):
    transfers: Sequence[Transfer] = ()

    def copy(self, order: Any = "C") -> "_InParts":
        copy = super().copy(order)
        copy.transfers = self.transfers
        return copy


def in_parts(whole: WireBytes, *transfers: Transfer) -> WireBytes:
    """`whole` is the same waveform at the link's clock, for an output that has no other."""
    write = whole.view(_InParts)
    write.transfers = transfers
    return write


def transfers_of(write: WireBytes, link_hz: int) -> Sequence[Transfer]:
    """What a bus is to send for one of a codec's writes."""
    return getattr(write, "transfers", None) or (Transfer(write, link_hz),)
