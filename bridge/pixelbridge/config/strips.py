"""The schema of one strip, and whether its settings suit its chip and output."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import permutations
from typing import Any

import voluptuous as vol

from pixelbridge.chips import Chip
from pixelbridge.config import values
from pixelbridge.config.arrangement import MAX_CELLS
from pixelbridge.config.layouts import MATRIX_KEYS, layout_keys, settle_layout
from pixelbridge.config.mistakes import raise_any
from pixelbridge.config.model import (
    MAX_PIXELS,
    MAX_TRANSITION_SECONDS,
    OutputPart,
    StripConfig,
)
from pixelbridge.config.output_kinds import ws281x_pin as ws281x_pin
from pixelbridge.config.paths import Paths
from pixelbridge.config.segments import segment_mistakes, segment_of, segments_schema
from pixelbridge.config.shapes import channels, section
from pixelbridge.config.streams import stream_mistakes, stream_schema
from pixelbridge.config.values import Validator

COLOR_ORDERS = tuple("".join(order) for order in permutations("RGB"))

_DAY_SECONDS = 86_400


def strip_schema(paths: Paths) -> Validator:
    keys: dict[str, Validator] = {
        "id": values.identifier,
        "chip": values.chip,
        "length": values.whole(1, MAX_PIXELS),
        **layout_keys(paths),
        "name": values.name,
        "gamma": values.number(0.5, 5),
        "white_balance": channels(values.number(0.05, 1)),
        "dimming": values.choice("pwm", "hybrid"),
        "dither": values.boolean,
        "current_gain": channels(values.whole(0, 255)),
        "allow_high_gain": values.boolean,
        "max_fps": values.number(1, 1000),
        "auto_sleep": values.or_never(values.number(0.01, _DAY_SECONDS, "seconds")),
        "refresh_interval": values.or_never(values.number(0.1, _DAY_SECONDS, "seconds")),
        "default_transition": values.number(0, MAX_TRANSITION_SECONDS, "seconds"),
        "restore": values.choice("last", "off", "on"),
        "on_stop": values.choice("keep", "off"),
        "check_bus": values.boolean,
        "realtime": stream_schema,
        "segments": segments_schema,
        "span_segments": values.boolean,
        "font": paths.readable_file,
        "supply": values.identifier,
        "die_ma": values.number(0.1, 1000, "milliamps"),
        "white_ma": values.number(0.1, 1000, "milliamps"),
        "volts": values.number(3, 48, "volts"),
        "white_kelvin": values.whole(2000, 10_000),
    }

    def validate(value: object) -> StripConfig:
        given = (
            {key for key in value if value[key] is not None} if isinstance(value, dict) else set()
        )
        required = ["id", "chip"]
        required += ["length"] if given.isdisjoint({"outputs", "matrix", "map"}) else []
        required += ["output"] if "outputs" not in given else []
        longer = {"length": values.whole(1, MAX_CELLS)} if given & {"matrix", "map"} else {}
        return _strip(section(keys | longer, tuple(required), MATRIX_KEYS)(value))

    return validate


def _strip(settings: dict[str, Any]) -> StripConfig:
    chip: Chip = settings["chip"]
    for key, default in (("current_gain", chip.gain and chip.gain.ceiling), ("white_balance", 1.0)):
        if key in settings:
            settings[key] = tuple(settings[key].get(channel, default) for channel in "rgb")
    settle_layout(settings)
    segments = settings.pop("segments", ())
    strip = StripConfig.with_defaults(**settings)
    checks = (_outputs, _colors, _gain, _power, stream_mistakes)
    mistakes = [mistake for check in checks for mistake in check(strip)]
    raise_any([*mistakes, *segment_mistakes(strip, segments)])
    return replace(strip, segments=tuple(segment_of(strip, keys) for keys in segments))


def output_places(strip: StripConfig) -> list[list[Hashable]]:
    """Where each of the strip's wires is set, below the strip."""
    return [["outputs", index] for index in range(len(strip.outputs))] or [["output"]]


def _outputs(strip: StripConfig) -> Iterator[vol.Invalid]:
    for place, wire in zip(output_places(strip), strip.wire_configs, strict=True):
        for key, why in wire.output.mistakes_with(strip.chip):
            yield vol.Invalid(why, [*place, key])


def _strip_and_parts(
    strip: StripConfig,
) -> Iterator[tuple[list[Hashable], StripConfig | OutputPart]]:
    yield [], strip
    yield from zip(output_places(strip), strip.outputs, strict=False)


def _colors(strip: StripConfig) -> Iterator[vol.Invalid]:
    chip = strip.chip
    for place, owner in _strip_and_parts(strip):
        if owner.color_order and len(owner.color_order) != chip.channels:
            yield vol.Invalid(
                f"The {chip.part} has {chip.channels} dies, so its order has {chip.channels} "
                f"letters, such as {chip.color_order}. Fix the order, or name "
                + ("an RGBW chip, such as SK6812-RGBW." if chip.channels == 3 else "an RGB chip."),
                [*place, "color_order"],
            )
    for key in ("white_kelvin", "white_ma"):
        if getattr(strip, key) and chip.channels == 3:
            yield vol.Invalid(f"The {chip.part} has no white die. Remove this key.", [key])
    if strip.font and not strip.is_grid:
        yield vol.Invalid("Only a matrix shows text. Remove this key.", ["font"])


def _lack(strip: StripConfig, feature: str, chip_has_it: bool) -> str:
    if chip_has_it:
        why = f"The {strip._plain_kind} output cannot carry {feature}."
        return f"{why} Use type: spi, or remove this key."
    return f"The {strip.chip.part} has no {feature}. Remove this key."


def _gain(strip: StripConfig) -> Iterator[vol.Invalid]:
    gain, levels, part = strip.gain, strip.current_gain, strip.chip.part
    if gain is None or levels is None:
        lack = _lack(strip, "current gain", strip.chip.gain is not None)
        if levels is not None:
            yield vol.Invalid(lack, ["current_gain"])
        if strip.dimming == "hybrid":
            yield vol.Invalid(f"hybrid dimming works through the gain. {lack}", ["dimming"])
    elif max(levels) > gain.highest:
        yield vol.Invalid(
            f"The {part} has gain levels from 0 to {gain.highest}, not {max(levels)}.",
            ["current_gain"],
        )
    elif max(levels) > gain.ceiling and not strip.allow_high_gain:
        yield vol.Invalid(
            f"{max(levels)} is above {gain.ceiling}, the thermal ceiling of the {part}. "
            "Lower it, or cool the strip and set allow_high_gain: true.",
            ["current_gain"],
        )
    elif len(set(levels)) > 1 and not gain.per_channel:
        yield vol.Invalid(
            f"The {part} has one level for all channels. Give a single number.", ["current_gain"]
        )


def _power(strip: StripConfig) -> Iterator[vol.Invalid]:
    if strip.auto_sleep is not None and not strip.can_sleep:
        yield vol.Invalid(_lack(strip, "sleep mode", strip.chip.can_sleep), ["auto_sleep"])
    for place, owner in _strip_and_parts(strip):
        idle_ma = strip.chip.idle_ma * (owner.length + owner.skip) if place else strip.idle_ma
        if owner.max_current_ma is not None and owner.max_current_ma < idle_ma:
            yield vol.Invalid(
                f"{owner.max_current_ma:g} mA is below the idle current: these {owner.length} "
                f"pixels draw {idle_ma:g} mA when dark. Raise it, and mind that 1 A is 1000 mA.",
                [*place, "max_current_ma"],
            )
