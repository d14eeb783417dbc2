"""The catalogue of effects.

Each is a pure function of time, so strips with the same settings move in step on any machine.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module

from pixelbridge.render.effects.effect import Effect

__all__ = ["EFFECTS", "Effect"]

_FILES = (
    *("washes", "glows", "runners", "specks", "sky", "gauges", "toys", "drifters"),
    *("curves", "landscapes", "space", "swarms", "textures", "tilings", "wheels"),
)


@cache
def _effects_in(file: str) -> dict[str, Effect]:
    members = vars(import_module(f"{__name__}.{file}")).values()
    return {each.draw.__name__: each for each in members if isinstance(each, Effect)}


class _Catalogue(Mapping[str, Effect]):
    """Loads no more files than it must to answer, so the first frame does not wait for them all."""

    def __getitem__(self, name: str) -> Effect:
        return next((each for each in map(_effects_in, _FILES) if name in each), {})[name]

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(name for file in _FILES for name in _effects_in(file)))

    def __len__(self) -> int:
        return len(list(iter(self)))


EFFECTS: Mapping[str, Effect] = _Catalogue()
