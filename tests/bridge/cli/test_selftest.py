"""`selftest` through the real spidev, on virtual strips that are sound or miswired."""

import itertools
import platform
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from pixelbridge.chips import BRIGHTEK_CHIPS, find_chip
from tests.bridge.cli.onlooker import Bench, run_selftest
from tests.bridge.cli.running import pixelbridge, write_config
from tests.support.gpio_shim import HIGH, LOW, RELEASED, GpioShim
from tests.support.spi_shim import PI_4, PI_5, SpiShim
from tests.support.terminal import Terminal
from tests.support.waiting import TIMEOUT, wait_until

PLAIN, DEEP, SLEEPY, CLOCKED = "N0M68S40IC", "N0M70S10IC", "N0M68S99IC", "N0M68S72IC"
RGBW = "SK6812-RGBW"
SPI1 = "/dev/spidev1.0"


@pytest.fixture
def shim(tmp_path):
    return SpiShim(tmp_path / "pi")


def configured(shim, chip, more="", length=30):
    return write_config(
        shim.folder.parent, strip=f"chip: {chip}, length: {length}, {more}max_fps: 20"
    )


def rows(told):
    """The report's, as pairs of label and text."""
    lines = told.split("```\n")[1].replace("\n" + " " * 12, " ").splitlines()
    return [(line[:12].strip(), line[12:]) for line in lines]


def right_steps(told):
    return [label for label, text in rows(told) if text == "right"]


def wrong_steps(told):
    return [label for label, text in rows(told) if text.startswith("WRONG")]


def advice(told):
    return " ".join(told.split("run the test again:")[1].split("Here is a report")[0].split())


@pytest.mark.parametrize("part", [*(chip.part for chip in BRIGHTEK_CHIPS), RGBW, "APA102"])
def test_a_sound_strip_passes_each_step_that_its_chip_has(shim, part):
    bench, chip = Bench(shim, part, 30), find_chip(part)
    status, told = run_selftest(shim, configured(shim, part), bench)
    steps = ["Data", "Colours", "Last pixel", "White", *["Gain"] * bool(chip.gain), "Fade"]
    assert right_steps(told) == steps + ["Sleep"] * chip.can_sleep
    assert (status, bench.chips.violations, bench.chips.pwm.any()) == (0, [], False)
    # Without a budget, the supply is unknown.
    assert bench.most_ma < 30 * (chip.idle_ma + 0.06 * chip.full_ma)


def test_an_output_that_carries_no_gain_leaves_out_gain_and_sleep(tmp_path):
    shim, strip = SpiShim(tmp_path / "pi", model=PI_4), f"chip: {SLEEPY}, length: 30"
    config = write_config(tmp_path, output="{type: ws281x, gpio: 10}", strip=strip)
    status, told = run_selftest(shim, config, Bench(shim, SLEEPY, 30))
    assert (status, right_steps(told)) == (0, ["Data", "Colours", "Last pixel", "White", "Fade"])


def test_the_sleep_step_puts_every_chip_to_sleep(shim):
    wire, sleepers = shim.wire(SLEEPY, 30), []
    wire.strip.on_latch = lambda chips: sleepers.append(chips.asleep.sum())
    run_selftest(shim, configured(shim, SLEEPY), Bench(shim, SLEEPY, 30))
    assert (wire.strip.asleep.sum(), max(sleepers)) == (0, 30)


def test_the_report_has_the_facts_and_no_secret(shim):
    _, told = run_selftest(shim, configured(shim, PLAIN), Bench(shim, PLAIN, 30))
    report = dict(rows(told))
    assert (report["Board"], report["Chip"]) == (PI_5, "N0M68S40IC, dimming pwm")
    assert report["Kernel"].startswith(platform.release())
    assert report["Output 1"] == "spi on /dev/spidev0.0, length 30, GRB, no budget"
    assert "/dev/spidev0.0 runs at " in report["SPI clock"]
    assert not [word for word in ("hunter2", "lights", "127.0.0.1", "loft") if word in told]


@pytest.mark.parametrize(
    ("part", "order"),
    [
        *((PLAIN, order) for order in ("RGB", "RBG", "GBR", "BRG", "BGR")),
        *((SLEEPY, "GBR"), (DEEP, "BRG"), (CLOCKED, "RBG"), (RGBW, "WRGB")),
    ],
)
def test_another_colour_order_is_worked_out_and_spoils_no_other_step(shim, part, order):
    status, told = run_selftest(shim, configured(shim, part), Bench(shim, part, 30, order=order))
    assert (status, wrong_steps(told)) == (1, ["Colours"])
    assert advice(told).endswith(f"Give the strip shelf: color_order: {order}")


@pytest.mark.parametrize("output", ["spi", "{type: ws281x, gpio: 10}"])
def test_the_advised_order_mends_the_strip(tmp_path, output):
    def run(order):
        shim = SpiShim(tmp_path / order, model=PI_4)
        strip = f"chip: {PLAIN}, length: 30, max_fps: 20, color_order: {order}"
        config = write_config(tmp_path, output=output, strip=strip)
        return run_selftest(shim, config, Bench(shim, PLAIN, 30, order="BRG"))

    _, told = run("GBR")
    assert wrong_steps(told) == ["Colours"]
    assert run(advice(told).split()[-1])[0] == 0


def dimmed(where, share=0):
    def flaw(light):
        light[where] *= share
        return light

    return flaw


def noisy(light, glances=itertools.count()):  # noqa: B008
    light[next(glances) % len(light)] += 1
    return light


def in_threes(light):
    return np.repeat(light, 3, axis=0)


MISWIRED = {
    "no data": (PLAIN, {"flaw": dimmed(...)}, "Data", "GPIO 10 (pin 19) leads to its data input,"),
    "no clock": (CLOCKED, {"flaw": dimmed(...)}, "Data", "GPIO 11 (pin 23) to its clock input"),
    "no shifter": (PLAIN, {"flaw": noisy}, "Data", "74AHCT125"),
    "a long clock wire": (CLOCKED, {"flaw": noisy}, "Data", "strip shelf: speed_hz: 1000000"),
    "a die more": ("WS2812B", {"part": RGBW}, "Data", "chip: SK6812-RGBW"),
    "a die less": (RGBW, {"part": "WS2812B"}, "Data", "chip: WS2812B"),
    "16 bits for 8": (PLAIN, {"part": DEEP}, "Data", "chip: N0M70S10IC"),
    "8 bits for 16": (DEEP, {"part": PLAIN}, "Data", "chip: N0M68S40IC"),
    "three LEDs a chip": (PLAIN, {"flaw": in_threes}, "Data", "take each group for one pixel"),
    "a weak supply": (PLAIN, {"flaw": dimmed(np.s_[:, 2])}, "Colours", "The blue dies get no"),
    "longer": (PLAIN, {"length": 45}, "Last pixel", "more pixels than 'length: 30'"),
    "a pixel takes the gain": (DEEP, {"length": 31}, "Last pixel, Gain", "than 'length: 30'"),
    "shorter": (CLOCKED, {"length": 29}, "Last pixel", "fewer pixels than 'length: 30'"),
    "a broken joint": (PLAIN, {"flaw": dimmed(np.s_[17:])}, "Last pixel", "Fix the joint"),
    "thin wires": (PLAIN, {"flaw": dimmed(np.s_[20:, 2], 0.5)}, "White", "in at the far end"),
    "a dead die": (PLAIN, {"flaw": dimmed(np.s_[9, 1])}, "White", "a dead die"),
    "no gain pulse": (SLEEPY, {"part": PLAIN, "order": "RGB"}, "Gain", "chip: N0M68S40IC"),
    "no gain bits": (CLOCKED, {"part": "APA102"}, "Gain", "chip: APA102"),
}


@pytest.mark.parametrize(("said", "truth", "steps", "fix"), MISWIRED.values(), ids=MISWIRED)
def test_a_fault_is_found_at_its_step_and_its_fix_is_named(shim, said, truth, steps, fix):
    bench = Bench(shim, **{"part": said, "length": 30} | truth)
    status, told = run_selftest(shim, configured(shim, said), bench)
    assert (status, wrong_steps(told)) == (1, steps.split(", "))
    assert fix in advice(told)
    assert not bench.chips.pwm.any()


class SlowToWake(Bench):
    """It misses the frame and the gain that follow a wake pulse."""

    _deaf_for = 0

    def hear(self, write):
        if self._deaf_for:
            self._deaf_for -= 1
            return
        super().hear(write)
        if self.chips.last_latch == "wake":
            self._deaf_for, self.chips.last_latch = 3, None


class Restless(Bench):
    """Noise on the idle line lights a pixel of the sleeping strip."""

    def glance(self):
        return super().glance() + (self.chips.last_latch == "sleep")


@pytest.mark.parametrize(("kind", "cause"), [(SlowToWake, "missed data"), (Restless, "Noise")])
def test_a_strip_that_sleeps_badly(shim, kind, cause):
    status, told = run_selftest(shim, configured(shim, SLEEPY), kind(shim, SLEEPY, 30))
    assert (status, wrong_steps(told)) == (1, ["Sleep"])
    assert cause in advice(told) and advice(told).endswith("auto_sleep: false")


@pytest.mark.parametrize(
    ("part", "more", "seen", "fix"),
    [
        (SLEEPY, "", "steps", "dimming: hybrid"),
        (PLAIN, "", "steps", "dither: true"),
        (PLAIN, "dither: true, ", "flicker", "dither: false"),
        (CLOCKED, "", "flicker", "dimming: pwm"),
        (PLAIN, "", "other", "say what you saw."),
    ],
)
def test_a_fade_that_displeases(shim, part, more, seen, fix):
    config = configured(shim, part, more)
    _, told = run_selftest(shim, config, Bench(shim, part, 30), says={"fade": seen})
    assert (wrong_steps(told), advice(told).endswith(fix)) == (["Fade"], True)


def test_colours_that_fit_no_order_give_none(shim):
    config, says = configured(shim, PLAIN), {"red now": "green"}
    _, told = run_selftest(shim, config, Bench(shim, PLAIN, 30), says=says)
    assert "fit no order" in advice(told)
    assert rows(told)[-2:] == [("Colours", "WRONG: red shows green"), ("Other steps", "not tried")]


def test_a_slow_bus_gets_no_pulse_and_the_report_says_why(shim):
    shim.set_wire(slowdown=2.5)
    status, told = run_selftest(shim, configured(shim, PLAIN), Bench(shim, PLAIN, 30))
    assert (status, shim.writes()) == (1, [])
    assert "the strip gets no data" in dict(rows(told))["Error"]


def test_the_answers_outlast_an_output_that_fails(shim):
    def fails_after_blue(light):
        if light[0, 2]:
            shim.fail_writes()
        return light

    bench = Bench(shim, PLAIN, 30, flaw=fails_after_blue)
    status, told = run_selftest(shim, configured(shim, PLAIN), bench)
    assert (status, right_steps(told)) == (1, ["Data", "Colours"])
    assert "Input/output error" in dict(rows(told))["Error"]


def test_a_slow_bus_that_goes_unchecked_shows_white(shim):
    shim.set_wire(slowdown=2.5)
    config = configured(shim, PLAIN, "check_bus: false, ")
    status, told = run_selftest(shim, config, Bench(shim, PLAIN, 30))
    assert (status, "reads zeros as ones" in advice(told)) == (1, True)


@pytest.mark.parametrize("part", [PLAIN, DEEP, SLEEPY, CLOCKED, RGBW])
def test_a_tight_budget_holds_and_leaves_every_step_to_be_seen(shim, part):
    budget = 150 * find_chip(part).idle_ma + 8
    bench = Bench(shim, part, 150)
    config = configured(shim, part, f"max_current_ma: {budget}, ", length=150)
    assert run_selftest(shim, config, bench)[0] == 0
    assert bench.most_ma <= budget


@pytest.mark.parametrize(("length", "skip"), [(1, 0), (5, 2)])
def test_a_very_short_strip_and_skipped_pixels(shim, length, skip):
    config = configured(shim, SLEEPY, f"skip: {skip}, ", length)
    assert run_selftest(shim, config, Bench(shim, SLEEPY, skip + length, skip=skip))[0] == 0


def write_strips(shim, text):
    path = shim.folder.parent / "pixelbridge.yaml"
    path.write_text(f"bridge: {{id: loft}}\nmqtt: {{host: 127.0.0.1}}\n{text}")
    return path


TWO_OUTPUTS = f"""
strips:
  - id: shelf
    chip: {PLAIN}
    segments: [{{id: left, start: 0, length: 5}}]
    outputs:
      - {{type: spi, length: 10}}
      - {{type: spi, device: {SPI1}, length: 20, %s}}
"""


def test_each_output_is_tested_and_the_advice_names_the_one_at_fault(shim):
    benches = Bench(shim, PLAIN, 10), Bench(shim, PLAIN, 21, order="BRG", device=SPI1)
    status, told = run_selftest(shim, write_strips(shim, TWO_OUTPUTS % ""), *benches, light="left")
    assert (status, wrong_steps(told)) == (1, ["Colours", "Last pixel"])
    assert f"Give output 2 ({SPI1}) of the strip shelf: color_order: BRG" in advice(told)
    assert "than 'length: 20' on output 2" in advice(told)


def test_an_outputs_own_order_and_budget_are_used(shim):
    config = write_strips(shim, TWO_OUTPUTS % "color_order: BRG, max_current_ma: 20")
    first, second = Bench(shim, PLAIN, 10), Bench(shim, PLAIN, 20, order="BRG", device=SPI1)
    status, told = run_selftest(shim, config, first, second)
    assert (status, second.most_ma <= 20 < first.most_ma) == (0, True)
    assert dict(rows(told))["Output 2"].endswith("length 20, BRG, 20 mA")


@pytest.mark.parametrize("closes_at", [HIGH, LOW])
def test_a_relay_is_closed_for_the_test_and_its_supplys_budget_holds(shim, closes_at):
    gpio = GpioShim(shim)
    config = write_strips(
        shim,
        "supplies: [{id: main, max_current_ma: 30, relay: {gpio: 17, on_delay: 0}}]\n"
        f"strips: [{{id: shelf, chip: {PLAIN}, length: 30, output: spi, supply: main}}]",
    )
    bench = Bench(shim, PLAIN, 30, flaw=lambda light: light * (gpio.levels(17)[-1] == closes_at))
    status, told = run_selftest(shim, config, bench)
    assert (gpio.levels(17), bench.most_ma <= 30) == ([HIGH, LOW, RELEASED], True)
    assert (status, "    active_low: true\n" in told) == (closes_at == LOW, closes_at == LOW)


def test_in_a_terminal_a_step_can_be_seen_again_and_ctrl_c_leaves_it_dark(shim):
    wire = shim.wire(CLOCKED, 30)
    command = [sys.executable, "-m", "pixelbridge", "selftest", "shelf"]
    command += ["--config", configured(shim, CLOCKED)]
    with Terminal(command, columns=500, environment=shim.environment) as terminal:
        terminal.type("y\n" * 6 + "\n")
        terminal.wait_for(lambda text: "(yes, no or again)" in text)
        assert not wire.strip.pwm.any()
        terminal.type("a\n")
        wire.wait_until(lambda strip: strip.pwm.any())
        terminal.type("\x03")
        assert (terminal.wait(), "Interrupted." in terminal.text) == (1, True)
    assert not wire.strip.pwm.any()


@pytest.mark.parametrize("words", [["selftest", "shelf"], ["identify"]])
@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM])
def test_a_dropped_connection_or_a_kill_leaves_it_dark_and_the_relay_open(shim, words, number):
    gpio, wire = GpioShim(shim), shim.wire(CLOCKED, 30)
    config = write_strips(
        shim,
        "supplies: [{id: main, relay: {gpio: 17, on_delay: 0}}]\n"
        f"strips: [{{id: shelf, chip: {CLOCKED}, length: 30, output: spi, supply: main}}]",
    )
    with subprocess.Popen(
        [sys.executable, "-m", "pixelbridge", *words, "--config", config],
        env=shim.environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # A test run under nohup inherits an ignored SIGHUP.
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        told, status = b"", Path(f"/proc/{process.pid}/status")
        while not told.endswith(b"): "):
            told += process.stdout.read1() or pytest.fail(told.decode())
        # Python acts on a signal that comes just before its read only once that has returned.
        wait_until(lambda: "(sleeping)" in status.read_text(), "the wait for an answer")
        assert wire.strip.pwm.any()
        process.send_signal(number)
        assert process.wait(TIMEOUT) == 1
    assert (wire.strip.pwm.any(), gpio.levels(17)) == (False, [HIGH, LOW, RELEASED])


@pytest.mark.parametrize(
    "text",
    [
        TWO_OUTPUTS % "max_current_ma: 12",
        "supplies: [{id: main, max_current_ma: 18.1}]\n"
        f"strips: [{{id: shelf, chip: {PLAIN}, length: 30, output: spi, supply: main}}]",
    ],
    ids=["output", "supply"],
)
def test_a_budget_that_lights_nothing_is_not_taken_for_bad_wiring(shim, text):
    benches = Bench(shim, PLAIN, 30), Bench(shim, PLAIN, 20, device=SPI1)
    status, told = run_selftest(shim, write_strips(shim, text), *benches)
    assert (status, "Raise max_current_ma" in told, "Do you see" in told) == (2, True, False)


@pytest.mark.parametrize(
    ("light", "told"), [("shelf", "nothing to test"), ("self", "Did you mean shelf?")]
)
def test_a_light_that_cannot_be_tested(tmp_path, light, told):
    outcome = pixelbridge("selftest", light, "--config", write_config(tmp_path, output="simulated"))
    assert (outcome.status, told in outcome.err) == (2, True)


def test_it_does_not_run_beside_the_service(tmp_path, system, monkeypatch):
    monkeypatch.setenv("ACTIVE_STATE", "active")
    outcome = pixelbridge("selftest", "shelf", "--config", write_config(tmp_path))
    assert (outcome.status, "sudo systemctl stop pixelbridge" in outcome.err) == (1, True)
