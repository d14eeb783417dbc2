"""The half of a bridge that uses the network."""

import secrets
from collections import deque
from dataclasses import asdict

from pixelbridge.config.model import Config
from pixelbridge.host import board_name
from pixelbridge.mqtt import payloads
from pixelbridge.mqtt.connection import BrokerFinder, Connection
from pixelbridge.mqtt.info import supply_info
from pixelbridge.mqtt.topics import Topics
from pixelbridge.realtime import Receiver
from pixelbridge.runtime.installation import Installation
from pixelbridge.runtime.session import Session


class _Network:
    def __init__(
        self,
        config: Config,
        installation: Installation,
        reports: deque[str],
        find_broker: BrokerFinder | None,
    ) -> None:
        strips = installation.strips
        self.receiver = Receiver(config.realtime, [(each.config, each) for each in strips.values()])
        lights = [
            light
            for strip in strips.values()
            for light in payloads.lights_info(
                strip.config, strip.effect_names, strip.palette_names, strip.suits
            )
        ]
        supplies = [supply_info(s.config, s.strip_ids) for s in installation.supplies.values()]
        # With a client id of its own, no twin can take this process's connection.
        instance = secrets.token_hex(4)
        info = payloads.info(config.bridge, instance, board_name(), lights, supplies)
        topics = Topics(config.mqtt.base_topic, config.bridge.id)
        self.session = Session(topics, info, strips, lambda: asdict(self.receiver.counts), reports)
        client_id = config.mqtt.client_id or f"pixelbridge-{config.bridge.id}-{instance}"
        self.connection = Connection(config.mqtt, client_id, self.session, find_broker=find_broker)
