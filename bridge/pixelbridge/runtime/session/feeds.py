"""What the bridge keeps its clients told of: states, telemetry and previews.

Each feed lives as long as one connection, and wants no wake-up while nothing changes.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from pixelbridge.lights.reports import LightReport, SupplyStatus
from pixelbridge.mqtt import payloads
from pixelbridge.mqtt.outbox import Message, Outbox
from pixelbridge.mqtt.payloads import Document, encode
from pixelbridge.mqtt.topics import Topics
from pixelbridge.runtime.strip import Strip

TELEMETRY_INTERVAL_SECONDS = 5.0
WATCH_SECONDS = 10.0
PREVIEW_INTERVAL_SECONDS = 0.1
# Long enough for a command's fade to end, so that it costs one message.
_TELEMETRY_DELAY_SECONDS = 0.6


class StateFeed:
    def __init__(self, topics: Topics, outbox: Outbox) -> None:
        self._topics = topics
        self._outbox = outbox
        self._sent: dict[str, LightReport] = {}

    def publish(self, strip: Strip, even_unchanged: tuple[str, ...] = ()) -> None:
        for light_id in strip.config.light_ids:
            report = strip.report(light_id)
            if light_id in even_unchanged or report != self._sent.get(light_id):
                self._sent[light_id] = report
                payload = encode(payloads.state(report))
                self._outbox.replace(Message(self._topics.state(light_id), payload, retain=True))


class TelemetryFeed:
    def __init__(
        self,
        topics: Topics,
        outbox: Outbox,
        strips: Mapping[str, Strip],
        packet_counts: Callable[[], Document],
    ) -> None:
        self._topics = topics
        self._outbox = outbox
        self._strips = strips
        self._packet_counts = packet_counts
        self._sent: Document = {}
        self._sent_supplies: dict[str, SupplyStatus] = {}
        self._moving: set[str] = set()
        self._routine_at = -math.inf
        self._due = math.inf

    def notice_change(self, now: float) -> None:
        self._due = min(self._due, now + _TELEMETRY_DELAY_SECONDS)

    def advance(self, now: float) -> float:
        if now >= self._due:
            self.publish(now)
        return self._due

    def publish(self, now: float, *, even_unchanged: bool = False) -> None:
        statuses = {strip_id: strip.status() for strip_id, strip in self._strips.items()}
        figures = {name: payloads.strip_telemetry(status) for name, status in statuses.items()}
        moving = [name for name, status in statuses.items() if status.moving]
        before = self._sent.get("strips", {})
        settled_news = any(
            figures[name] != before.get(name)
            for name in figures
            if name not in moving or figures[name]["fault"] != before.get(name, {}).get("fault")
        )
        has_started = not set(moving) <= self._moving
        self._moving = set(moving)
        document = {"strips": figures, "realtime": self._packet_counts()}
        if supplies := {
            status.supply.id: status.supply for status in statuses.values() if status.supply
        }:
            settled_news |= supplies != self._sent_supplies
            self._sent_supplies = supplies
            document["supplies"] = {
                name: payloads.supply_telemetry(supply, statuses)
                for name, supply in supplies.items()
            }
        is_routine = now >= self._routine_at
        if even_unchanged or (
            document != self._sent and (settled_news or has_started or is_routine)
        ):
            self._sent = document
            self._outbox.replace(Message(self._topics.telemetry, encode(document)))
            is_routine = True
        if is_routine:
            self._routine_at = now + TELEMETRY_INTERVAL_SECONDS
        self._due = self._routine_at if moving else math.inf


@dataclass(slots=True)
class _Watch:
    strip: Strip
    until: float = -math.inf
    looked_at: float = -math.inf
    is_stale: bool = True
    sent: bytes = b""


class PreviewFeed:
    def __init__(self, topics: Topics, outbox: Outbox) -> None:
        self._topics = topics
        self._outbox = outbox
        self._watches: dict[str, _Watch] = {}

    def watch(self, strip: Strip, light_id: str, now: float) -> None:
        watch = self._watches.setdefault(light_id, _Watch(strip))
        watch.until, watch.is_stale, watch.sent = now + WATCH_SECONDS, True, b""

    def notice_change(self, strip: Strip) -> None:
        for watch in self._watches.values():
            watch.is_stale |= watch.strip is strip

    def advance(self, now: float) -> float:
        due = math.inf
        for light_id, watch in list(self._watches.items()):
            if now >= watch.until:
                del self._watches[light_id]
                continue
            if watch.is_stale and now >= watch.looked_at + PREVIEW_INTERVAL_SECONDS:
                self._look(light_id, watch, now)
            if watch.is_stale:
                due = min(due, watch.looked_at + PREVIEW_INTERVAL_SECONDS)
        return due

    def _look(self, light_id: str, watch: _Watch, now: float) -> None:
        status = watch.strip.status()
        watch.looked_at, watch.is_stale = now, status.moving
        picture = watch.strip.preview(light_id)
        payload = encode(payloads.preview(picture, status.current_ma, status.limit < 1))
        if payload != watch.sent:
            watch.sent = payload
            self._outbox.replace(Message(self._topics.preview(light_id), payload))
