"""The local time, as large as it fits."""

from time import localtime
from typing import Unpack

from pixelbridge.render.screens.banner import Banner
from pixelbridge.render.screens.placing import EARLY
from pixelbridge.render.screens.text import TextShow
from pixelbridge.render.stepping import _Moment
from pixelbridge.screens._small_digits import _SmallDigits

_FULL_DAY_FROM = 128
"""The intensity from which the hours count to 24."""


class ClockShow(TextShow):
    def holds_for(self, **moment: Unpack[_Moment]) -> float:
        next_minute = ((moment["time"] + EARLY) // 60 + 1) * 60 - moment["time"]
        return min(next_minute, super().holds_for(**moment))

    def _wording(self, moment: _Moment) -> str:
        now, is_full_day = localtime(moment["time"] + EARLY), moment["intensity"] >= _FULL_DAY_FROM
        hour = f"{now.tm_hour:02}" if is_full_day else now.tm_hour % 12 or 12
        return f"{hour}:{now.tm_min:02}"

    def _lay_out(self, wording: str, width: int, height: int) -> Banner:
        """The widest time decides, so that the layout is the same all day."""
        ways = (lambda time: [time]), (lambda time: time.split(":"))
        narrow = (*ways, lambda time: [time.replace(":", " ")])
        for font, choices in ((self._font, ways), (_SmallDigits(), narrow)):
            fitting = [
                (widest.scale, way)
                for way in choices
                if (widest := Banner.standing(font, way("00:00"), width, height))
                and len(widest.raster) <= height
            ]
            if fitting:
                scale, way = max(fitting, key=lambda fit: fit[0])
                if banner := Banner.standing(font, way(wording), width, height, scale):
                    return banner
        return Banner.scrolling(self._font, wording, width, height)
