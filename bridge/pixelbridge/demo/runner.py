"""Starts the demo's parts, runs them, and takes them down."""

import json
import math
import signal
import time
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from pixelbridge.demo.broker import embedded_broker
from pixelbridge.demo.client import Listener, connected
from pixelbridge.demo.readings import Reading, read_strip
from pixelbridge.demo.show import Show
from pixelbridge.demo.stage import HOST, demo_config
from pixelbridge.demo.terminal import open_view
from pixelbridge.errors import CommandError, PixelbridgeError
from pixelbridge.outputs.simulated import SimulatedOutput
from pixelbridge.runtime.bridge import Bridge
from pixelbridge.wakeup import Wakeup

_SECONDS_PER_PICTURE = 1 / 25
_START_SECONDS = 30
_ANSWER_SECONDS = 5
_NO_SHOW = "The strips wait for your commands"


def run_demo(seconds: float | None, broker_port: int | None, plays_show: bool) -> int:
    """Returns 1 if the wire broke a datasheet's rule."""
    with ExitStack() as stack:
        ending = _ending_by_signal(stack)
        port = broker_port or stack.enter_context(embedded_broker())
        listener = stack.enter_context(connected(port))
        state_dir = stack.enter_context(TemporaryDirectory(prefix="pixelbridge-demo-"))
        config = demo_config(port, Path(state_dir))
        outputs = {wire.id: SimulatedOutput(wire) for wire in config.wire_configs}
        bridge = Bridge(config, outputs)
        stack.callback(bridge.stop)
        bridge.start()
        if not _comes_online(listener, port, ending):
            return 0

        def read_strips() -> list[Reading]:
            states, taken = listener.states, listener.taken
            return [
                read_strip(s, outputs[s.id].strip, states.get(s.id, {}), s.id in taken)
                for s in config.strips
            ]

        view = stack.enter_context(open_view(port))
        show = Show(listener.play)
        started, elapsed = time.monotonic(), 0.0
        while elapsed < (seconds or math.inf):
            view.update(elapsed, show.advance(elapsed) if plays_show else _NO_SHOW, read_strips())
            if ending.wait(-(time.monotonic() - started) % _SECONDS_PER_PICTURE):
                break
            elapsed = time.monotonic() - started
        view.finish(elapsed, readings := read_strips())
        return int(any(reading.violations for reading in readings))


def send_command(port: int, light_id: str, payload: str) -> str:
    """Returns the light's new state. Raises CommandError with the bridge's refusal."""
    with connected(port) as listener:
        if listener.wait_for(lambda: listener.online, _ANSWER_SECONDS):
            listener.send(light_id, payload)
        if not listener.online or not listener.wait_for(
            lambda: light_id in listener.answers, _ANSWER_SECONDS
        ):
            raise PixelbridgeError(f"No demo answers through the broker on {HOST}:{port}.")
        answer = listener.answers[light_id]
    if "error" in answer:
        raise CommandError(answer["error"])
    return json.dumps(answer)


def _ending_by_signal(stack: ExitStack) -> Wakeup:
    ending = Wakeup()
    stack.callback(ending.close)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        stack.callback(signal.signal, number, signal.signal(number, lambda *_: ending.set()))
    return ending


def _comes_online(listener: Listener, port: int, ending: Wakeup) -> bool:
    deadline = time.monotonic() + _START_SECONDS
    while not listener.online:
        if ending.wait(_SECONDS_PER_PICTURE):
            return False
        if time.monotonic() > deadline:
            raise PixelbridgeError(
                f"The bridge did not come online through the broker on {HOST}:{port}. The demo "
                "needs one that takes clients without a password; leave out --broker-port for that."
            )
    return True
