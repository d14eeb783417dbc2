"""Released faces of `Writer`, for other programs. The bridge uses `Writer` itself."""

import math
import time
from contextlib import suppress

from pixelbridge.frames import WireBytes
from pixelbridge.outputs.base import Output
from pixelbridge.outputs.writer import Beat, Writer


class WriteBehind:
    """An output that, while it overlaps, returns from a write as soon as that has begun.

    Writes keep their order, and none follows a failed one. The failure is raised by the next call.
    """

    def __init__(self, output: Output, name: str) -> None:
        self._output = output
        self._writer = Writer(output, name)  # Its thread starts with the first overlap.
        self._overlaps = False
        self._returned_at = -math.inf
        self.pause = math.inf
        """The seconds that the caller took between its last two writes."""

    def open(self) -> None:
        self._output.open()

    def overlap(self, overlaps: bool) -> None:
        """Turning it off waits for the last write. Raises OutputError."""
        self._overlaps = overlaps
        if self._writer.unfinished and not (overlaps and self._writer.is_busy):
            self._writer.finish()

    def write(self, data: WireBytes) -> None:
        self.pause = time.monotonic() - self._returned_at
        if self._overlaps:
            # The codec will reuse its buffer.
            self._writer.start([data.copy()])
            if self._writer.unfinished > 1:
                self._writer.finish()
        else:
            self._output.write(data)
        self._returned_at = time.monotonic()

    def close(self) -> None:
        with suppress(Exception):
            self.overlap(False)
        self._output.close()


class Lane:
    """An output that gathers a frame's writes, for its own thread to send when it is told to."""

    def __init__(self, output: Output, name: str) -> None:
        self._writer = Writer(output, name)

    def open(self) -> None:
        self._writer.open()

    def write(self, data: WireBytes) -> None:
        self._writer.write(data)

    def start(self, beat: Beat) -> None:
        self._writer.send(beat)

    def finish(self, seconds: float, but_the_newest: bool = False) -> None:
        self._writer.wait(time.monotonic() + seconds, but_the_newest)

    def close(self) -> None:
        self._writer.close()
