"""What `run`, `identify` and `doctor` make of a bus that cannot be trusted."""

import re
import subprocess
import sys

from tests.bridge.cli.running import write_config
from tests.bridge.outputs.test_bridge_on_the_wire import ON, RGB, running, strip
from tests.support.spi_shim import PI_4, SPI0, SPI_DEVICES, SpiShim
from tests.support.waiting import free_port, wait_until


def command(shim, *words):
    return subprocess.run(
        [sys.executable, "-m", "pixelbridge", *words],
        env=shim.environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )


def test_the_strip_shows_the_fault_and_the_others_run(tmp_path):
    shim = SpiShim(tmp_path / "pi", model=PI_4, boot="")
    shelf = strip("shelf", "N0M68S99IC", 30, type="spi", device=SPI0)
    desk = strip("desk", "N0M68S72IC", 30, type="spi", device=SPI_DEVICES[1])
    with running(tmp_path, shim, shelf, desk) as rig:
        rig.mqtt.command("shelf", ON)
        rig.mqtt.command("desk", ON)
        shim.wire("N0M68S72IC", 30, SPI_DEVICES[1]).wait_until(lambda s: (s.pwm == RGB).all())
        rig.mqtt.wait_for("telemetry", lambda message: "core_freq_min=500" in message.text)
        assert re.search(r"ERROR Strip shelf: .*core_freq_min=500", rig.bridge.log)
    assert shim.reader().read() == []


def test_identify_sends_no_pulse(tmp_path):
    shim = SpiShim(tmp_path / "pi", model=PI_4, boot=None)
    shim.set_wire(slowdown=2.5)
    outcome = command(shim, "identify", "--config", write_config(tmp_path))
    assert outcome.returncode == 1 and "core_freq_min=500" in outcome.stderr
    assert shim.writes() == []


def test_doctor_prints_the_measured_clock(tmp_path):
    shim = SpiShim(tmp_path / "pi", model=PI_4)
    config = write_config(tmp_path, free_port())

    def verdict():
        report = command(shim, "doctor", "-c", config).stdout
        return "too busy to measure" not in report and report

    assert re.search(r"ok +SPI clock .* 3\.\d\d MHz", wait_until(verdict, "a verdict"))
    shim.set_wire(slowdown=2.5)
    assert re.search(r"FAULT +SPI clock .* 1\.\d\d MHz", wait_until(verdict, "a verdict"))
    assert shim.writes() == []
