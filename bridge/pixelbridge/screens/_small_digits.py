"""The font of a clock that is too small for any other."""

import numpy as np

from pixelbridge.screens.lettering import Font, Raster, enlarged

_SMALL_DIGITS = (
    "### .#. ### ### #.# ### ### ### ### ###",
    "#.# ##. ..# ..# #.# #.. #.. ..# #.# #.#",
    "#.# .#. ### .## ### ### ### ..# ### ###",
    "#.# .#. #.. ..# ..# ..# #.# ..# #.# ..#",
    "### ### ### ### ..# ### ### ..# ### ###",
)
_SMALL_COLON = ".#.#."


class _SmallDigits(Font):
    """Three by five. A space is a second dark column."""

    def draw(self, line: str, rows: int, scale: int) -> Raster:
        glyphs = (
            dict(zip("0123456789: ", (*digits.split(), colon, ""), strict=True))
            for digits, colon in zip(_SMALL_DIGITS, _SMALL_COLON, strict=True)
        )
        drawn = [".".join(row[character] for character in line) for row in glyphs]
        return enlarged(np.array([[pixel == "#" for pixel in row] for row in drawn]), scale)
