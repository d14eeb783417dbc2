"""Readies a strip's supply for the patterns of `identify`."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace

from pixelbridge.cli.identify_patterns import opened, parts_of
from pixelbridge.config.model import Config, StripConfig
from pixelbridge.errors import OutputError
from pixelbridge.outputs.relay import Relay


@contextmanager
def supplied(config: Config, strip: StripConfig) -> Iterator[StripConfig]:
    """The strip with power, and with no more of a budget than its supply spares."""
    supply = next((supply for supply in config.supplies if supply.id == strip.supply), None)
    others = [each for each in config.strips if each.supply == strip.supply and each is not strip]
    with ExitStack() as stack:
        _end_as_by_ctrl_c(stack)
        if supply and supply.relay:
            relay = Relay(supply.relay)
            stack.callback(relay.close)
            relay.switch(True)
            stack.callback(relay.switch, False)
            time.sleep(supply.relay.on_delay)
        if supply and supply.max_current_ma is not None:
            spared_ma = supply.max_current_ma - sum(other.idle_ma for other in others)
            strip = replace(strip, max_current_ma=min(spared_ma, strip.max_current_ma or spared_ma))
            for other in others:
                _darken(other)
        if strip.outputs:
            _darken(strip)
        yield strip


def _end_as_by_ctrl_c(stack: ExitStack) -> None:
    """A dropped connection or a kill must not leave a pattern lit, or the relay closed."""

    def interrupt(*_: object) -> None:
        # A terminal that hangs up also ends the input, and the clearing up may have begun.
        if sys.exception() is None:
            raise KeyboardInterrupt

    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGHUP, signal.SIGTERM):
            if signal.getsignal(number) == signal.SIG_DFL:
                stack.callback(signal.signal, number, signal.signal(number, interrupt))


def _darken(strip: StripConfig) -> None:
    """A bridge that has stopped may have left it lit."""
    for part in parts_of(strip):
        with suppress(OutputError), opened([part], [part.length]):
            pass
