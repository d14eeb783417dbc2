"""The shape of each message from a bridge. Keys that an older bridge lacks are optional."""

from collections.abc import Callable
from typing import Any

import probatio

ID_PATTERN = r"[a-z0-9_-]+\Z"


def _object(fields: dict[Any, Any]) -> probatio.Schema:
    return probatio.Schema(fields, required=True, extra=probatio.REMOVE_EXTRA)


def _number(*kinds: type, low: int = 0, high: int = 2**31) -> Callable[[Any], Any]:
    def check(value: Any) -> Any:
        # By type, since isinstance takes a boolean for an int.
        if type(value) not in kinds or not low <= value <= high:
            raise probatio.Invalid(f"expected a number from {low} to {high}")
        return value

    return check


_ID = probatio.All(str, probatio.Match(ID_PATTERN))
_BASE64 = probatio.All(
    str, probatio.Match(r"(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?\Z")
)
_BYTE = _number(int, high=255)
_COUNT = _number(int)
_POSITIVE = _number(int, low=1)
_AMOUNT = _number(int, float)
_RGB = _object({"r": _BYTE, "g": _BYTE, "b": _BYTE})
_COLOR = _RGB.extend({probatio.Optional("w"): _BYTE})
_GAIN_RANGE = probatio.Maybe(_object({"min": _BYTE, "max": _BYTE, "per_channel": bool}))

VERSIONED = _object({"protocol": _COUNT})
IDENTITY = VERSIONED.extend({"id": _ID, "name": str, "versions": _object({"pixelbridge": str})})
_LIGHT = _object(
    {
        "id": _ID,
        "name": str,
        "strip": probatio.Maybe(_ID),
        "start": _COUNT,
        "length": _POSITIVE,
        "reverse": bool,
        "chip": _object({"maker": str, "part": str, "ic": probatio.Maybe(str)}),
        "output": str,
        "current_gain": _GAIN_RANGE,
        "sleep_mode": bool,
        "color_temp_kelvin": _object({"min": _POSITIVE, "max": _POSITIVE}),
        "effects": [str],
        "palettes": [str],
        "max_current_ma": probatio.Maybe(_AMOUNT),
        "realtime": probatio.Maybe(str),
        probatio.Optional("width"): probatio.Maybe(_POSITIVE),
        probatio.Optional("height"): probatio.Maybe(_POSITIVE),
        probatio.Optional("x"): probatio.Maybe(_COUNT),
        probatio.Optional("y"): probatio.Maybe(_COUNT),
        probatio.Optional("holes"): probatio.Maybe(_BASE64),
        probatio.Optional("segment_gain", default=None): _GAIN_RANGE,
        probatio.Optional("white_kelvin", default=None): probatio.Maybe(_POSITIVE),
        probatio.Optional("gamma", default=2.2): probatio.All(_AMOUNT, probatio.Range(0.1, 10)),
        probatio.Optional("supply", default=None): probatio.Maybe(_ID),
        probatio.Optional("transition_styles", default=list): [str],
    }
)
_SUPPLY = _object(
    {"id": _ID, "name": str, "max_current_ma": probatio.Maybe(_AMOUNT), "relay": bool}
)
INFO = IDENTITY.extend(
    {
        "board": probatio.Maybe(str),
        "lights": [_LIGHT],
        probatio.Optional("instance", default=None): probatio.Maybe(str),
        probatio.Optional("command_keys", default=list): [str],
        probatio.Optional("supplies", default=list): [_SUPPLY],
    }
)
_LOOK = _object(
    {
        "state": probatio.In(("ON", "OFF")),
        "brightness": _BYTE,
        probatio.Optional("color", default=lambda: dict.fromkeys("rgb", 255)): _COLOR,
        probatio.Optional("color_temp_kelvin", default=None): probatio.Maybe(_POSITIVE),
        "effect": str,
        "palette": str,
        "speed": _BYTE,
        "intensity": _BYTE,
        "painted": bool,
        probatio.Optional("spans", default=None): probatio.Maybe(bool),
        probatio.Optional("current_gain", default=None): probatio.Maybe(_RGB),
        probatio.Optional("transition_style", default=None): probatio.Maybe(str),
        probatio.Optional("text", default=None): probatio.Maybe(str),
    }
)
STATE = _LOOK.extend(
    {
        probatio.Required("color"): _COLOR,
        probatio.Required("current_gain"): probatio.Maybe(_RGB),
        "sleep_mode": probatio.Maybe(bool),
        "realtime": bool,
        probatio.Optional("uses_color"): bool,
        probatio.Optional("uses_speed", default=True): bool,
        probatio.Optional("allow_realtime", default=None): probatio.Maybe(bool),
        probatio.Optional("receiving", default=False): bool,
        probatio.Optional("segments", default=dict): _object({probatio.Optional(str): _LOOK}),
    }
)
_STRIP_TELEMETRY = _object(
    {
        "current_ma": _AMOUNT,
        "power_w": _AMOUNT,
        "fps": _AMOUNT,
        "limited": bool,
        "limit_percent": _number(int, float, high=100),
        "fault": probatio.Maybe(str),
        probatio.Optional("fault_kind"): probatio.Maybe(str),
    }
)
_SUPPLY_TELEMETRY = _object(
    {
        "current_ma": _AMOUNT,
        "power_w": _AMOUNT,
        "limited": bool,
        "relay": probatio.Maybe(bool),
        "fault": probatio.Maybe(str),
    }
)
TELEMETRY = _object(
    {
        "strips": _object({probatio.Optional(str): _STRIP_TELEMETRY}),
        probatio.Optional("supplies", default=dict): _object(
            {probatio.Optional(str): _SUPPLY_TELEMETRY}
        ),
    }
)
REPLY = _object({"request_id": str, "error": probatio.Maybe(str)})
PREVIEW = _object(
    {
        "length": _POSITIVE,
        "rgb": probatio.All(str, probatio.Match(r"(?:[0-9a-fA-F]{6}){1,4096}\Z")),
        probatio.Optional("width"): _POSITIVE,
        probatio.Optional("height"): _POSITIVE,
        probatio.Optional("limited"): bool,
        "current_ma": _AMOUNT,
    }
)
