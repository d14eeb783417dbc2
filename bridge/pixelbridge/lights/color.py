"""The other ways to name a colour, as sRGB at full brightness."""

import colorsys

from pixelbridge.frames import Rgb

MIN_KELVIN = 1000
MAX_KELVIN = 10_000
_KELVIN_GAMMA = 2.2
"""What turns the colour of a temperature into light, whatever the strip's own gamma is."""

_XYZ_TO_LINEAR_SRGB = (
    (3.2406, -1.5372, -0.4986),
    (-0.9689, 1.8758, 0.0415),
    (0.0557, -0.2040, 1.0570),
)


def hs_to_rgb(hue: float, saturation: float) -> Rgb:
    """Hue in degrees, saturation in percent."""
    red, green, blue = colorsys.hsv_to_rgb(hue / 360 % 1, saturation / 100, 1)
    return round(red * 255), round(green * 255), round(blue * 255)


def xy_to_rgb(x: float, y: float) -> Rgb:
    """A CIE 1931 chromaticity. One outside of sRGB is clipped to it."""
    z = max(1 - x - y, 0)
    linear = [max(a * x + b * y + c * z, 0) for a, b, c in _XYZ_TO_LINEAR_SRGB]
    red, green, blue = (_encode(channel / max(linear)) for channel in linear)
    return red, green, blue


def kelvin_to_rgb(kelvin: float) -> Rgb:
    """A black body's colour, by Krystek's fit of the Planckian locus in CIE 1960."""
    u = (0.860117757 + 1.54118254e-4 * kelvin + 1.28641212e-7 * kelvin**2) / (
        1 + 8.42420235e-4 * kelvin + 7.08145163e-7 * kelvin**2
    )
    v = (0.317398726 + 4.22806245e-5 * kelvin + 4.20481691e-8 * kelvin**2) / (
        1 - 2.89741816e-5 * kelvin + 1.61456053e-7 * kelvin**2
    )
    scale = 2 * u - 8 * v + 4
    return xy_to_rgb(3 * u / scale, 2 * v / scale)


def _encode(linear: float) -> int:
    encoded = 12.92 * linear if linear <= 0.0031308 else 1.055 * linear ** (1 / 2.4) - 0.055
    return round(float(encoded) * 255)
