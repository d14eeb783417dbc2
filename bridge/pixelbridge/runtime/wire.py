"""One output and its chips: sleep, refresh, and recovery from faults."""

import logging
import math
from types import TracebackType

from pixelbridge.config.model import WireConfig
from pixelbridge.drive.display import Display, Prepared
from pixelbridge.drive.driver import dark_tail
from pixelbridge.errors import OutputError, UntrustedBusError
from pixelbridge.outputs.base import Output

_LOG = logging.getLogger(__name__)

_RETRY_SECONDS = 2.0


class Wire:
    """Owns one output's `Display`, its fault, and the times of its next refresh, sleep and retry.

    Only the strip's thread changes it. An error inside `with wire:` fails this wire alone.
    """

    def __init__(self, config: WireConfig, output: Output) -> None:
        self.config = config
        self.display = Display(config, output)
        self.fault: str | None = None
        self.distrusts_bus = False
        self.is_open = False
        self.retry_due = -math.inf
        self._output = output
        self._now = self._running_now = self._changed_at = self._refreshed_at = -math.inf

    def __enter__(self) -> None:
        pass

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> bool:
        # A bug must not end the strip's thread either.
        if isinstance(error, Exception):
            self.fail(error)
        return isinstance(error, Exception)

    def open(self) -> None:
        try:
            self._output.open()
        except OutputError as error:
            self.fault = self.fault or str(error)
            self.distrusts_bus = isinstance(error, UntrustedBusError)
            raise
        self.is_open = True

    def close(self) -> None:
        self.is_open = False
        self._output.close()

    def begin_step(self, steady: float, lag: float = 0.0) -> bool:
        """Returns whether it is open, having tried again if that is due.

        The strip's clock stands while its relay is open, so `retry_due` is `lag` ahead of it.
        """
        self._now, self._running_now = steady, steady + lag
        if not self.is_open and self._running_now >= self.retry_due:
            with self:
                self.open()
        return self.is_open

    def end_step(self) -> bool:
        """Returns whether it is still open."""
        if self.fault is not None and self.is_open:
            _LOG.info("Strip %s works again.", self.config.id)
            self.fault = None
        return self.is_open

    def forget(self) -> None:
        """Assumes nothing more of the chips, so the next frame is sent as at start."""
        self.display = Display(self.config, self._output)

    def show(self, frame: Prepared, wakes: bool) -> bool:
        """Returns whether the picture changed."""
        driver = self.display.driver
        if driver.shown is None or driver.sleeping_pixels:
            self._refreshed_at = self._now  # The first frame after either brings the gain along.
        changed = self.display.write(frame)
        if changed or wakes:
            self._changed_at = self._now
        if wakes:
            driver.wake()
        return changed

    def refresh(self) -> float:
        """Returns when it is next due."""
        interval, driver = self.config.refresh_interval, self.display.driver
        if interval is None or driver.sleeping_pixels:
            return math.inf
        # Frames do not carry every chip's gain, so a moving picture is refreshed as well.
        if self._now >= self._refreshed_at + interval:
            driver.refresh()
            self._refreshed_at = self._now
        return self._refreshed_at + interval

    def rest(self, is_on: bool, was_sent_to_sleep: bool) -> float:
        """Puts what is dark to sleep if that is due, or returns when it will be."""
        config, driver = self.config, self.display.driver
        delay = 0 if was_sent_to_sleep else config.auto_sleep
        if delay is None or driver.shown is None or driver.sleeping_pixels:
            return math.inf
        if is_on:
            # A strip that is on never sleeps whole, and each refresh would wake its tail.
            has_tail = 0 < dark_tail(driver.shown) < config.length
            if not has_tail or config.refresh_interval is not None:
                return math.inf
        if self._now < self._changed_at + delay:
            return self._changed_at + delay
        driver.sleep()
        return math.inf

    def fail(self, error: Exception) -> None:
        expected = isinstance(error, OutputError)
        fault = str(error) if expected else f"The bridge failed to draw a frame: {error!r}."
        if fault != self.fault:
            _LOG.error("Strip %s: %s", self.config.id, fault, exc_info=None if expected else error)
        self.fault, self.distrusts_bus = fault, isinstance(error, UntrustedBusError)
        self.retry_due = self._running_now + _RETRY_SECONDS
        self.close()
        self.forget()
