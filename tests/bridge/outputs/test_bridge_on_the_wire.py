"""From MQTT, through Mosquitto, the bridge as a process and the real libraries, to the wire."""

from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
import pytest

from pixelbridge.simulator import virtual_strip
from tests.support.bridge_process import BridgeProcess, bridge_config
from tests.support.dma_model import DmaModel
from tests.support.mosquitto import Mosquitto
from tests.support.mqtt_probe import MqttProbe
from tests.support.spi_shim import PI_4, PI_5, SPI0, SPI_DEVICES, SpiShim
from tests.support.waiting import wait_until

EXACT = {"gamma": 1, "dimming": "pwm", "default_transition": 0}
RGB = [255, 80, 7]
ON = {"state": "ON", "brightness": 255, "color": dict(zip("rgb", RGB, strict=True))}


def strip(id, chip, length, **output):
    return {"id": id, "chip": chip, "length": length, "output": output, **EXACT}


@contextmanager
def running(folder, shim, *strips):
    with Mosquitto(folder / "broker") as broker, MqttProbe(broker.port, "pixelbridge/loft") as mqtt:
        config = bridge_config(broker.port, strips)
        with BridgeProcess(folder / "bridge", config, environment=shim.environment) as bridge:
            mqtt.wait_for("status", lambda message: message.text == "online")
            yield SimpleNamespace(mqtt=mqtt, bridge=bridge)


@pytest.fixture(scope="module", params=[1, 2, 65, 1024])
def rig(request, tmp_path_factory):
    """A strip of each chip that has gain, and one that sleeps by itself."""
    folder, length = tmp_path_factory.mktemp("rig"), request.param
    shim = SpiShim(folder / "pi")
    parts = {"cove": "N0M70S10IC", "desk": "N0M68S72IC", "shelf": "N0M68S99IC"}
    parts["drowsy"] = "N0M68S99IC"
    devices = dict(zip(parts, SPI_DEVICES, strict=False))
    strips = {id: strip(id, parts[id], length, type="spi", device=devices[id]) for id in parts}
    strips["shelf"]["auto_sleep"], strips["drowsy"]["auto_sleep"] = False, 0.2
    with running(folder, shim, *strips.values()) as rig:
        rig.length = length
        rig.wires = {id: shim.wire(parts[id], length, devices[id]) for id in parts}
        yield rig


@contextmanager
def watching(wire):
    """Yields each state that the strip passes through, and allows no violation."""
    states = []
    wire.strip.on_latch = lambda s: states.append(SimpleNamespace(pwm=s.pwm, gain=s.gain))
    yield states
    assert wire.strip.violations == []


def shows(pwm, gain):
    return lambda s: (s.pwm == pwm).all() and (s.gain == gain).all() and not s.asleep.any()


@pytest.mark.parametrize(
    ("id", "scale", "ceiling", "request_", "gain"),
    [
        ("cove", 257, 24, {"r": 3, "b": 17}, [3, 24, 17]),
        ("shelf", 1, 15, {"r": 8, "g": 1}, [8, 1, 15]),
        ("desk", 1, 9, 4, [4, 4, 4]),
    ],
)
def test_gain_changes_and_the_picture_stays(rig, id, scale, ceiling, request_, gain):
    wire, pwm = rig.wires[id], np.multiply(RGB, scale)
    rig.mqtt.command(id, ON | {"current_gain": ceiling})
    wire.wait_until(shows(pwm, ceiling))
    with watching(wire) as states:
        rig.mqtt.command(id, {"current_gain": request_})
        wire.wait_until(shows(pwm, gain))
        rig.mqtt.command(id, {"current_gain": ceiling})
        wire.wait_until(shows(pwm, ceiling))
    assert all((state.pwm == pwm).all() for state in states)


def test_a_sleeping_strip_hears_nothing_and_wakes_with_its_gain_set_first(rig):
    wire = rig.wires["shelf"]
    rig.mqtt.command("shelf", ON | {"current_gain": 5})
    wire.wait_until(shows(RGB, 5))
    rig.mqtt.command("shelf", {"sleep_mode": True})
    writes = wire.wait_until(lambda s: s.asleep.all()).writes
    assert rig.mqtt.command("shelf", {"current_gain": 3})["sleep_mode"] is True
    rig.mqtt.command("shelf", {"brightness": 255})
    assert wire.strip.writes == writes
    with watching(wire) as states:
        rig.mqtt.command("shelf", "ON")
        wire.wait_until(shows(RGB, 3))
    assert all((state.gain == 3).all() for state in states if state.pwm.any())


def test_sleep_mode_false_wakes_the_chips_and_leaves_them_dark(rig):
    wire = rig.wires["shelf"]
    rig.mqtt.command("shelf", {"current_gain": 6, "sleep_mode": True})
    wire.wait_until(lambda s: s.asleep.all())
    with watching(wire) as states:
        rig.mqtt.command("shelf", {"sleep_mode": False})
        wire.wait_until(shows(0, 6))
    assert not any(state.pwm.any() for state in states)


def test_the_dark_tail_sleeps_by_itself_and_wakes_without_a_flash(rig):
    wire = rig.wires["drowsy"]
    rig.mqtt.command("drowsy", {"state": "ON", "pixels": [RGB], "current_gain": 2})
    tail = [False] + [True] * (rig.length - 1)
    wire.wait_until(lambda s: s.asleep.tolist() == tail and s.pwm[0].tolist() == RGB)
    with watching(wire) as states:
        rig.mqtt.command("drowsy", ON)
        wire.wait_until(shows(RGB, 2))
    assert all(state.pwm[0].tolist() == RGB for state in states)
    assert all((state.gain[state.pwm > 0] == 2).all() for state in states)
    with watching(wire):
        rig.mqtt.command("drowsy", "OFF")
        wire.wait_until(lambda s: s.asleep.all())


def test_a_restarted_bridge_wakes_the_chips_that_the_last_one_left_asleep(tmp_path):
    shim = SpiShim(tmp_path / "pi")
    wire = shim.wire("N0M68S99IC", 65)
    shelf = strip("shelf", "N0M68S99IC", 65, type="spi", device=SPI0)
    with running(tmp_path / "first", shim, shelf) as rig:
        rig.mqtt.command("shelf", {"sleep_mode": True})
        wire.wait_until(lambda s: s.asleep.all())
    with watching(wire), running(tmp_path / "second", shim, shelf | {"current_gain": 4}) as rig:
        rig.mqtt.command("shelf", ON)
        wire.wait_until(shows(RGB, 4))


def test_ws281x_drives_four_strips_at_once_and_reports_no_gain_or_sleep(tmp_path):
    shim = SpiShim(tmp_path / "pi", model=PI_4)
    colors = {10: [1, 2, 3], 18: [255, 0, 9], 13: [0, 80, 0], 21: [7, 7, 200]}
    strips = [strip(f"pin{gpio}", "N0M68S99IC", 20, type="ws281x", gpio=gpio) for gpio in colors]

    def dma_shows(peripheral, channel, rgb):
        shown = virtual_strip("N0M68S99IC", 20)
        for transfer in dma.transfers:
            if transfer.peripheral == peripheral:
                shown.feed(transfer.line(channel), transfer.clock_hz)
        return (shown.pwm == rgb).all()

    with DmaModel(shim) as dma, running(tmp_path, shim, *strips) as rig:
        for gpio, rgb in colors.items():
            state = rig.mqtt.command(f"pin{gpio}", {"state": "ON", "pixels": [rgb] * 20})
            assert (state["current_gain"], state["sleep_mode"]) == (None, None)
        shim.wire("N0M68S99IC", 20).wait_until(lambda s: (s.pwm == colors[10]).all())
        wait_until(lambda: dma_shows("PWM", 0, colors[18]) and dma_shows("PWM", 1, colors[13]))
        wait_until(lambda: dma_shows("PCM", 0, colors[21]))
        assert rig.bridge.stop() == 0


def test_1024_one_wire_pixels_are_refused_with_the_default_buffer(tmp_path):
    shim = SpiShim(tmp_path / "pi", bufsiz=4096)
    with Mosquitto(tmp_path / "broker") as broker:
        config = bridge_config(broker.port, [strip("a", "6812", 1024, type="spi", device=SPI0)])
        with BridgeProcess(tmp_path, config, environment=shim.environment) as bridge:
            assert bridge.wait() == 2
    assert "spidev.bufsiz=65536" in bridge.log.splitlines()[-1]
    assert "Traceback" not in bridge.log
    assert shim.writes() == []


def test_a_strip_too_long_for_the_buffer_gets_nothing_while_another_runs(tmp_path):
    shim = SpiShim(tmp_path / "pi", bufsiz=4096)
    long = strip("long", "6812", 1024, type="spi", device=SPI0)
    short = strip("short", "6812", 300, type="spi", device=SPI_DEVICES[3])
    with running(tmp_path, shim, long, short) as rig:
        rig.mqtt.command("long", ON)
        rig.mqtt.command("short", ON)
        shim.wire("N0M68S40IC", 300, SPI_DEVICES[3]).wait_until(lambda s: (s.pwm == RGB).all())
        rig.mqtt.wait_for("telemetry", lambda message: "spidev.bufsiz=65536" in message.text)
    assert shim.writes() == []


def test_spi_works_on_a_board_newer_than_the_code(tmp_path):
    shim = SpiShim(tmp_path / "pi", revision="e05ff0", model="Raspberry Pi 9 Model B Rev 1.0")
    with running(tmp_path, shim, strip("shelf", "6812", 60, type="spi", device=SPI0)) as rig:
        rig.mqtt.command("shelf", ON)
        shown = shim.wire("N0M68S40IC", 60).wait_until(lambda s: (s.pwm == RGB).all())
    assert shown.violations == []


@pytest.mark.parametrize(("model", "bus", "level"), [(PI_5, 0, "held"), (PI_4, 4, "low")])
def test_gain_sleep_and_wake_on_a_bus_that_pauses_after_each_byte(tmp_path, model, bus, level):
    shim, device = SpiShim(tmp_path / "pi", model=model, dma=[0]), SPI_DEVICES[bus]
    shim.set_wire(device, ninth_clock=level)
    wire = shim.wire("N0M68S99IC", 20, device)
    shelf = strip("shelf", "N0M68S99IC", 20, type="spi", device=device)
    shelf |= {"current_gain": 6, "auto_sleep": 0.1}
    with watching(wire) as states, running(tmp_path, shim, shelf) as rig:
        wire.wait_until(lambda s: s.asleep.all() and (s.gain == 6).all())
        assert not any(state.pwm.any() for state in states)
        rig.mqtt.command("shelf", ON)
        wire.wait_until(shows(RGB, 6))
    slow = {(write.clock_hz, write.data) for write in shim.writes(device) if write.size < 96}
    assert slow == {(300_000, bytes(10) + b"\x7e" + bytes(10))}
