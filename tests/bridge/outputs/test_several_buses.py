"""One light over several buses, through the bridge as a process and the real spidev."""

from tests.bridge.outputs.test_bridge_on_the_wire import EXACT, ON, RGB, running
from tests.support.spi_shim import PI_4, SPI_DEVICES, SpiShim

BUSES = (SPI_DEVICES[0], SPI_DEVICES[3], SPI_DEVICES[5])
SHARES = ({}, {"skip": 1}, {"reverse": True})
WALL = EXACT | {
    "id": "wall",
    "chip": "N0M68S40IC",
    "matrix": {"width": 3, "height": 4, "direction": "columns"},
    "outputs": [
        {"type": "spi", "device": device, "length": 4} | share
        for device, share in zip(BUSES, SHARES, strict=True)
    ],
}


def wires_of(shim):
    return [shim.wire("N0M68S40IC", n, bus) for n, bus in zip((4, 5, 4), BUSES, strict=True)]


def fault(mqtt, condition, since=0):
    def of(message):
        return message.json["strips"]["wall"]["fault"]

    return of(mqtt.wait_for("telemetry", lambda message: condition(of(message)), since=since))


def ends_in(color):
    return lambda strip: (strip.pwm[-4:] == color).all()


def test_each_bus_gets_its_share_and_the_rest_go_on_while_one_fails(tmp_path):
    shim = SpiShim(tmp_path / "pi")
    first, second, third = wires = wires_of(shim)
    with running(tmp_path, shim, WALL) as rig:
        rig.mqtt.command("wall", {"state": "ON", "pixels": [[red, 0, 0] for red in range(1, 13)]})
        shares = ([1, 4, 7, 10], [0, 2, 5, 8, 11], [12, 9, 6, 3])
        for wire, reds in zip(wires, shares, strict=True):
            wire.wait_until(lambda strip, reds=reds: strip.pwm[:, 0].tolist() == reds)

        shim.fail_writes(BUSES[1])
        rig.mqtt.command("wall", ON)
        first.wait_until(ends_in(RGB))
        third.wait_until(ends_in(RGB))
        assert BUSES[1] in fault(rig.mqtt, bool)

        since = rig.mqtt.mark()
        shim.fail_writes(BUSES[1], False)
        assert not second.wait_until(ends_in(RGB)).pwm[0].any()
        fault(rig.mqtt, lambda told: told is None, since)
    assert [wire.strip.violations for wire in wires] == [[], [], []]


def test_a_slow_bus_gets_no_pulse_and_the_others_run(tmp_path):
    shim = SpiShim(tmp_path / "pi", model=PI_4, boot=None)
    shim.set_wire(BUSES[2], slowdown=2.5)
    with running(tmp_path, shim, WALL) as rig:
        rig.mqtt.command("wall", ON)
        for wire in wires_of(shim)[:2]:
            wire.wait_until(ends_in(RGB))
        told = fault(rig.mqtt, bool)
    assert "core_freq_min=500" in told and "output 3" in told.lower()
    assert shim.writes(BUSES[2]) == []


def test_an_spi_part_lights_as_brightly_as_a_ws281x_part(tmp_path):
    shim = SpiShim(tmp_path / "pi", model=PI_4)
    parts = [{"type": "spi", "device": BUSES[1]}, {"type": "ws281x", "gpio": 10}]
    wall = {"id": "wall", "chip": "N0M68S99IC", "outputs": [{"length": 4} | each for each in parts]}
    with running(tmp_path, shim, EXACT | wall) as rig:
        rig.mqtt.command("wall", ON)
        on_spi, on_ws281x = (
            shim.wire("N0M68S99IC", 4, bus).wait_until(ends_in(RGB)) for bus in BUSES[1::-1]
        )
    assert on_spi.die_ma.all()
    assert (on_spi.die_ma == on_ws281x.die_ma).all()


def test_an_only_bus_that_hangs_is_told_as_a_fault_and_recovers(tmp_path):
    shim = SpiShim(tmp_path / "pi")
    wall = {"id": "wall", "chip": "N0M68S40IC", "length": 4, "output": "spi", "check_bus": False}
    wire = shim.wire("N0M68S40IC", 4)
    with running(tmp_path, shim, EXACT | wall) as rig:
        shim.set_wire(delay=4)
        rig.mqtt.command("wall", {"state": "ON"})
        assert "A write does not end" in fault(rig.mqtt, bool)
        since = rig.mqtt.mark()
        shim.set_wire()
        rig.mqtt.command("wall", ON)
        wire.wait_until(ends_in(RGB))
        fault(rig.mqtt, lambda told: told is None, since)
    assert "Strip wall: A write does not end" in rig.bridge.log
