"""A scripted person looks at a virtual strip, and answers from what they see."""

import subprocess
import sys

import numpy as np
import pytest

from pixelbridge.chips import CHIPS, find_chip
from pixelbridge.cli.identify_search import Search, stretched
from pixelbridge.config.model import SpiConfig, StripConfig
from pixelbridge.simulator import virtual_strip
from tests.bridge.cli.running import pixelbridge, write_config
from tests.support.spi_shim import PI_4, SpiShim


def look(strip, question):
    pixels = strip.pwm[-1:] if "last pixel" in question else strip.pwm[:4]
    dies = zip(("red", "green", "blue", "white"), pixels.any(axis=0), strict=False)
    lit = [name for name, is_lit in dies if is_lit]
    return "dark" if not lit else lit[0] if len(lit) == 1 else "other"


class Person:
    """Also the output, since all that is written reaches the strip in front of them."""

    def __init__(self, config, length, order, reach=700, slip_at=None):
        self.strip = virtual_strip(config.chip.part, length, color_order=order)
        self.questions = 0
        self.most_ma = 0
        self._slip_at = slip_at
        self._clock_hz = stretched(config, reach).new_codec().link.clock_hz
        search = Search(config, reach, self, self.answer)
        self.found = (search.color_order(), search.length())

    def write(self, data):
        self.strip.feed(data, self._clock_hz)
        self.most_ma = max(self.most_ma, self.strip.current_ma)

    def answer(self, question, choices):
        self.questions += 1
        seen = look(self.strip, question)
        assert seen in choices and self.questions < 30
        if self.questions == self._slip_at:
            return next(choice for choice in choices if choice != seen)
        return seen


def configured(chip, length, **settings):
    return StripConfig.with_defaults("a", chip, length, SpiConfig(), **settings)


@pytest.mark.parametrize("chip", CHIPS, ids=lambda chip: chip.part)
@pytest.mark.parametrize(
    ("believed", "length", "order"),
    [
        (60, 60, "RGB"),
        (60, 59, "RBG"),
        (60, 61, "GRB"),
        (300, 1, "GBR"),
        (30, 700, "BRG"),
        (9000, 144, "BGR"),
    ],
)
def test_order_and_length_are_found_in_few_answers(chip, believed, length, order):
    order = order if chip.channels == 3 else f"{order[: length % 4]}W{order[length % 4 :]}"
    person = Person(configured(chip, believed), length, order)
    assert person.found == (order, length)
    assert person.questions <= chip.channels + (0 if believed == length else 8)
    assert person.most_ma <= length * (chip.idle_ma + 0.06 * chip.die_ma)


def test_every_length_is_found():
    config = configured(find_chip("9822"), 10)
    assert [Person(config, n, "BGR", reach=120).found[1] for n in range(1, 121)] == [*range(1, 121)]


@pytest.mark.parametrize("length", [701, 702])
def test_the_gain_word_does_not_pass_for_a_pixel(length):
    assert Person(configured(find_chip("9818"), 60), length, "RGB").found == ("RGB", None)


@pytest.mark.parametrize("slip_at", [4, 5, 6, 7])
def test_a_wrong_answer_in_the_search_is_caught(slip_at):
    person = Person(configured(find_chip("6812"), 200), 77, "GRB", slip_at=slip_at)
    assert person.found == ("GRB", 77)


def test_the_patterns_keep_to_a_tight_budget():
    person = Person(configured(find_chip("6812"), 500, max_current_ma=400), 500, "GRB")
    assert person.found == ("GRB", 500)
    assert 300 < person.most_ma <= 400


def talk(shim, options, answer):
    """Runs the command. `answer` takes all that it has said so far."""
    with subprocess.Popen(
        [sys.executable, "-m", "pixelbridge", "identify", *options],
        env=shim.environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        told = ""
        while letter := process.stdout.read(1):
            told += letter
            assert len(told) < 5000
            if told.endswith("): "):
                print(answer(told), file=process.stdin, flush=True)
    return process.returncode, told


def converse(tmp_path, output, length, sees=look, options=()):
    shim = SpiShim(tmp_path / "pi", bufsiz=4096)
    wire = shim.wire("N0M68S40IC", length, color_order="BRG")
    options = [*options, "--config", write_config(tmp_path, output=output)]
    outcome = talk(shim, options, lambda told: sees(wire.strip, told.splitlines()[-1])[0])
    assert not np.any(wire.strip.pwm)
    return outcome


def test_the_command_through_the_real_spidev(tmp_path):
    status, told = converse(tmp_path, "spi", 97)
    assert (status, told.endswith("    length: 97\n    color_order: BRG\n")) == (0, True)


def test_what_is_found_is_saved_and_nothing_else_changes(tmp_path):
    before = write_config(tmp_path).read_text()
    assert converse(tmp_path, "spi", 97, options=["--save"])[0] == 0
    after = before.replace("60, output: spi", "97, output: spi, color_order: BRG")
    assert (tmp_path / "pixelbridge.yaml").read_text() == after


@pytest.mark.parametrize("order", ["RBG", "GRB", "RGB"])
def test_each_order_in_the_clocked_chips_datasheet_is_found_and_saved(tmp_path, order):
    shim = SpiShim(tmp_path / "pi")
    wire = shim.wire("N0M68S72IC", 60, color_order=order)
    config = write_config(tmp_path, strip="chip: N0M68S72IC, length: 60")
    # As setup runs it.
    options = ["--strip=shelf", "--save", "--config", config]
    assert talk(shim, options, lambda told: look(wire.strip, told.splitlines()[-1])[0])[0] == 0
    assert f"color_order: {order}" in config.read_text()


def test_a_strip_longer_than_the_buffer(tmp_path):
    status, told = converse(tmp_path, "spi", 400)
    assert (status, "more than the 324 pixels" in told, "color_order: BRG" in told) == (
        1,
        True,
        True,
    )


@pytest.mark.parametrize("flaw", ["unpinned", "slow"])
def test_no_pulse_leaves_on_a_bus_that_cannot_be_trusted(tmp_path, flaw):
    shim = SpiShim(tmp_path / "pi", model=PI_4, boot="" if flaw == "unpinned" else None)
    if flaw == "slow":
        shim.set_wire(slowdown=2.5)
    command = [sys.executable, "-m", "pixelbridge", "identify", "-c", write_config(tmp_path)]
    result = subprocess.run(
        command, env=shim.environment, input="r\n", capture_output=True, text=True
    )
    assert (result.returncode, "core_freq" in result.stderr) == (1, True)
    assert shim.writes() == []


def test_a_strip_that_stays_dark(tmp_path):
    status, told = converse(tmp_path, "spi", 60, sees=lambda *_: "dark")
    assert (status, "no data or no power" in told) == (1, True)


@pytest.mark.parametrize(
    ("strip", "told"), [("shelf", "simulated"), ("self", "Did you mean shelf?")]
)
def test_a_strip_that_cannot_be_looked_at(tmp_path, strip, told):
    config = write_config(tmp_path, output="simulated")
    outcome = pixelbridge("identify", "--config", config, "--strip", strip)
    assert (outcome.status, told in outcome.err) == (2, True)
