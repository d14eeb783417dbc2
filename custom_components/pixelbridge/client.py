"""What one bridge has last said, and who wants to know."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any, Literal

from homeassistant.components import mqtt
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.service_info.mqtt import ReceivePayloadType

from . import payloads
from ._claims import Claims
from .commands import Commands
from .const import LOGGER
from .models import BridgeInfo, LightInfo, LightState, Reply, SupplyInfo, SupplyTelemetry, Telemetry
from .previews import Previews
from .topics import BridgeTopics

type PixelbridgeConfigEntry = ConfigEntry[BridgeClient]
type Subject = (
    tuple[Literal["state", "telemetry", "supply"], str] | Literal["info", "bridge", "faults"]
)
"""News of one light or supply, the bridge's info, that with its availability, or any fault."""

_FEW_SEGMENTS = 4
_TWINS_REPLY_SECONDS = 1


class BridgeClient:
    def __init__(
        self,
        hass: HomeAssistant,
        address: Mapping[str, Any],
        known_strips: Callable[[], Sequence[str]] = tuple,
    ) -> None:
        """`known_strips` gives the ids of the strips that have a device already, oldest first."""
        self._topics = BridgeTopics(hass, address)
        self.claims = Claims(self._topics, known_strips, self._take_verdict)
        self.commands = Commands(self._topics)
        self.previews = Previews(self._topics)
        self.info: BridgeInfo | None = None
        self.unknown_protocol: int | None = None
        self.states: dict[str, LightState] = {}
        self.telemetry: dict[str, Telemetry] = {}
        self.supply_telemetry: dict[str, SupplyTelemetry] = {}
        self._online: bool | None = None
        self._listeners: defaultdict[Subject, list[CALLBACK_TYPE]] = defaultdict(list)
        self._resources = ExitStack()

    @property
    def available(self) -> bool:
        return bool(self._online) and self.info is not None and self.unknown_protocol is None

    @property
    def lights(self) -> Mapping[str, LightInfo]:
        return self.info.lights if self.info else {}

    @property
    def supplies(self) -> Mapping[str, SupplyInfo]:
        return self.info.supplies if self.info else {}

    def segments_of(self, strip_id: str) -> list[LightInfo]:
        return [light for light in self.lights.values() if light.strip == strip_id]

    def parts_of(self, strip: LightInfo) -> list[LightInfo]:
        """Return a strip's segments, and the strip itself if they leave any of its pixels over."""
        segments = self.segments_of(strip.id)
        covered = sum(segment.length for segment in segments) >= strip.length
        return segments if covered else [strip, *segments]

    def shows_settings_of(self, light: LightInfo) -> bool:
        """Tell whether a light's settings start enabled. Many segments' would be a flood."""
        return light.is_strip or len(self.segments_of(light.strip_id)) <= _FEW_SEGMENTS

    async def async_start(self) -> None:
        self._resources.callback(
            await self._topics.async_subscribe(("+", "+/state"), self._receive, ask="get")
        )
        self._resources.callback(
            mqtt.async_subscribe_connection_status(self._topics.hass, self._follow_broker)
        )

    @callback
    def async_stop(self) -> None:
        self._resources.close()
        self.claims.stop()
        self.commands.async_abandon()
        self.previews.async_close()

    @callback
    def async_add_listener(
        self, listener: CALLBACK_TYPE, subject: Subject = "bridge"
    ) -> CALLBACK_TYPE:
        self._listeners[subject].append(listener)
        return partial(self._listeners[subject].remove, listener)

    def _notify(self, subject: Subject) -> None:
        for listener in list(self._listeners[subject]):
            listener()

    @callback
    def _follow_broker(self, connected: bool) -> None:
        if not connected:
            self.claims.stop()
            self._go_offline("the connection to the broker is lost")

    def _receive(self, topic: str, payload: ReceivePayloadType, retained: bool) -> None:
        match topic.split("/"):
            case ["status"]:
                if not payloads.parse_status(payload):
                    if not retained:
                        self.claims.hear_offline()
                    self._go_offline("it is offline")
                elif not retained:  # A stored `online` outlives a power cut.
                    self._go_online()
            case ["info"]:
                self._receive_info(payload, retained)
            case ["telemetry"]:
                self._receive_telemetry(payloads.parse_telemetry(payload))
                self._receive_supplies(payloads.parse_supply_telemetry(payload))
            case ["reply"]:
                self._receive_reply(payloads.parse_reply(payload))
            case [light_id, "state"] if light_id in self.lights and self.unknown_protocol is None:
                self._receive_state(self.lights[light_id], payloads.parse_state(payload))

    def _receive_info(self, payload: ReceivePayloadType, retained: bool) -> None:
        protocol, before = self.unknown_protocol, (self.claims.info, self.claims.standing)
        try:
            info = payloads.parse_info(payload, self._topics.bridge_id)
        except payloads.UnknownProtocolError as error:
            self.unknown_protocol = error.version
        else:
            self.unknown_protocol = None
            self.claims.hear_info(info, retained=retained)
        if self.unknown_protocol != protocol:
            self._take_info()
        elif (self.claims.info, self.claims.standing) != before:
            self._take_verdict()

    def _take_verdict(self) -> None:
        if self.claims.info == self.info:
            self._notify("info")
        else:
            self._take_info()

    def _take_info(self) -> None:
        self.info = self.claims.info
        for by_light in (self.states, self.telemetry):
            for light_id in by_light.keys() - self.lights.keys():
                del by_light[light_id]
        for supply_id in self.supply_telemetry.keys() - self.supplies.keys():
            del self.supply_telemetry[supply_id]
        self._notify("info")
        self._notify("faults")
        self._notify("bridge")

    def _receive_reply(self, reply: Reply) -> None:
        if reply.error is None or not self.claims.contested:
            self.commands.async_resolve(reply)
            return
        # A twin refuses what is meant for the other's lights, and may be the quicker one.
        resolve = callback(lambda _: self.commands.async_resolve(reply))
        async_call_later(self._topics.hass, _TWINS_REPLY_SECONDS, resolve)

    def _receive_state(self, light: LightInfo, state: LightState) -> None:
        # Until the bridge has answered, a stored state and the info may be from different configs.
        if self._online:
            try:
                payloads.check_state(state, light, self.lights[light.strip_id])
            except payloads.MalformedPayloadError:
                if self.claims.contested:
                    return
                raise
        if state != self.states.get(light.id):
            self.states[light.id] = state
            self._notify(("state", light.id))

    def _receive_telemetry(self, strips: Mapping[str, Telemetry]) -> None:
        for strip_id, telemetry in strips.items():
            if strip_id in self.lights and telemetry != self.telemetry.get(strip_id):
                before = self.telemetry.get(strip_id)
                self.telemetry[strip_id] = telemetry
                self._notify(("telemetry", strip_id))
                if telemetry.fault != (before and before.fault):
                    self._notify("faults")

    def _receive_supplies(self, supplies: Mapping[str, SupplyTelemetry]) -> None:
        for supply_id, telemetry in supplies.items():
            if supply_id in self.supplies and telemetry != self.supply_telemetry.get(supply_id):
                self.supply_telemetry[supply_id] = telemetry
                self._notify(("supply", supply_id))

    def _go_online(self) -> None:
        if self._online:
            return
        if self._online is not None:
            LOGGER.info("The bridge at %s is back", self._topics.prefix)
        self._online = True
        self.previews.async_renew()
        self._notify("bridge")

    def _go_offline(self, reason: str) -> None:
        if self._online is False:
            return
        LOGGER.info("The bridge at %s is unavailable: %s", self._topics.prefix, reason)
        self._online = False
        self.commands.async_abandon()
        self._notify("bridge")
