"""One-wire formats as SPI bytes: each data bit is four SPI bits."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from pixelbridge.chips._transfers import Transfer, in_parts
from pixelbridge.chips.codec import Codec, Levels, Link
from pixelbridge.chips.facts import BRIGHTEK_TIMING, Timing
from pixelbridge.chips.facts import CLOCK_HZ as CLOCK_HZ
from pixelbridge.frames import WireBytes

_SYMBOL_BYTES = 4
_GAIN_PULSE = b"\xff" * 8 + b"\x80"  # 65 bits: 20 us
# A bus may pause after each byte, so it gets this pulse within one: six bits at 300 kHz, between
# resets of 270 us.
_SLOW_GAIN_PULSE = Transfer(np.frombuffer(bytes(10) + b"\x7e" + bytes(10), np.uint8), 300_000)
_WAKE_PULSE = b"\xe0"
_WAKE_TIME = bytes(448)  # 1.1 ms
_SLEEP_COMMAND = 0x5A


@cache
def _symbols(one: int) -> NDArray[np.uint32]:
    """The waveform of each data byte."""
    bits = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1)
    nibbles = np.where(bits, one, 0b1000).astype(np.uint8)
    return np.ascontiguousarray(nibbles[:, 0::2] << 4 | nibbles[:, 1::2]).view(np.uint32).ravel()


class _Burst:
    """A run of data bytes between two resets, with a buffer for its waveform."""

    def __init__(self, size: int, timing: Timing) -> None:
        # The next multiple of 64 clocks, which keeps the symbols aligned. Two resets also keep
        # every write above the 96 bytes from which a Pi uses DMA.
        self.reset = bytes(8 * (timing.reset_us * timing.clock_hz // 64_000_000 + 1))
        self.symbols = _symbols(timing.one)
        self.data = np.zeros(size, np.uint8)
        self.wire = np.zeros(size * _SYMBOL_BYTES + 2 * len(self.reset), np.uint8)
        self._waveform = self.wire[len(self.reset) : -len(self.reset)].view(np.uint32)

    def encode(self) -> WireBytes:
        # No index can be out of range; "wrap" is the quickest mode, and spares a copy.
        self.symbols.take(self.data, out=self._waveform, mode="wrap")
        return self.wire


def _joined(*parts: bytes) -> WireBytes:
    return np.frombuffer(b"".join(parts), np.uint8)


class OneWireCodec(Codec):
    """Each die of each pixel in turn, high bit first."""

    _trailer_bytes = 0

    def __init__(
        self, length: int, color_order: str, bits: int, timing: Timing = BRIGHTEK_TIMING
    ) -> None:
        super().__init__(color_order)
        pixel_bytes = length * len(color_order) * bits // 8
        self._burst = _Burst(pixel_bytes + self._trailer_bytes, timing)
        self._pixels = self._burst.data[:pixel_bytes].view(f">u{bits // 8}").reshape(length, -1)
        self.link = Link(timing.clock_hz, self._burst.wire.size, may_split=False)

    def frame(self, levels: Levels) -> WireBytes:
        self._reorder(levels.pwm, self._pixels)
        return self._burst.encode()


class GainWordCodec(OneWireCodec):
    """After the last pixel comes one word: five bits of gain a channel, then a zero."""

    _trailer_bytes = 2

    def frame(self, levels: Levels) -> WireBytes:
        gain, (first, second, third) = levels.gain.tolist(), self._channels
        word = gain[first] << 11 | gain[second] << 6 | gain[third] << 1
        self._burst.data[-2], self._burst.data[-1] = divmod(word, 256)
        return super().frame(levels)


class GainPulseCodec(OneWireCodec):
    """Gain, sleep and wake are writes of their own."""

    def __init__(
        self, length: int, color_order: str, bits: int, timing: Timing = BRIGHTEK_TIMING
    ) -> None:
        super().__init__(length, color_order, bits, timing)
        gain_write = len(self._burst.reset) + len(_GAIN_PULSE) + self._burst.wire.size
        self.link = Link(timing.clock_hz, max(gain_write, self.wake().size), may_split=False)

    def gain(self, levels: Levels) -> WireBytes:
        """Sets the gain. The write before it must be a frame."""
        self._pixels[:] = levels.gain[..., self._channels]
        whole = _joined(self._burst.reset, _GAIN_PULSE, self._burst.encode().tobytes())
        gains = Transfer(whole[-self._burst.wire.size :], self.link.clock_hz)
        return in_parts(whole, _SLOW_GAIN_PULSE, gains)

    def sleep(self, levels: Levels) -> WireBytes:
        """Shows the levels, and puts the dark pixels at the end to sleep."""
        frame = self.frame(levels)[: -len(self._burst.reset)]
        command = self._burst.symbols[_SLEEP_COMMAND]
        return _joined(frame.tobytes(), command.tobytes(), self._burst.reset)

    def wake(self) -> WireBytes:
        return _joined(self._burst.reset, _WAKE_PULSE, _WAKE_TIME)
