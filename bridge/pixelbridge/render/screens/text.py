"""Text, which stands if it fits and scrolls if not."""

from collections.abc import Hashable
from typing import Unpack

from pixelbridge.frames import Frame, Rgb
from pixelbridge.render.palettes import Palette
from pixelbridge.render.screens.banner import Banner
from pixelbridge.render.stepping import Stepping, _Moment
from pixelbridge.screens.lettering import Font, lines_of


class TextShow(Stepping):
    """Keeps only the last layout, since a show runs on one light."""

    def __init__(self, font: Font, text: str = "") -> None:
        self._font = font
        self._text = text
        self._last: tuple[Hashable, Banner] | None = None

    def render(self, *, color: Rgb, palette: Palette, **moment: Unpack[_Moment]) -> Frame:
        return self._banner(moment).render(moment["elapsed"], moment["speed"], palette)

    def holds_for(self, **moment: Unpack[_Moment]) -> float:
        return self._banner(moment).holds_for(moment["elapsed"], moment["speed"])

    def reading_time(self, *, length: int, height: int, speed: int) -> float:
        start = _Moment(length=length, height=height, time=0, elapsed=0, speed=speed, intensity=255)
        return self._banner(start).reading_time(speed)

    def _banner(self, moment: _Moment) -> Banner:
        height, last = moment["height"], self._last
        key = self._wording(moment), moment["length"] // height, height
        if last is None or last[0] != key:
            last = self._last = key, self._lay_out(*key)
        return last[1]

    def _wording(self, moment: _Moment) -> str:
        return self._text

    def _lay_out(self, wording: str, width: int, height: int) -> Banner:
        lines = lines_of(wording) or [""]
        joined = " ".join(lines)
        return (
            Banner.standing(self._font, lines, width, height)
            or Banner.standing(self._font, [joined], width, height)
            or Banner.scrolling(self._font, joined, width, height)
        )


BannerShow = TextShow
