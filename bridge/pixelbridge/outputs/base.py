"""What every output does."""

from typing import Protocol

from pixelbridge.frames import WireBytes


class Output(Protocol):
    """Moves a codec's bytes to one strip. After a failure it is closed and opened again.

    It owns its device. Its `Writer`'s thread opens and writes, and another closes it while that one
    is idle. An opening that takes ten seconds, or a write that takes a second too long, is a fault,
    unless the output has an attribute `measures_until`, a monotonic time, that is still ahead.
    """

    def open(self) -> None:
        """Raises OutputError. Sends no pulse."""

    def write(self, data: WireBytes) -> None:
        """Raises OutputError. May block for as long as the wire takes, without the GIL."""

    def close(self) -> None:
        """Never raises, and does nothing when the output is not open."""
