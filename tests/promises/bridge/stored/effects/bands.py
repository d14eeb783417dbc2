"""A user's effect, as the manual of version 0.2.0 has them written."""

from pixelbridge.render.effects.kit import effect, shade, swell


@effect("Bands drift.", speed="How fast they drift", intensity="How many", palette="ocean")
def bands(scene):
    level = swell(scene.positions() * scene.between(1, 12) - scene.phase(3))
    return shade(scene.palette.along(level), level)
