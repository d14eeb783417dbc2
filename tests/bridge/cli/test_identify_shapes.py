"""`identify` on matrices, several outputs, supplies and wrong chips, with a simulated viewer."""

import itertools

import numpy as np
import pytest
import yaml

from pixelbridge.chips import find_chip
from pixelbridge.cli.identify_matrix import MatrixSearch
from pixelbridge.config.arrangement import MatrixConfig
from pixelbridge.config.model import SpiConfig, StripConfig
from pixelbridge.errors import PixelbridgeError
from pixelbridge.simulator import virtual_strip
from tests.bridge.cli.test_identify import look, talk
from tests.support.gpio_shim import HIGH, LOW, RELEASED, GpioShim
from tests.support.spi_shim import PI_4, SPI0, SPI_DEVICES, SpiShim

CORNERS = ("top_left", "top_right", "bottom_left", "bottom_right")
WAYS = {(1, 0): "right", (-1, 0): "left", (0, 1): "down", (0, -1): "up"}


def places(matrix):
    """Each LED's x and y, by walking the wire."""
    (across, down), in_rows = matrix.panels, matrix.direction == "rows"
    width, height = matrix.width // across, matrix.height // down
    run, runs = (width, height) if in_rows else (height, width)
    for row, column, line, step in itertools.product(*map(range, (down, across, runs, run))):
        along = run - 1 - step if matrix.serpentine and line % 2 else step
        x, y = (along, line) if in_rows else (line, along)
        x = width - 1 - x if "right" in matrix.start else x
        y = height - 1 - y if "bottom" in matrix.start else y
        column = across - 1 - column if matrix.panels_serpentine and row % 2 else column
        yield column * width + x, row * height + y


def look_at_matrix(matrix, pwm, question):
    spots = np.array(list(places(matrix)))
    red, green, blue = (spots[pwm[:, channel] > 0] for channel in range(3))
    if "Top edge" in question:
        rim = np.zeros((matrix.height, matrix.width))
        rim[-1], rim[:, -1], rim[:, 0], rim[0], rim[0, 0] = 4, 4, 2, 1, 3
        seen = (pwm > 0) @ (1, 2, 4)
        return "yes" if (rim[spots[:, 1], spots[:, 0]] == seen).all() else "no"
    if "straight" in question:
        steps = {tuple(spot) for spot in green - red[0]}
        lines = ({(x * n, y * n) for n in range(1, len(steps) + 1)} for x, y in WAYS)
        return "yes" if steps in lines else "no"
    if "green one lies" in question:
        return WAYS[tuple(green[0] - red[0])]
    if "pixels wide" in question:
        return str(matrix.width)
    nearest = min((*red, *green), key=lambda spot: np.abs(spot - blue[0]).sum())
    if "blue pixel lies" in question:
        return WAYS[tuple(blue[0] - nearest)]
    return "red" if (nearest == red[0]).all() else "green"


class Viewer:
    """Also the output, of a matrix that is wired as `real`."""

    def __init__(self, real, believed):
        self.real, self.questions = real, 0
        self.strip = virtual_strip("N0M68S40IC", real.leds)
        chip = find_chip("N0M68S40IC")
        config = StripConfig.with_defaults("a", chip, believed.leds, SpiConfig(), matrix=believed)
        self.found = MatrixSearch(config, [self], self.answer).wiring(believed)

    def write(self, data):
        self.strip.feed(data, 3_250_000)

    def answer(self, question, choices):
        self.questions += 1
        seen = look_at_matrix(self.real, self.strip.pwm, question)
        assert seen in choices and self.questions < 30
        return seen


@pytest.mark.parametrize(
    ("width", "height", "panels"),
    [
        (2, 2, (1, 1)),
        (2, 5, (1, 1)),
        (9, 6, (3, 2)),
        (7, 5, (1, 1)),
        (32, 8, (1, 1)),
        (12, 3, (3, 1)),
        (4, 6, (1, 2)),
        (8, 6, (2, 2)),
    ],
)
@pytest.mark.parametrize("is_turned", [False, True])
def test_every_wiring_is_found_in_few_answers(width, height, panels, is_turned):
    believed = MatrixConfig(*((height, width) if is_turned else (width, height)))
    for wiring in itertools.product(CORNERS, ("rows", "columns"), (False, True)):
        real = MatrixConfig(width, height, *wiring, panels)
        viewer = Viewer(real, believed)
        assert list(places(viewer.found)) == list(places(real))
        assert viewer.questions <= (8 if panels == (1, 1) and not is_turned else 15)


@pytest.mark.parametrize(
    ("width", "height", "panels"), [(8, 8, (2, 2)), (9, 6, (3, 2)), (8, 9, (2, 3)), (16, 4, (2, 2))]
)
def test_panels_in_a_snake_are_found(width, height, panels):
    for wiring in itertools.product(CORNERS, ("rows", "columns"), (False, True)):
        real = MatrixConfig(width, height, *wiring, panels, panels_serpentine=True)
        viewer = Viewer(real, MatrixConfig(width, height))
        assert list(places(viewer.found)) == list(places(real))
        assert viewer.questions <= 18


def test_a_right_config_takes_one_answer():
    real = MatrixConfig(8, 8, "top_right", "columns", True)
    assert Viewer(real, real).questions == 1


@pytest.mark.parametrize("believed", [MatrixConfig(8, 4), MatrixConfig(7, 7), MatrixConfig(8, 9)])
def test_a_wrong_number_of_leds_is_not_taken_for_a_wiring(believed):
    with pytest.raises(PixelbridgeError, match="Check its width and height"):
        Viewer(MatrixConfig(8, 8), believed)


def identify(tmp_path, shim, strips, answer, **sections):
    """Returns the status, what was said, and the first strip as it was saved."""
    path = tmp_path / "pixelbridge.yaml"
    strips = [{"id": f"strip{at}", "chip": "N0M68S40IC"} | each for at, each in enumerate(strips)]
    document = {"bridge": {"id": "a"}, "mqtt": {"host": "127.0.0.1"}, "strips": strips}
    path.write_text(yaml.safe_dump(document | sections))
    status, told = talk(shim, ["--save", "--strip=strip0", "-c", path], answer)
    return status, told, yaml.safe_load(path.read_text())["strips"][0]


def spi(bus, **keys):
    return {"type": "spi", "device": SPI_DEVICES[bus], **keys}


def last_line(told):
    return told.splitlines()[-1]


@pytest.mark.parametrize(
    ("said", "real", "order"),
    [
        ("N0M68S40IC", "SK6812-RGBW", "GRBW"),
        ("N0M68S40IC", "SK6812-RGBW", "RGBW"),
        ("WS2812B", "WS2814", "WRGB"),
        ("SK6812-RGBW", "WS2812B", "GRB"),
        ("WS2814", "WS2811", "RGB"),
    ],
)
def test_a_die_more_or_less_is_found(tmp_path, said, real, order):
    shim = SpiShim(tmp_path / "pi", bufsiz=4096)
    wire = shim.wire(real, 45, color_order=order)
    strip = {"chip": said, "length": 30, "output": "spi"}
    status, told, saved = identify(
        tmp_path, shim, [strip], lambda told: look(wire.strip, last_line(told))
    )
    assert (status, saved["chip"], saved["color_order"], saved["length"]) == (0, real, order, 45)
    assert f"{len(order)} dies" in told and not wire.strip.pwm.any()


def test_a_strip_that_misreads_either_way_keeps_its_chip(tmp_path):
    strip = {"length": 30, "output": "spi"}
    status, told, saved = identify(tmp_path, SpiShim(tmp_path / "pi"), [strip], lambda _: "o")
    assert (status, saved["chip"], "chip is the N0M68S40IC" in told) == (1, "N0M68S40IC", True)


@pytest.mark.parametrize("output", ["spi", {"type": "ws281x", "gpio": 10}])
def test_beside_a_map_only_the_order_is_asked_for(tmp_path, output):
    (tmp_path / "map.json").write_text('{"map": [5, -1, 0, 2], "width": 2}')
    shim = SpiShim(tmp_path / "pi", model=PI_4)
    wire = shim.wire("N0M68S40IC", 6, color_order="BGR")
    strip = {"map": "map.json", "output": output}
    status, told, saved = identify(
        tmp_path, shim, [strip], lambda told: look(wire.strip, last_line(told))
    )
    assert (status, told.count("): "), saved["color_order"]) == (0, 2, "BGR")


def test_a_single_column_is_not_said_to_be_wired_right(tmp_path):
    shim = SpiShim(tmp_path / "pi")
    wire = shim.wire("N0M68S40IC", 8)
    strip = {"matrix": {"width": 1, "height": 8}, "output": "spi"}
    status, told, _ = identify(
        tmp_path, shim, [strip], lambda told: look(wire.strip, last_line(told))
    )
    assert status == 0 and "The wiring was not tested" in told


def test_each_output_gets_its_length_and_skipped_leds_stay_dark(tmp_path):
    shim = SpiShim(tmp_path / "pi", bufsiz=4096)
    wires = [shim.wire("N0M68S40IC", 25), shim.wire("N0M68S40IC", 2 + 13, SPI_DEVICES[1])]

    def answer(told):
        assert not wires[1].strip.pwm[:2].any()
        return look(wires["output 2" in told].strip, last_line(told))

    strip = {"length": 40, "outputs": [spi(0, length=20), spi(1, length=20, skip=2)]}
    status, _, saved = identify(tmp_path, shim, [strip], answer)
    assert (status, saved["length"], [part["length"] for part in saved["outputs"]]) == (
        0,
        38,
        [25, 13],
    )


def test_a_snake_of_panels_is_saved(tmp_path):
    shim = SpiShim(tmp_path / "pi", bufsiz=4096)
    real = MatrixConfig(8, 8, "top_left", "columns", True, (2, 2), panels_serpentine=True)
    wire = shim.wire("N0M68S40IC", 64)

    def answer(told):
        if "first pixels" in last_line(told):
            return look(wire.strip, last_line(told))
        return look_at_matrix(real, wire.strip.pwm, last_line(told))

    strip = {"output": "spi", "matrix": {"width": 8, "height": 8}}
    status, told, saved = identify(tmp_path, shim, [strip], answer)
    assert status == 0, told
    assert saved["matrix"]["panels"] == {"across": 2, "down": 2, "serpentine": True}


@pytest.mark.parametrize(
    ("said", "real", "saved_orders"),
    [
        ((None, None), ("GRB", "RGB"), [None, None, "RGB"]),
        ((None, None), ("BGR", "BGR"), ["BGR", None, None]),
        (("RGB", "BRG"), ("RBG", "GRB"), [None, "RBG", "GRB"]),
        ((None, "BRG"), ("GRB", "BRG"), [None, None, "BRG"]),
    ],
)
def test_each_output_gets_its_colour_order_within_its_budget(tmp_path, said, real, saved_orders):
    shim = SpiShim(tmp_path / "pi", bufsiz=4096)
    wires = [shim.wire("N0M68S40IC", 20, SPI_DEVICES[at], color_order=real[at]) for at in (0, 1)]

    def answer(told):
        assert wires[1].strip.current_ma <= 16
        seen = [look(wire.strip, last_line(told)) for wire in wires]
        if "every output" in last_line(told):
            return seen[0] if seen[0] == seen[1] else "other"
        return seen[told.rfind("output 2") > told.rfind("output 1")]

    outputs = [spi(at, length=20, color_order=order) for at, order in enumerate(said)]
    outputs[1]["max_current_ma"] = 16
    status, told, saved = identify(tmp_path, shim, [{"outputs": outputs}], answer)
    assert status == 0, told
    assert [each.get("color_order") for each in (saved, *saved["outputs"])] == saved_orders
    assert ("order GRB, then BRG" in told) == (said == (None, "BRG"))


def test_a_matrix_on_two_outputs_behind_a_relay_keeps_to_its_supplys_budget(tmp_path):
    shim = SpiShim(tmp_path / "pi", bufsiz=4096)
    gpio, drawn = GpioShim(shim), []
    real = MatrixConfig(16, 8, "bottom_right", "columns", True)
    wires = [shim.wire("N0M68S40IC", n, SPI_DEVICES[bus]) for bus, n in enumerate((64, 65, 100))]

    def answer(told):
        first, second, _ = strips = [wire.strip for wire in wires]
        drawn.append(sum(strip.current_ma for strip in strips))
        if "first pixels" in last_line(told):
            return look(first, last_line(told))
        return look_at_matrix(real, np.vstack((first.pwm, second.pwm[:0:-1])), last_line(told))

    outputs = [spi(0, length=64), spi(1, length=64, skip=1, reverse=True)]
    wall = {"supply": "main", "outputs": outputs, "matrix": {"width": 8, "height": 16}}
    other = {"supply": "main", "length": 100, "output": spi(2)}
    supply = {"id": "main", "max_current_ma": 150, "relay": {"gpio": 17, "on_delay": 0.5}}
    status, told, saved = identify(tmp_path, shim, [wall, other], answer, supplies=[supply])
    assert status == 0, told
    assert MatrixConfig(**saved["matrix"]) == real
    assert 229 * 0.6 + 5 < max(drawn) <= 150
    assert len(shim.writes(SPI_DEVICES[2])) == 1
    assert gpio.levels(17) == [HIGH, LOW, RELEASED]
    closed, opened, _ = (change.time for change in gpio.changes(17))
    times = [write.started for bus in (SPI0, *SPI_DEVICES[1:3]) for write in shim.writes(bus)]
    assert closed + 0.5 <= min(times) and max(times) < opened
