"""Joins the strips to the broker, the saved state and the realtime ports."""

import logging
from collections import deque
from collections.abc import Mapping
from typing import TYPE_CHECKING

from pixelbridge.config.model import Config
from pixelbridge.lights.saved import SavedStrip
from pixelbridge.lights.store import Store, StoreError
from pixelbridge.outputs import Output, create_outputs
from pixelbridge.runtime.installation import Installation, load_extras
from pixelbridge.runtime.saver import Saver

if TYPE_CHECKING:
    from pixelbridge.mqtt.connection import BrokerFinder
    from pixelbridge.runtime._network import _Network

_LOG = logging.getLogger(__name__)


class Bridge:
    """Owns the strips, the saver and all that uses the network, and starts and stops them in order.

    Only the thread that made it may call it.
    """

    def __init__(
        self,
        config: Config,
        outputs: Mapping[str, Output] | None = None,
        find_broker: "BrokerFinder | None" = None,
    ) -> None:
        """Reads the saved state. Raises ConfigError for an unusable certificate or font."""
        if config.mqtt.tls:
            from pixelbridge.mqtt.tls import tls_context

            tls_context(config.mqtt.tls)
        self._config, self._find_broker = config, find_broker
        self._network: _Network | None = None
        self._unsent_reports: deque[str] = deque(maxlen=10)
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

    def start(self) -> None:
        """Returns without waiting for the broker. Raises OutputError if no output can be had."""
        self._installation.start()
        self._saver.start()
        # Loaded only now, since a room is dark until the first frame.
        from pixelbridge.runtime._network import _Network

        self._network = _Network(
            self._config, self._installation, self._unsent_reports, self._find_broker
        )
        self._network.receiver.start()
        self._network.connection.start()

    def stop(self) -> None:
        """Says `offline`, saves, and leaves the LEDs as they are. It may follow a failed start."""
        if self._network:
            self._network.connection.stop()
        self._saver.stop()
        self._installation.stop()
        if self._network:
            # Last, since the end of a stream would bring the light's own colour back.
            self._network.receiver.stop()

    def is_healthy(self) -> bool:
        """Whether its threads are alive and none is stuck. The broker has no part in this."""
        is_responsive = self._installation.is_responsive() and self._saver.is_responsive()
        return is_responsive and self._network is not None and self._network.connection.is_alive()

    def _states(self) -> dict[str, SavedStrip]:
        return {
            strip_id: SavedStrip(strip.config.chip.part, strip.state)
            for strip_id, strip in self.strips.items()
        }

    def _notice_change(self, strip_id: str) -> None:
        # A session begins by telling everything, so it misses nothing that came before it.
        if self._network:
            self._network.session.notice_change(strip_id)
            self._network.connection.wake()
        self._saver.notice_change()

    def _report(self, sentence: str) -> None:
        _LOG.error("%s", sentence)
        self._unsent_reports.append(sentence)
        if self._network:
            self._network.connection.wake()
