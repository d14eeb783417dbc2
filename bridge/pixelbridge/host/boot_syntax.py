"""How the Pi's firmware reads config.txt."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from pixelbridge.host.boards import Board

_MODEL_SECTION = re.compile(r"(pi|cm)\d\w*\+?")
_EXPRESSION = re.compile(r"(boot_(?:arg1|count|partition)|partition)(?:&(\w+))?(?:([=<>])(\w+))?")


class Sections:
    """Follows the headings. Each replaces the last of its kind, and [all] ends them all."""

    def __init__(
        self,
        board: Board,
        revision: str | None,
        serial: str | None,
        boot_variables: Mapping[str, int] | None = None,
    ) -> None:
        self._board = board
        self._variables = boot_variables or {}
        self._revision = whole_number(f"0x{revision}")
        self._serial = whole_number(f"0x{serial}")
        self._fits: dict[str, bool | None] = {}

    @property
    def apply(self) -> bool:
        return all(self._fits.values())

    @property
    def may_apply(self) -> bool:
        return False not in self._fits.values()

    def enter(self, heading: str) -> None:
        kind, _, value = heading.partition("=")
        if heading == "all":
            self._fits.clear()
        elif _MODEL_SECTION.fullmatch(heading):
            self._fits["model"] = heading in self._board.sections
        elif kind == "board-type" and self._revision is not None:
            self._fits[kind] = whole_number(value) == self._revision >> 4 & 0xFF
        elif heading.startswith("0x") and self._serial is not None:
            self._fits["serial"] = whole_number(heading) == self._serial & 0xFFFFFFFF
        elif expression := _EXPRESSION.fullmatch(heading):
            self._fits["expression"] = _holds(self._variables.get(expression[1]), expression)
        elif heading == "tryboot":
            self._fits[heading] = bool(self._variables.get(heading))
        elif heading == "none":
            self._fits[heading] = False
        else:
            # A monitor or a pin, which cannot be judged from here.
            self._fits["other"] = None


def _holds(value: int | None, expression: re.Match[str]) -> bool | None:
    _, mask_text, sign, number_text = expression.groups()
    mask, number = whole_number(mask_text or "0xffffffff"), whole_number(number_text or "0")
    if value is None or mask is None or number is None:
        return None
    value &= mask
    return {"=": value == number, "<": value < number}.get(sign, value > number)


@dataclass(slots=True)
class Overlay:
    name: str
    """Empty for the base tree."""
    parameters: dict[str, str] = field(default_factory=dict)


def overlays(lines: Sequence[str]) -> Iterator[Overlay]:
    """Each with the parameters of its own line, and of the `dtparam` lines that follow it."""
    overlay = Overlay("")
    for line in lines:
        key, _, settings = line.partition("=")
        if key == "dtoverlay":
            yield overlay
            name, settings, *_ = *re.split("[,:]", settings, maxsplit=1), ""
            overlay = Overlay(name)
        if key in ("dtoverlay", "dtparam"):
            for setting in filter(None, settings.split(",")):
                name, _, value = setting.strip().partition("=")
                overlay.parameters[name] = value
    yield overlay


def base_parameters(lines: Sequence[str]) -> dict[str, str]:
    return {
        name: value
        for overlay in overlays(lines)
        for name, value in overlay.parameters.items()
        if not (name == "audio" and _has_audio(overlay))
    }


def audio_is_overlays(lines: Sequence[str]) -> bool:
    """Whether one more `dtparam=audio` would set the last overlay's, and not the board's."""
    *_, last = overlays(lines)
    return _has_audio(last)


def _has_audio(overlay: Overlay) -> bool:
    return overlay.name.startswith("vc4-kms-v3d")


def _moves_bluetooth(lines: Sequence[str]) -> bool:
    """Whether an overlay gives the full UART to the header."""
    return any(overlay.name.endswith(("disable-bt", "miniuart-bt")) for overlay in overlays(lines))


def kernel_words(cmdline: bytes) -> list[re.Match[bytes]]:
    """The firmware reads only the first line, and the kernel only up to a word of two dashes."""
    words = re.finditer(rb'(?:"[^"]*"?|[^\s"])+', re.split(rb"[\r\n]", cmdline)[0])
    return list(takewhile(lambda word: word[0] != b"--", words))


def is_on(value: str | None) -> bool:
    return value in ("", "on", "true", "yes", "y", "1", "okay")


def whole_number(text: str | None) -> int | None:
    if text is None or not re.fullmatch(r"[0-9]{1,10}|0x[0-9a-fA-F]{1,16}", text):
        return None
    return int(text, 16 if text.startswith("0x") else 10)
