"""Turns a supply on before its strips' first data, and off once they have been dark for a time."""

import logging
import math
import threading
from collections.abc import Callable
from typing import Protocol

from pixelbridge.config.model import RelayConfig
from pixelbridge.errors import OutputError
from pixelbridge.render.timing import Instant
from pixelbridge.runtime.loop import Loop

_LOG = logging.getLogger(__name__)

_RETRY_SECONDS = 2.0


class Contact(Protocol):
    def switch(self, on: bool) -> None:
        """Opens the pin first if need be. Raises OutputError."""

    def close(self) -> None: ...


class Plug:
    """One strip's place on the supply. It writes only between `acquire` and `release`."""

    def __init__(self, switch: "Switch", on_change: Callable[[], None]) -> None:
        self.on_change = on_change
        self.needs_power = False
        self.is_writing = False
        self.was_cut = False
        self._switch = switch
        self._is_news = False

    @property
    def fault(self) -> str | None:
        return self._switch.fault

    def announce(self, needs_power: bool) -> None:
        self.needs_power = needs_power

    def acquire(self, needs_power: bool) -> bool:
        """Returns whether the supply is on and has settled."""
        with self._switch.lock:
            self._is_news = needs_power != self.needs_power or not needs_power
            self.needs_power, self.is_writing = needs_power, self._switch.is_ready
            if needs_power:
                self._switch.dark_since = None
            return self.is_writing

    def release(self) -> None:
        self.is_writing = False
        if self._is_news:
            self._switch.nudge()

    def _lag(self, now: Instant) -> float:
        """How far this time on the strips' clock is behind the one that never stands."""
        return self._switch._clock().steady - now.steady

    def take_cut(self) -> bool:
        """Whether the chips have lost their power since this was last asked."""
        with self._switch.lock:
            was_cut, self.was_cut = self.was_cut, False
        return was_cut


class Switch:
    def __init__(
        self,
        supply_id: str,
        config: RelayConfig,
        contact: Contact,
        clock: Callable[[], Instant] = Instant.now,
    ) -> None:
        self.lock = threading.Lock()
        self.is_on: bool | None = None
        """None until the pin has been set."""
        self.is_ready = False
        self.dark_since: float | None = None
        self.fault: str | None = None
        self._id = supply_id
        self._config = config
        self._contact = contact
        self._clock = clock
        self._plugs: list[Plug] = []
        self._ready_at = math.inf
        self._time = (0.0, clock().steady)
        """What the strips' clock is behind, and the latest that it may show."""
        self._loop = Loop(f"supply-{supply_id}", self.step)

    def start(self) -> None:
        self._loop.start()

    def nudge(self) -> None:
        self._loop.nudge()

    def is_responsive(self) -> bool:
        return self._loop.is_responsive()

    def plug(self, on_change: Callable[[], None]) -> Plug:
        self._plugs.append(Plug(self, on_change))
        return self._plugs[-1]

    def now(self) -> Instant:
        """The strips' clock. It stands while they have no power, so a fade waits for that."""
        (behind, latest), now = self._time, self._clock()
        return Instant(min(now.steady - behind, latest), now.wall)

    def stop(self) -> None:
        """Call it once the strips have stopped. It cuts a supply whose strips are dark."""
        self.dark_since = None if any(plug.needs_power for plug in self._plugs) else -math.inf
        if self._loop.stop():
            self._contact.close()

    def step(self) -> float:
        """Switches if that is due, and returns the seconds until it should look again."""
        before = self.is_on, self.is_ready, self.fault
        try:
            with self.lock:
                seconds = self._advance()
        except OutputError as error:
            if str(error) != self.fault:
                _LOG.error("Supply %s: %s The bridge keeps trying.", self._id, error)
            self.is_on, self.fault, seconds = None, str(error), _RETRY_SECONDS
        if before != (self.is_on, self.is_ready, self.fault):
            for plug in self._plugs:
                plug.on_change()
        return seconds

    def _advance(self) -> float:
        is_needed = any(plug.needs_power for plug in self._plugs)
        if self.is_on is None or (is_needed and not self.is_on):
            self._set(is_needed)
        now = self._clock().steady
        if self.is_on and not self.is_ready:
            if now < self._ready_at:
                return self._ready_at - now
            self.is_ready, self._time = True, (now - self._time[1], math.inf)
        if is_needed or not self.is_on or any(plug.is_writing for plug in self._plugs):
            return math.inf
        self.dark_since = now if self.dark_since is None else self.dark_since
        if now < self.dark_since + self._config.off_delay:
            return self.dark_since + self._config.off_delay - now
        self.is_ready, self._time = False, (self._time[0], self.now().steady)
        for plug in self._plugs:
            plug.was_cut = True
        self._set(False)
        return math.inf

    def _set(self, on: bool) -> None:
        self._contact.switch(on)
        self.is_on, self.fault, self.dark_since = on, None, None
        self._ready_at = self._clock().steady + self._config.on_delay
