"""Which of the processes that claim a bridge's id we believe. A cloned SD card makes a second.

Each names an `instance` in its info, which is new at each start. So a new one is a restart or a
twin, and only the answers to a roll call tell which.
"""

from collections import deque
from collections.abc import Callable, Sequence
from datetime import datetime
from enum import Enum, auto

from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.event import async_call_later

from .models import BridgeInfo
from .topics import BridgeTopics

ROLL_CALL_SECONDS = 3


class Standing(Enum):
    """What it means that the believed info lacks something that Home Assistant has."""

    UNSURE = auto()
    """Nothing yet: another process may still speak up, or has."""
    SURE = auto()
    """It was taken out of the config."""
    DOUBTED = auto()
    """This may be the wrong Pi, so the user has to say."""


class Claims:
    def __init__(
        self,
        topics: BridgeTopics,
        known_strips: Callable[[], Sequence[str]],
        on_verdict: CALLBACK_TYPE,
    ) -> None:
        self.info: BridgeInfo | None = None
        self.standing = Standing.UNSURE
        self.rivals: tuple[BridgeInfo, ...] = ()
        """The others that answered the last roll call."""
        self._topics = topics
        self._known_strips = known_strips
        self._on_verdict = on_verdict
        self._has_left = False
        self._passed_over: deque[str | None] = deque(maxlen=64)
        self._newcomers: deque[str | None] = deque(maxlen=64)
        self._answers: dict[str | None, BridgeInfo] = {}
        self._end_roll_call: CALLBACK_TYPE | None = None

    @property
    def contested(self) -> bool:
        """Whether a message may be from another process than the believed one."""
        own = self.info and self.info.instance
        return bool(self.rivals or self._answers.keys() - {own})

    def hear_info(self, info: BridgeInfo, *, retained: bool) -> None:
        if self.info is None:
            # The entities need not wait for the roll call, unless all of them would be new.
            if not self._is_stranger(info):
                self._believe(info, Standing.UNSURE)
        elif info.instance == self.info.instance:
            if info != self.info:
                self._believe(info, self.standing if self.contested else Standing.SURE)
        elif self._has_left and not self.contested:
            self._believe(info, Standing.SURE)
        if retained:
            return
        self._has_left = False
        if self.info is not None and info.instance == self.info.instance:
            if self.standing is Standing.UNSURE or self.contested:
                self._call_roll(info, ask=bool(self.rivals))
            return
        if info.instance not in self._newcomers:
            # Those that answered before it came may have ended since.
            self._newcomers.append(info.instance)
            self.stop()
        self._call_roll(info, ask=True)

    def hear_offline(self) -> None:
        """Whoever is left announces itself again, so earlier answers no longer count."""
        self._has_left = not self.contested
        self.stop()

    def trust(self) -> None:
        self._passed_over.clear()
        self.standing = Standing.SURE
        self._on_verdict()

    def stop(self) -> None:
        if self._end_roll_call:
            self._end_roll_call()
        self._end_roll_call, self._answers = None, {}

    def _call_roll(self, first: BridgeInfo, *, ask: bool) -> None:
        self._answers[first.instance] = first
        if self._end_roll_call is None:
            hass = self._topics.hass
            self._end_roll_call = async_call_later(hass, ROLL_CALL_SECONDS, self._decide)
            if ask:
                self._topics.async_ask("get")

    @callback
    def _decide(self, _: datetime) -> None:
        before, answers = self.info, list(self._answers.values())
        self.stop()
        own = before and before.instance
        best = max(answers, key=lambda each: (self._familiarity(each), each.instance == own))
        self.rivals = tuple(each for each in answers if each is not best)
        self._believe(best, Standing.UNSURE if self.rivals else Standing.SURE)
        self._passed_over.extend(each.instance for each in self.rivals)
        self._on_verdict()
        if best != before:
            # Its states came while another info was believed.
            self._topics.async_ask("get")

    def _believe(self, info: BridgeInfo, standing: Standing) -> None:
        doubted = info.instance in self._passed_over or self._is_stranger(info)
        if self.info and self.info.instance != info.instance:
            self._passed_over.append(self.info.instance)
            self.stop()
        self.info, self.standing = info, Standing.DOUBTED if doubted else standing

    def _familiarity(self, info: BridgeInfo) -> list[bool]:
        """The oldest strip counts most, since a twin may have brought the newer ones."""
        return [strip_id in info.lights for strip_id in self._known_strips()]

    def _is_stranger(self, info: BridgeInfo) -> bool:
        return bool(self._known_strips()) and not any(self._familiarity(info))
