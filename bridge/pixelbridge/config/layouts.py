"""The schema of a strip's outputs and shape, and how many LEDs those come to."""

from dataclasses import MISSING, fields
from itertools import permutations
from typing import Any

import voluptuous as vol

from pixelbridge.config import values
from pixelbridge.config.arrangement import MAX_CELLS, MapFile, MatrixConfig
from pixelbridge.config.mistakes import raise_any
from pixelbridge.config.model import (
    MAX_PIXELS,
    OutputPart,
)
from pixelbridge.config.output_kinds import OUTPUT_KINDS, OutputConfig
from pixelbridge.config.output_kinds import ws281x_pin as ws281x_pin
from pixelbridge.config.paths import Paths
from pixelbridge.config.shapes import one_of, section, sequence
from pixelbridge.config.values import Validator
from pixelbridge.config.wled_files import read_gaps, read_map

MAX_OUTPUTS = 16
CORNERS = ("top_left", "top_right", "bottom_left", "bottom_right")
MATRIX_KEYS = dict.fromkeys(("width", "height", "serpentine", "panels", "gaps"), "under matrix")

_STRIP_KEYS = dict.fromkeys(("map", "skip", "offset", "segments"), "beside matrix, under the strip")
_side = values.whole(1, MAX_CELLS)
_skip = values.whole(0, 1000)


def _color_order(value: object) -> str:
    dies = "RGBW" if "w" in str(value).lower() else "RGB"
    return values.choice(*("".join(order) for order in permutations(dies)))(value)


_OUTPUT_OR_STRIP_KEYS: dict[str, Validator] = {
    "color_order": _color_order,
    "max_current_ma": values.or_never(values.number(0.1, 1_000_000, "milliamps")),
}


def layout_keys(paths: Paths) -> dict[str, Validator]:
    kinds: dict[str, tuple[Any, dict[str, Validator]]] = {
        name: (_output_of(kind), kind.validators(paths)) for name, kind in OUTPUT_KINDS.items()
    }
    share: dict[str, Validator] = {"length": _side, "skip": _skip, "reverse": values.boolean}
    share |= _OUTPUT_OR_STRIP_KEYS
    parts = {kind: (_part_of(build), keys | share) for kind, (build, keys) in kinds.items()}
    return {
        "output": one_of("type", kinds, dict.fromkeys(share, "beside output, under the strip")),
        "outputs": sequence(one_of("type", parts), "outputs", 1, MAX_OUTPUTS),
        "skip": _skip,
        "reverse": values.boolean,
        "offset": values.whole(0, MAX_CELLS),
        "mirror": values.boolean,
        "matrix": lambda value: _matrix(value, paths),
        "map": lambda value: read_map(paths.path(value)),
        **_OUTPUT_OR_STRIP_KEYS,
    }


def settle_layout(settings: dict[str, Any]) -> None:
    """Fills in `output` and `length` where other keys give them. Raises vol.Invalid."""
    is_grid = "matrix" in settings or ("map" in settings and settings["map"].size)
    kind, most = ("matrix", MAX_CELLS) if is_grid else ("line", MAX_PIXELS)
    if settings.get("mirror") and ("matrix" in settings or "map" in settings):
        raise vol.Invalid("mirror is for a line with no matrix or map. Remove it.", ["mirror"])
    if "outputs" in settings:
        _settle_outputs(settings)
    if "matrix" in settings or "map" in settings:
        _settle_shape(settings, kind, most)
    length, offset = settings["length"], settings.get("offset", 0)
    if length > most:
        raise vol.Invalid(
            f"That makes {length} LEDs, and a {kind} has at most {most}.",
            ["outputs" if "outputs" in settings else "length"],
        )
    if offset > (highest := length - (not settings.get("reverse"))):
        raise vol.Invalid(f"With {length} LEDs, this must be from 0 to {highest}.", ["offset"])


def _output_of(kind: type[OutputConfig]) -> Any:
    def output(**keys: Any) -> OutputConfig:
        raise_any(
            vol.Invalid(f"type: {kind.type} needs this key. Add it.", [field.name])
            for field in fields(kind)
            if field.default is MISSING and field.name not in keys
        )
        return kind(**keys)

    return output


def _part_of(build: Any) -> Any:
    def part(length: int = 0, skip: int = 0, reverse: bool = False, **keys: Any) -> OutputPart:
        own = {key: keys.pop(key, None) for key in _OUTPUT_OR_STRIP_KEYS}
        if not length:
            raise vol.Invalid("Each of several outputs needs its length. Add it.", ["length"])
        return OutputPart(build(**keys), length, skip, reverse, **own)

    return part


def _matrix(value: object, paths: Paths) -> MatrixConfig:
    settings = section(
        {
            "width": _side,
            "height": _side,
            "start": values.choice(*CORNERS),
            "direction": values.choice("rows", "columns"),
            "serpentine": values.boolean,
            "panels": section({"across": _side, "down": _side, "serpentine": values.boolean}),
            "gaps": lambda value: read_gaps(paths.path(value)),
        },
        required=("width", "height"),
        elsewhere=_STRIP_KEYS,
    )(value)
    panels = settings.pop("panels", {})
    across, down = panels.get("across", 1), panels.get("down", 1)
    snakes = panels.get("serpentine", False)
    matrix = MatrixConfig(**settings, panels=(across, down), panels_serpentine=snakes)
    cells = matrix.width * matrix.height
    size = f"{matrix.width} by {matrix.height}"
    if cells > MAX_CELLS:
        raise vol.Invalid(f"{size} is {cells:,} cells, and the most is {MAX_CELLS:,}.")
    if matrix.width % across or matrix.height % down:
        raise vol.Invalid(
            f"{size} does not divide into {across} by {down} equal panels. "
            "Give width and height for all panels together.",
            ["panels"],
        )
    if matrix.gaps and len(matrix.gaps.cells) < cells:
        raise vol.Invalid(
            f"{matrix.gaps.path} has {len(matrix.gaps.cells)} cells, and {size} needs {cells}. "
            "Give the size that it was drawn for.",
            ["gaps"],
        )
    if matrix.gaps and not matrix.leds:
        raise vol.Invalid(f"{matrix.gaps.path} has no LED. Mark each with a 1.", ["gaps"])
    return matrix


def _settle_outputs(settings: dict[str, Any]) -> None:
    if "output" in settings:
        raise vol.Invalid("Give output or outputs, not both.", ["output"])
    if settings.get("skip"):
        raise vol.Invalid("Give skip in each of the outputs that needs it.", ["skip"])
    settings["output"] = settings["outputs"][0].output
    total = sum(part.length for part in settings["outputs"])
    if settings.setdefault("length", total) != total:
        raise vol.Invalid(f"The outputs have {total} LEDs together. Remove this key.", ["length"])


def _settle_shape(settings: dict[str, Any], kind: str, most: int) -> None:
    matrix: MatrixConfig | None = settings.get("matrix")
    led_map: MapFile | None = settings.get("map")
    if led_map is not None:
        highest = max(led_map.leds)
        if highest >= most and "length" not in settings:
            raise vol.Invalid(
                f"{led_map.path} names LED {highest}, and a {kind} has at most {most}. "
                "If that stands for no LED, write -1, or give the strip's length.",
                ["map"],
            )
        if matrix is not None and matrix.gaps:
            raise vol.Invalid("A map says where the gaps are. Remove one.", ["matrix", "gaps"])
        width, height = led_map.size or ((matrix.width, matrix.height) if matrix else (0, 0))
        # A short map goes on as the identity.
        named = width * height if width * height > len(led_map.leds) else 1
        settings.setdefault("length", max(named, highest + 1))
    elif matrix is not None and settings.setdefault("length", matrix.leds) != matrix.leds:
        gaps = f" with {matrix.gaps.path}" if matrix.gaps else ""
        key, has = (
            ("outputs", "the outputs have") if "outputs" in settings else ("length", "length is")
        )
        raise vol.Invalid(
            f"{matrix.width} by {matrix.height}{gaps} is {matrix.leds} LEDs, and {has} "
            f"{settings['length']}. Make them agree; skipped LEDs do not count.",
            [key],
        )
