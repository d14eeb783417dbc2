"""Joins the strips to the broker, the saved state and the realtime ports."""

import secrets
from collections.abc import Mapping
from dataclasses import asdict

from pixelbridge.config.model import Config
from pixelbridge.host import board_name
from pixelbridge.lights.saved import SavedStrip
from pixelbridge.lights.store import Store, StoreError
from pixelbridge.mqtt import payloads
from pixelbridge.mqtt.connection import BrokerFinder, Connection
from pixelbridge.mqtt.info import supply_info
from pixelbridge.mqtt.tls import tls_context
from pixelbridge.mqtt.topics import Topics
from pixelbridge.outputs import Output, create_outputs
from pixelbridge.realtime import Receiver
from pixelbridge.runtime.installation import Installation, load_extras
from pixelbridge.runtime.saver import Saver
from pixelbridge.runtime.session import Session


class Bridge:
    def __init__(
        self,
        config: Config,
        outputs: Mapping[str, Output] | None = None,
        find_broker: BrokerFinder | None = None,
    ) -> None:
        """Reads the saved state. Raises ConfigError for an unusable certificate or font."""
        if config.mqtt.tls:
            tls_context(config.mqtt.tls)
        self._early_reports: list[str] | None = []
        store = Store(config.bridge.state_dir, config.bridge.id)
        try:
            saved = store.load()
        except StoreError as error:
            saved = {}
            self._report(str(error))

        effects = load_extras(config, self._report)
        outputs = outputs or create_outputs(config.wire_configs)
        self._installation = Installation(config, outputs, saved, effects, self._notice_change)
        self.strips = self._installation.strips
        self._saver = Saver(store, self._states, self._report)
        sinks = [(strip.config, strip) for strip in self.strips.values()]
        self._receiver = Receiver(config.realtime, sinks)

        # With a client id of its own, no twin can take this process's connection.
        instance = secrets.token_hex(4)
        topics = Topics(config.mqtt.base_topic, config.bridge.id)
        supplies_info = [
            supply_info(s.config, s.strip_ids) for s in self._installation.supplies.values()
        ]
        info = payloads.info(
            config.bridge, instance, board_name(), self._lights_info(), supplies_info
        )
        self._session = Session(topics, info, self.strips, self._packet_counts)
        client_id = config.mqtt.client_id or f"pixelbridge-{config.bridge.id}-{instance}"
        self._connection = Connection(
            config.mqtt, client_id, self._session, find_broker=find_broker
        )
        early, self._early_reports = self._early_reports, None
        for sentence in early:
            self._report(sentence)

    def start(self) -> None:
        """Returns without waiting for the broker. Raises OutputError if no output can be had."""
        self._installation.start()
        self._saver.start()
        self._receiver.start()
        self._connection.start()

    def stop(self) -> None:
        """Says `offline`, saves, and leaves the LEDs as they are. It may follow a failed start."""
        self._connection.stop()
        self._saver.stop()
        self._installation.stop()
        # Last, since the end of a stream would bring the light's own colour back.
        self._receiver.stop()

    def is_healthy(self) -> bool:
        """Whether its threads are alive and none is stuck. The broker has no part in this."""
        is_responsive = self._installation.is_responsive() and self._saver.is_responsive()
        return is_responsive and self._connection.is_alive()

    def _lights_info(self) -> list[payloads.Document]:
        return [
            light
            for strip in self.strips.values()
            for light in payloads.lights_info(
                strip.config, strip.effect_names, strip.palette_names, strip.suits
            )
        ]

    def _states(self) -> dict[str, SavedStrip]:
        return {
            strip_id: SavedStrip(strip.config.chip.part, strip.state)
            for strip_id, strip in self.strips.items()
        }

    def _packet_counts(self) -> payloads.Document:
        return asdict(self._receiver.counts)

    def _notice_change(self, strip_id: str) -> None:
        self._session.notice_change(strip_id)
        self._connection.wake()
        self._saver.notice_change()

    def _report(self, sentence: str) -> None:
        if self._early_reports is not None:
            self._early_reports.append(sentence)
            return
        self._session.report(sentence)
        self._connection.wake()
