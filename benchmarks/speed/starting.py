"""The CPU time from the start of `pixelbridge run` to the restored picture."""

import ctypes
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.speed.figures import PLAIN, Figure
from tests.support.bridge_process import BridgeProcess, bridge_config
from tests.support.mosquitto import Mosquitto
from tests.support.mqtt_probe import MqttProbe
from tests.support.spi_shim import Reader, SpiShim
from tests.support.waiting import TIMEOUT

_ROUNDS = 21
_LOOK_SECONDS = 0.0005
_STRIP = {"id": "shelf", "chip": PLAIN.part, "length": 144, "output": "spi"}


def start_up(folder: Path) -> Iterator[Figure]:
    shim = SpiShim(folder / "pi", wire_time=True)
    # The bridge sets this for itself. Without it, numpy's idle threads would flatter the ratio.
    environment = shim.environment | {"OPENBLAS_NUM_THREADS": "1"}
    # An installed bridge has its bytecode.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    with Mosquitto(folder / "broker") as broker:
        config = bridge_config(broker.port, [_STRIP])
        bridge = BridgeProcess(folder / "bridge", config, environment=environment)
        with bridge, MqttProbe(broker.port, "pixelbridge/loft") as probe:
            probe.wait_for("status", lambda message: message.text == "online")
            probe.publish("shelf/set", {"state": "ON", "color": "orange", "request_id": "1"})
            probe.wait_for("reply")
            bridge.stop()
        wire = shim.reader()
        rounds = [(_to_picture(bridge, wire), _numpy(environment)) for _ in range(_ROUNDS)]
    ratio = median(ours / numpy for ours, numpy in rounds)
    note = f"{median(ours for ours, _ in rounds) * 1000:.0f} ms"
    yield Figure.at_most("Start to the restored picture", ratio, 2.5, "x", note)


def _to_picture(bridge: BridgeProcess, wire: Reader) -> float:
    wire.read()
    with bridge:
        clock, deadline = ctypes.c_int(), time.monotonic() + TIMEOUT
        ctypes.CDLL(None).clock_getcpuclockid(bridge.pid, ctypes.byref(clock))
        while all(write.is_silent for write in wire.read()):
            if time.monotonic() > deadline:
                raise SystemExit("The bridge showed no picture.")
            time.sleep(_LOOK_SECONDS)
        return time.clock_gettime(clock.value)


def _numpy(environment: dict[str, str]) -> float:
    command = [sys.executable, "-c", "import numpy"]
    with subprocess.Popen(command, env=environment) as python:
        usage = os.wait4(python.pid, 0)[2]
    return usage.ru_utime + usage.ru_stime
