"""The scenes that the demo plays, as MQTT commands."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from pixelbridge.demo.stage import LENGTH, LIGHT_IDS, SCREEN_ID, STRIP_IDS

Payload: TypeAlias = Mapping[str, object]


@dataclass(frozen=True, slots=True)
class Act:
    caption: str
    seconds: float
    commands: Mapping[str, Payload]


Scene = Act


def _effect(name: str, palette: str = "default", **more: object) -> Payload:
    return {"state": "ON", "effect": name, "palette": palette, "transition": 1, **more}


def _color(red: int, green: int, blue: int, seconds: float) -> Payload:
    return {"effect": "off", "color": {"r": red, "g": green, "b": blue}, "transition": seconds}


def _to_strips(command: Payload) -> dict[str, Payload]:
    return dict.fromkeys(STRIP_IDS, command)


_LIT = LENGTH * 2 // 5
_EMBERS = [[255, 40 + 150 * pixel // _LIT, 10] for pixel in range(_LIT)]
_GREETING = "Pixelbridge: 21.5 °C"
_DOORBELL = {"duration": 3, "text": "Door!", "color": {"r": 0, "g": 200, "b": 255}}
_FADE_OUT = {"state": "OFF", "transition": 3}

SCENES = (
    Act(
        "Five chips, each with an effect of its own, and text on a matrix",
        7,
        {
            "cove": _effect("aurora"),
            "stairs": _effect("comet", "neon"),
            "porch": _effect("fire"),
            "shelf": _effect("rainbow"),
            "desk": _effect("waves"),
            SCREEN_ID: {"state": "ON", "text": _GREETING, "palette": "rainbow"},
        },
    ),
    Act(
        "The dark end of the shelf falls asleep, and its current drops",
        7,
        {
            "cove": _effect("plasma", "sunset"),
            "stairs": _effect("twinkle", "ice"),
            "porch": _effect("rainbow"),
            "shelf": {"pixels": _EMBERS, "transition": 1},
            "desk": _effect("meteor", "candy"),
            SCREEN_ID: _effect("seascape"),
        },
    ),
    Act(
        "One command each, and the bridge fades to a plain colour",
        4,
        {
            "cove": _color(255, 40, 90, 3),
            "stairs": _color(255, 140, 0, 3),
            "porch": _color(40, 230, 110, 3),
            "shelf": _color(0, 160, 255, 3),
            "desk": _color(150, 70, 255, 3),
            SCREEN_ID: _effect("clock", color={"r": 255, "g": 170, "b": 40}),
        },
    ),
    Act(
        "White, at the recommended gain, and a notification over the clock",
        4,
        _to_strips(_color(255, 255, 255, 1)) | {SCREEN_ID: {"notify": _DOORBELL}},
    ),
    Act(
        "The same white, tinted and dimmed by the chips' own current gain",
        5,
        {
            "cove": {"current_gain": {"r": 24, "g": 9, "b": 1}},
            "shelf": {"current_gain": {"r": 1, "g": 7, "b": 15}},
            "desk": {"current_gain": 2},
        },
    ),
    Act(
        "Gain restored, and any effect takes any palette",
        8,
        {
            "cove": _effect("lava", current_gain=24),
            "stairs": _effect("bouncing_balls", "rainbow"),
            "porch": _effect("ripple", "ocean"),
            "shelf": _effect("gradient", "berry", current_gain=15),
            "desk": _effect("fireworks", current_gain=9),
            SCREEN_ID: _effect("kaleidoscope"),
        },
    ),
    Act("A slow fade to off", 3, dict.fromkeys(LIGHT_IDS, _FADE_OUT)),
    Act(
        "Dark chips still draw current. The shelf sleeps, and draws next to none",
        4,
        {"shelf": {"sleep_mode": True}},
    ),
)


class Show:
    """Goes round the scenes for ever."""

    def __init__(self, play: Callable[[str, Payload], None]) -> None:
        self._play = play
        self._scenes = itertools.cycle(SCENES)
        self._caption = ""
        self._next_at = 0.0

    def advance(self, elapsed: float) -> str:
        """Starts the next scene if it is due, and returns the caption of the one that plays."""
        if elapsed >= self._next_at:
            scene = next(self._scenes)
            self._caption, self._next_at = scene.caption, elapsed + scene.seconds
            for light_id, command in scene.commands.items():
                self._play(light_id, command)
        return self._caption
