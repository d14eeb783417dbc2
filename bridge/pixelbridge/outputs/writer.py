"""Every output is written by a thread of its own, so that a write which hangs can be noticed."""

import math
import threading
import time
import weakref
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import TypeAlias

from pixelbridge.errors import OutputError
from pixelbridge.frames import WireBytes
from pixelbridge.outputs.base import Output

_STUCK = "A write does not end. The kernel's log (dmesg) may say why."
_UNOPENED = "The device does not open. The kernel's log (dmesg) may say why."
_OPENING_SECONDS = 10.0
_LAST_CHANCE_SECONDS = 0.05
_WORTH_A_WAIT_SECONDS = 0.0003

_Job: TypeAlias = tuple[Iterable[WireBytes], bool] | None
"""Writes, and whether earlier ones were under way when they were handed over. None ends it."""


class Beat:
    """Keeps several writers' writes of one frame together, though each is queued behind its last.

    One that is early waits for the longest write of the frame before. The last has no wait, so
    the wire is never idle for a thread to be woken.
    """

    def __init__(self, previous: "Beat | None" = None, write_seconds: float = 0.0) -> None:
        self._begun = [-math.inf]
        self._previous_begun = previous._begun if previous else [-math.inf]
        self._write_seconds = write_seconds

    def lead(self, writes: list[WireBytes]) -> Iterator[WireBytes]:
        """To be run through by the writer's own thread."""
        early = max(self._previous_begun) + self._write_seconds - time.monotonic()
        if early > _WORTH_A_WAIT_SECONDS:
            time.sleep(early - _WORTH_A_WAIT_SECONDS / 2)
        self._begun.append(time.monotonic())
        yield from writes


class Writer:
    """Stands before an output: `write` gathers a frame, `send` begins it, and `wait` sees it end.

    It owns the only thread that opens and writes the output. While the strip runs, only the strip's
    thread may call it. Writes keep their order, and none that waits behind a failed one is made.
    """

    def __init__(self, output: Output, name: str) -> None:
        self.unfinished = 0
        """The jobs that `finish` has yet to be called for."""
        self._output = output
        self._gathered: list[WireBytes] = []
        self._has_just_sent = False
        self._if_stuck = _STUCK
        # Handing work over through these costs far less than with an executor.
        self._jobs: SimpleQueue[_Job] = SimpleQueue()
        self._outcomes: SimpleQueue[Exception | None] = SimpleQueue()
        self._name = name
        self._thread: threading.Thread | None = None
        weakref.finalize(self, self._jobs.put, None)

    def open(self) -> None:
        if self.is_busy:
            raise OutputError(self._if_stuck)
        if self.unfinished:
            self.close()
        self._if_stuck = _UNOPENED
        self.start(_opening(self._output))
        self.wait(time.monotonic() + _OPENING_SECONDS)
        self._if_stuck = _STUCK

    def write(self, data: WireBytes) -> None:
        # The codec will reuse its buffer.
        self._gathered.append(data.copy())

    def send(self, beat: Beat | None = None) -> None:
        writes, self._gathered = self._gathered, []
        self._has_just_sent = bool(writes)
        if writes:
            self.start(beat.lead(writes) if beat else writes)

    def wait(self, deadline: float, but_the_newest: bool = False) -> None:
        """Until what was sent is written. Raises OutputError, also at the monotonic `deadline`."""
        may_go_on = 1 if but_the_newest and self._has_just_sent else 0
        is_late = False
        while self.unfinished > may_go_on:
            try:
                has_ended = self.finish(max(deadline - time.monotonic(), _LAST_CHANCE_SECONDS))
            except Exception:
                # The jobs behind it are skipped, and must not be taken for a write that hangs.
                self._finish_all()
                raise
            if not has_ended:
                if is_late and time.monotonic() > getattr(self._output, "measures_until", 0):
                    raise OutputError(self._if_stuck)
                # Once may mean that the whole process was held up, and the write with it.
                is_late = True

    def close(self) -> None:
        """Ends the thread. An output that is still being written is closed when next opened."""
        self._gathered = []
        if not self.is_busy:
            self._finish_all()
            if self._thread:
                self._jobs.put(None)
                self._thread.join()
                self._thread = None
            self._output.close()

    @property
    def is_busy(self) -> bool:
        return self.unfinished > self._outcomes.qsize()

    def start(self, writes: Iterable[WireBytes]) -> None:
        """Hands the thread a job."""
        if self._thread is None:
            work = partial(_work, self._output, self._jobs, self._outcomes)
            thread = threading.Thread(target=work, name=self._name, daemon=True)
            thread.start()
            self._thread = thread
        self._jobs.put((writes, self.unfinished > 0))
        self.unfinished += 1

    def finish(self, timeout: float | None = None) -> bool:
        """Waits for the oldest job, and raises what it did. Returns False if time ran out."""
        try:
            error = self._outcomes.get(timeout=timeout)
        except Empty:
            return False
        self.unfinished -= 1
        if error is not None:
            raise error
        return True

    def _finish_all(self) -> None:
        while self.unfinished:
            with suppress(Exception):
                self.finish()


def _opening(output: Output) -> Iterator[WireBytes]:
    """A job with no writes. Opening can hang as well, since it measures a bus."""
    output.open()
    yield from ()


def _work(
    output: Output, jobs: "SimpleQueue[_Job]", outcomes: "SimpleQueue[Exception | None]"
) -> None:
    error = None
    while job := jobs.get():
        writes, follows = job
        if not (follows and error):
            error = None
            try:
                for data in writes:
                    output.write(data)
            except Exception as raised:
                error = raised
        outcomes.put(error)
