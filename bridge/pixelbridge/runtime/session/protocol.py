"""The bridge's side of the protocol: what it hears on each topic, and what it says."""

import logging
import math
from collections import deque
from collections.abc import Callable, Mapping

from pixelbridge.mqtt.link import Link
from pixelbridge.mqtt.outbox import Message
from pixelbridge.mqtt.payloads import OFFLINE, ONLINE, Document, encode
from pixelbridge.mqtt.topics import Topics
from pixelbridge.runtime.session.commander import Commander
from pixelbridge.runtime.session.delivery import DeliveryCheck
from pixelbridge.runtime.session.feeds import PreviewFeed, StateFeed, TelemetryFeed
from pixelbridge.runtime.session.presence import AccessCheck, Twins
from pixelbridge.runtime.strip import Strip

_ANNOUNCE_INTERVAL_SECONDS = 0.2

_LOG = logging.getLogger(__name__)


class Session:
    """Owns what the bridge has told the broker, and hands each command to its strip.

    It runs on the MQTT thread. Others may call `notice_change` and `report`, and then wake it.
    """

    def __init__(
        self,
        topics: Topics,
        info: Document,
        strips: Mapping[str, Strip],
        packet_counts: Callable[[], Document],
        unsent_reports: deque[str] | None = None,
    ) -> None:
        self.will = Message(topics.status, OFFLINE, retain=True, qos=1)
        self._topics = topics
        self._info = Message(topics.info, encode(info), retain=True)
        self._strips = strips
        self._lights = {name: strip for strip in strips.values() for name in strip.config.light_ids}
        self._packet_counts = packet_counts
        self._commander = Commander(topics, self._lights)
        self._twins = Twins(info["id"], info["instance"], self.report)
        self._access = AccessCheck(topics, self.report)
        self._delivery = DeliveryCheck(self._info, self.report)
        self._changed_strips: set[str] = set()
        self._unsent_reports = deque(maxlen=10) if unsent_reports is None else unsent_reports

    def notice_change(self, strip_id: str) -> None:
        self._changed_strips.add(strip_id)

    def report(self, sentence: str) -> None:
        """Tells of a fault of the bridge's own: in the log now, and on `error` when it can."""
        _LOG.error("%s", sentence)
        self._unsent_reports.append(sentence)

    def begin(self, link: Link, now: float) -> None:
        topics = self._topics
        self._link = link
        self._states = StateFeed(topics, link.outbox)
        self._telemetry = TelemetryFeed(topics, link.outbox, self._strips, self._packet_counts)
        self._previews = PreviewFeed(topics, link.outbox)
        self._announced_at: float | None = None
        self._announce_due = now
        self._delivery.begin(link)
        limits = link.sender.limits
        lights = ["+"] if limits.wildcards else list(self._lights)
        link.subscribe([topics.set(light) for light in lights])
        link.subscribe([topics.get, *map(topics.watch, lights), topics.status, topics.info])
        self._is_sweeping = limits.wildcards and limits.retain
        if self._is_sweeping:
            link.subscribe([topics.state("+")])

    def advance(self, now: float) -> float:
        access_due = self._access.advance(self._link, now)
        # Whoever reads `online` may send a command at once.
        if self._link.is_subscribing:
            return math.inf
        if now >= self._announce_due:
            self._announce(now)
        self._commander.advance(self._states, self._link.outbox, now)
        while self._changed_strips:
            strip = self._strips[self._changed_strips.pop()]
            self._states.publish(strip)
            self._telemetry.notice_change(now)
            self._previews.notice_change(strip)
        delivery_due = self._delivery.advance(now)
        while self._unsent_reports:
            payload = encode({"light": None, "error": self._unsent_reports.popleft()})
            self._link.outbox.append(Message(self._topics.error, payload))
        feeds_due = min(self._telemetry.advance(now), self._previews.advance(now))
        return min(access_due, delivery_due, self._announce_due, feeds_due)

    def receive(self, message: Message, now: float) -> None:
        topics, light_id = self._topics, self._topics.light_of(message.topic)
        self._access.hear_message()
        if message.topic == topics.set(light_id):
            self._hear_command(message, now)
        elif message.topic == topics.state(light_id):
            if message.retain and message.payload and light_id not in self._lights:
                self._link.outbox.replace(Message(message.topic, b"", retain=True))
        elif message.retain:
            return
        elif message.topic == topics.get:
            self._announce_soon(now)
        elif message.topic == topics.status:
            self._hear_status(message.payload, now)
        elif message.topic == topics.info:
            if message.payload == self._info.payload:
                self._delivery.hear_info()
            elif self._twins.meet(message.payload):
                self._link.outbox.replace(self._info)
        elif message.topic == topics.watch(light_id) and light_id in self._lights:
            self._previews.watch(self._lights[light_id], light_id, now)

    def _hear_command(self, message: Message, now: float) -> None:
        # An empty message clears a stored command. Only a stored one arrives with the retain flag.
        if not message.payload:
            return
        if message.retain:
            self._commander.ignore_retained(message)
        else:
            self._commander.obey(message, self._states, self._link.outbox, now)

    def _hear_status(self, status: bytes, now: float) -> None:
        if status == OFFLINE:
            # The will of an earlier connection, or of a twin.
            self._announce_soon(now)
            return
        if self._announced_at is not None:
            self._delivery.hear_online(now)
        if self._is_sweeping:
            # The retained states came before this echo. Later ones would only be our own.
            self._is_sweeping = False
            self._link.unsubscribe(self._topics.state("+"))

    def _announce_soon(self, now: float) -> None:
        if self._announced_at is not None:
            self._announce_due = max(now, self._announced_at + _ANNOUNCE_INTERVAL_SECONDS)

    def _announce(self, now: float) -> None:
        if self._announced_at is None:
            self._access.expect_echo(now)
        self._announced_at, self._announce_due = now, math.inf
        self._link.outbox.replace(self._info)
        for strip in self._strips.values():
            self._states.publish(strip, even_unchanged=strip.config.light_ids)
        self._telemetry.publish(now, even_unchanged=True)
        online = Message(self._topics.status, ONLINE, retain=True, qos=1)
        self._link.outbox.replace(online, last=True)
