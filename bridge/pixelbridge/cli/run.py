"""`pixelbridge run`: the bridge, until a signal ends it."""

import argparse
import faulthandler
import logging
import os
import signal
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING

from pixelbridge import __version__
from pixelbridge.cli.options import add_config_option
from pixelbridge.config.loader import load_config
from pixelbridge.config.model import Config
from pixelbridge.host import startup_warnings
from pixelbridge.lights.command import Command
from pixelbridge.lights.store import Store
from pixelbridge.runtime import systemd
from pixelbridge.runtime.bridge import Bridge
from pixelbridge.wakeup import Wakeup
from pixelbridge.wording import listed, printable

if TYPE_CHECKING:
    from pixelbridge.mqtt.connection import BrokerFinder

_LOG = logging.getLogger(__name__)

_STDERR = 2
_GREETING = Command(flash=3, flash_color=(64, 64, 64))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_config_option(parser)


def execute(arguments: argparse.Namespace) -> int:
    return run_bridge(lambda: load_config(arguments.config))


def run_bridge(load: Callable[[], Config], find_broker: "BrokerFinder | None" = None) -> int:
    """Runs until a signal, and returns the exit status. Raises PixelbridgeError."""
    _log_to_stderr()
    # systemd's watchdog kills with SIGABRT. This then logs where each thread was.
    faulthandler.enable(_STDERR)
    ending = _Ending()
    config = load()
    for warning in startup_warnings(config):
        _LOG.warning("%s", warning)
    is_first_try = os.isatty(_STDERR) and not _has_saved_state(config)
    bridge = Bridge(config, find_broker=find_broker)
    try:
        bridge.start()
        strips = listed(bridge.strips, "and")
        _LOG.info("Pixelbridge %s runs bridge %s, with %s.", __version__, config.bridge.id, strips)
        if is_first_try:
            _greet(bridge)
        systemd.notify("READY=1")
        _feed_watchdog(bridge, until=ending.wakeup)
        systemd.notify("STOPPING=1")
    finally:
        bridge.stop()
    _LOG.info("Stopped.")
    return ending.exit_status


def _has_saved_state(config: Config) -> bool:
    return os.path.lexists(Store(config.bridge.state_dir, config.bridge.id).path)


def _greet(bridge: Bridge) -> None:
    """A new light is off, so nothing else would show the person who tries it that it works."""
    _LOG.info("No light has had a command yet. Each strip blinks three times, to show it works.")
    for strip_id, strip in bridge.strips.items():
        strip.apply(strip_id, _GREETING)


class _Ending:
    """Waits for a signal or for the death of a thread, after which only a restart helps."""

    def __init__(self) -> None:
        self.wakeup = Wakeup()
        self.exit_status = 0
        threading.excepthook = self._on_dead_thread
        numbers = [signal.SIGTERM, signal.SIGINT]
        # A dropped SSH connection sends it, and nohup has it ignored.
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
            numbers.append(signal.SIGHUP)
        for number in numbers:
            signal.signal(number, lambda *_: self.wakeup.set())
        # The kernel may hand a signal to any thread, and only this would then wake the main one.
        signal.set_wakeup_fd(self.wakeup.writer_fileno(), warn_on_full_buffer=False)

    def _on_dead_thread(self, death: threading.ExceptHookArgs) -> None:
        name = death.thread.name if death.thread else "unknown"
        _LOG.critical("The thread %s died, so the bridge stops.", name, exc_info=death.exc_value)
        self.exit_status = 1
        self.wakeup.set()


def _feed_watchdog(bridge: Bridge, until: Wakeup) -> None:
    interval, was_healthy = systemd.watchdog_interval(), True
    while not until.wait(interval):
        is_healthy = bridge.is_healthy()
        if is_healthy:
            systemd.notify("WATCHDOG=1")
        elif was_healthy:
            _LOG.critical("An output or the disk is stuck. systemd will restart the bridge.")
        was_healthy = is_healthy


class _PlainFormatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:  # noqa: N802
        return printable(super().formatMessage(record))


def _log_to_stderr() -> None:
    # The journal adds a time of its own.
    time = "" if "JOURNAL_STREAM" in os.environ else "%(asctime)s "
    handler = logging.StreamHandler()
    handler.setFormatter(_PlainFormatter(f"{time}%(levelname)s %(message)s", "%Y-%m-%d %H:%M:%S"))
    logging.basicConfig(level=logging.INFO, handlers=[handler])
