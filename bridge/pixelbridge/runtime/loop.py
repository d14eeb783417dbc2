"""A thread that runs a step when it is due or asked for, and sleeps otherwise."""

import math
import threading
import time
from collections.abc import Callable

_STUCK_SECONDS = 20.0


class Loop:
    def __init__(self, name: str, step: Callable[[], float]) -> None:
        """`step` returns the seconds until it wants to run again, or infinity."""
        self._step = step
        self._nudged = threading.Event()
        self._has_stepped = threading.Event()
        self._stopping = False
        self._busy_since = math.inf
        self._thread = threading.Thread(target=self._run, name=name, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def nudge(self) -> None:
        self._nudged.set()

    def stop(self) -> bool:
        """Returns whether the thread has ended."""
        self._stopping = True
        self.nudge()
        if self._thread.is_alive():
            self._thread.join(timeout=5)
        return not self._thread.is_alive()

    def is_responsive(self) -> bool:
        return self._thread.is_alive() and time.monotonic() - self._busy_since < _STUCK_SECONDS

    def _run(self) -> None:
        while True:
            self._nudged.clear()
            is_last = self._stopping
            self._busy_since = time.monotonic()
            seconds = self._step()
            self._busy_since = math.inf
            if not self._has_stepped.is_set():
                self._has_stepped.set()
            if is_last:
                return
            if seconds > 0:
                self._nudged.wait(min(seconds, threading.TIMEOUT_MAX))
