"""No pulse leaves on a bus that would garble it, and a sound bus is never refused."""

import re
import subprocess
import sys
from contextlib import ExitStack, suppress
from dataclasses import replace

import numpy as np
import pytest

from pixelbridge.config.model import SpiConfig, Ws281xConfig
from pixelbridge.errors import UntrustedBusError
from tests.bridge.outputs.drills import doctors_words, refusals_of_fresh_starts, rest
from tests.bridge.outputs.remote import encode, random_pwm, remote_outputs, strip_config
from tests.support.spi_shim import PI_3, PI_4, PI_5, SPI0, SPI_DEVICES, SpiShim
from tests.support.waiting import wait_until

PLAIN, PULSED, CLOCKED = "N0M68S40IC", "N0M68S99IC", "N0M68S72IC"
CONTAINER = {"model": PI_4, "boot": None, "dma": None}
SHELF = strip_config(PLAIN, 300, SpiConfig())
DARK = encode(SHELF, np.zeros((300, 3), np.uint8))


def on_bus(part, bus):
    return strip_config(part, 30, SpiConfig(SPI_DEVICES[bus]))


def refusal(outputs, strip=SHELF):
    """A start that is too busy to tell leaves the verdict to the first write."""
    with pytest.raises(UntrustedBusError) as refused:
        outputs.open()
        outputs.write(encode(strip, random_pwm(strip)))
    return str(refused.value)


def shows_a_frame(shim, strip):
    with remote_outputs(shim, strip) as outputs:
        outputs.open()
        outputs.write(encode(strip, random_pwm(strip)))
    shown = shim.wire(strip.chip.part, strip.length, strip.output.device).strip
    return (shown.pwm == random_pwm(strip)).all()


@pytest.mark.parametrize(
    ("pi", "wire", "part", "bus", "fix"),
    [
        ({"model": PI_4, "boot": ""}, {}, PLAIN, 0, "'core_freq=500', 'core_freq_min=500'"),
        ({"model": PI_3, "boot": ""}, {}, PLAIN, 0, "'core_freq=250'"),
        ({"model": PI_4}, {}, PLAIN, 1, "Move the strip to SPI0"),
        (CONTAINER, {"slowdown": 2.5}, PLAIN, 0, "boot partition.*'core_freq_min=500'"),
        (CONTAINER | {"model": PI_3}, {"slowdown": 1.6}, PULSED, 0, "'core_freq=250'"),
        ({"model": PI_4}, {"slowdown": 2.5}, PLAIN, 0, "get_throttled"),
        ({"model": "Example Board"}, {"slowdown": 2}, PLAIN, 0, "from scaling"),
    ],
)
def test_an_unsound_bus_is_refused_with_its_fix(tmp_path, pi, wire, part, bus, fix):
    shim, strip = SpiShim(tmp_path, **pi), on_bus(part, bus)
    shim.set_wire(strip.output.device, **wire)
    with remote_outputs(shim, strip) as outputs:
        assert re.search(fix, refusal(outputs, strip))
    assert shim.writes(strip.output.device) == []


def test_ws281x_on_gpio_10_is_judged_at_the_librarys_clock(tmp_path):
    shim = SpiShim(tmp_path, **CONTAINER)
    shim.set_wire(slowdown=2.5)
    with remote_outputs(shim, strip := strip_config(PLAIN, 30, Ws281xConfig(10))) as outputs:
        assert "2.40 is asked for" in refusal(outputs, strip)
    assert {(write.clock_hz, write.is_silent) for write in shim.reader().read()} == {
        (960_000, True)
    }


def test_under_home_assistant_os_the_advice_names_its_partition(tmp_path):
    shim = SpiShim(tmp_path, model=PI_4, boot="")
    shim.environment["PIXELBRIDGE_BOOT_PARTITION"] = "hassos-boot"
    assert shows_a_frame(shim, SHELF)
    shim.set_wire(slowdown=2.5)
    with remote_outputs(shim, SHELF) as outputs:
        sentence = refusal(outputs)
    assert "config.txt on the partition hassos-boot" in sentence and "/boot" not in sentence


@pytest.mark.parametrize(
    ("pi", "wire", "strip"),
    [
        (CONTAINER, {"delay": 0.008}, on_bus(PLAIN, 0)),
        (CONTAINER, {"delay": 0.008, "slowdown": 1.014}, on_bus(PULSED, 0)),
        (CONTAINER, {"idle_high": True}, on_bus(PLAIN, 0)),
        ({"model": PI_4, "dma": [0, 4]}, {}, on_bus(PULSED, 4)),
        ({"model": PI_4, "boot": ""}, {"slowdown": 2.5}, on_bus(CLOCKED, 1)),
        ({"model": PI_4, "boot": ""}, {}, replace(on_bus(PULSED, 1), check_bus=False)),
    ],
    ids=["slow CPU", "slow CPU, gain pulse", "idle high", "kernel's DMA", "clocked", "overruled"],
)
def test_these_run(tmp_path, pi, wire, strip):
    shim = SpiShim(tmp_path, **pi)
    shim.set_wire(strip.output.device, **wire)
    assert shows_a_frame(shim, strip)


@pytest.mark.parametrize(
    ("model", "part", "fix"),
    [(PI_4, PLAIN, "to SPI0"), (PI_4, PULSED, "to SPI0"), (PI_5, PULSED, "DMA for 4 buses")],
)
def test_a_chip_runs_without_dma_and_is_warned_of(tmp_path, capfd, model, part, fix):
    shim = SpiShim(tmp_path, model=model, dma=[0])
    shim.set_wire(SPI_DEVICES[3], ninth_clock="held")
    assert shows_a_frame(shim, on_bus(part, 3))
    assert len(re.findall(f"SPI3 has no DMA.*{fix}", capfd.readouterr().err)) == 1


@pytest.mark.parametrize(
    ("model", "wire", "words"),
    [
        (PI_4, {"slowdown": 1.2}, r"note: .* may be \d+% slow.* a one is high for 1[01]\d\d ns"),
        (PI_4, {"pause_ns": 500}, r"ok: .* It pauses for about [45]\d\d ns"),
        (PI_5, {"ninth_clock": "low"}, r"ok: .* 2\.[89]\d MHz.* It pauses for about"),
    ],
    ids=["slow clock", "fixed pause", "ninth clock"],
)
def test_doctor_tells_a_slow_clock_from_pauses(tmp_path, model, wire, words):
    shim = SpiShim(tmp_path, model=model)
    shim.set_wire(**wire)
    with remote_outputs(shim, SHELF) as outputs:
        # A look that load has spoilt says nothing.
        wait_until(lambda: re.search(words, outputs.run(doctors_words, [SHELF])))
    assert shim.writes() == []


def test_a_bus_that_passes_with_too_long_a_one_runs_and_is_warned_of(tmp_path, capfd):
    shim = SpiShim(tmp_path, model=PI_4)
    shim.set_wire(slowdown=1.2)

    def warns():
        assert shows_a_frame(shim, on_bus(PLAIN, 0))
        return "where the N0M68S40IC allows 1000" in capfd.readouterr().err

    wait_until(warns)
    assert "T1H is 1108 ns" in shim.wire(PLAIN, 30).strip.violations[0]


def test_unchecked_a_slow_bus_shows_dark_as_white(tmp_path):
    shim = SpiShim(tmp_path)
    shim.set_wire(slowdown=2.5)
    with remote_outputs(shim, replace(SHELF, check_bus=False)) as outputs:
        outputs.open()
        outputs.write(DARK)
    assert shim.wire(PLAIN, 300).strip.current_ma == pytest.approx(11_000, rel=0.01)


@pytest.mark.parametrize(
    ("part", "output", "length"),
    [
        (PLAIN, SpiConfig(), 324),
        (PLAIN, Ws281xConfig(10), 339),
        ("WS2814", SpiConfig(), 241),
        ("SK6812-RGBW", Ws281xConfig(10), 339),
    ],
)
def test_a_bus_that_turns_slow_leaves_the_strip_dark(tmp_path, part, output, length):
    shim, strip = SpiShim(tmp_path, model=PI_4, bufsiz=4096), strip_config(part, length, output)
    with remote_outputs(shim, strip) as outputs:
        outputs.open()
        shim.set_wire(slowdown=2.5)
        with pytest.raises(UntrustedBusError):
            outputs.write(encode(strip, random_pwm(strip)))
        refusal(outputs, strip)
    shown = shim.wire(part, length).strip
    assert (shown.writes, shown.pwm.any()) == (2, False)


def test_a_loose_clock_that_drops_at_rest_is_found_before_the_next_pulse(tmp_path):
    shim = SpiShim(tmp_path, **CONTAINER)
    with remote_outputs(shim, SHELF) as outputs:
        outputs.open()
        shim.set_wire(slowdown=2.5)
        outputs.run(rest, 0.6)
        with pytest.raises(UntrustedBusError):
            outputs.write(DARK)
    assert shim.writes() == []


def test_trust_returns_slowly_and_each_try_is_short(tmp_path):
    shim = SpiShim(tmp_path)
    shim.set_wire(slowdown=2.5)
    with remote_outputs(shim, SHELF) as outputs:
        sentence, wire = refusal(outputs), shim.reader()
        wire.read()
        assert refusal(outputs) == sentence
        assert len(wire.read()) <= 4
        shim.file(f"{SPI0}.wire").unlink()
        assert refusal(outputs) == sentence

        def opens():
            with suppress(UntrustedBusError):
                return outputs.open() is None

        wait_until(opens)
        outputs.write(DARK)
    assert len(shim.writes()) == 1


def test_measuring_leaves_a_sleeping_strip_asleep(tmp_path):
    shim, strip = SpiShim(tmp_path), on_bus(PULSED, 0)
    with remote_outputs(shim, strip) as outputs:
        outputs.open()
    shown = shim.wire(PULSED, 30).strip
    shown.asleep[:] = True
    writes = shim.reader().read()
    for write in writes:
        shown.feed(write.data, write.clock_hz)
    assert writes and shown.asleep.all() and shown.violations == []


def test_100_starts_on_a_sound_bus_with_both_cores_busy(tmp_path, capfd):
    shim = SpiShim(tmp_path, **CONTAINER | {"model": PI_5})
    shim.set_wire(slowdown=1.014)
    with ExitStack() as stack:
        for _ in range(2):
            spinner = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while 1: pass"]))
            stack.callback(spinner.kill)
        with remote_outputs(shim, on_bus(PULSED, 0)) as outputs:
            assert outputs.run(refusals_of_fresh_starts, "shelf", 100) == 0
    assert sum(write.size == 4096 for write in shim.reader().read()) >= 100
    assert "MHz" not in capfd.readouterr().err
