"""Reads a folder of effects. Whatever is broken is reported and left out."""

import inspect
import re
import sys
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from types import ModuleType

from pixelbridge.render.effects import EFFECTS
from pixelbridge.render.effects.effect import REGISTER, Effect
from pixelbridge.render.effects.own.guard import Guard, drawn
from pixelbridge.render.effects.own.runner import CodeError, Mistake, run
from pixelbridge.render.effects.scene import Scene
from pixelbridge.render.palettes import PALETTES

_RESERVED = ("off", "text", "clock", "image", "painted", "mixed", "none", "solid", "static")
_NAME = re.compile(r"[a-z][a-z0-9_]{0,63}")
_TRIAL_CLOCK = 1.8e9


def load_effects(
    folder: Path,
    report: Callable[[str], None],
    *,
    load_seconds: float = 10,
    draw_seconds: float = 1,
) -> Mapping[str, Effect]:
    """The built-in effects and those in `folder`, by name.

    `report` gets a sentence for each fault: now, or later from a thread that draws.
    """
    catalogue = dict(EFFECTS)
    for path in _files(folder, report):
        try:
            found = run(partial(_effects_in, path), load_seconds)
        except CodeError as error:
            report(f"{error.located(path)}. The file's effects are left out.")
            continue
        if not found:
            report(f"{path} has no effect. Put @effect(...) above the function that draws one.")
        for name, effect, line in found:
            try:
                tried = run(partial(_tried, name, effect, catalogue), load_seconds)
            except CodeError as error:
                report(f"{error.located(path, line)}. The effect {name} is left out.")
                continue
            parts = {field.name: getattr(tried, field.name) for field in fields(Effect)}
            parts["draw"] = Guard(tried, (name, path, line), report, draw_seconds)
            parts["spread"] = lambda guard, scene: guard(scene)  # The guard spreads it too.
            catalogue[name] = Effect(**parts)
    return dict(sorted(catalogue.items()))


def _files(folder: Path, report: Callable[[str], None]) -> list[Path]:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        report(f"Cannot read effects from {folder}: {error.strerror}. Check bridge.effects_dir.")
        return []
    return [path for path in paths if path.suffix == ".py" and path.name[0] not in "._"]


def _effects_in(path: Path) -> list[tuple[str, Effect, int | None]]:
    """Run the file. It is not imported, which would write a __pycache__ beside it."""
    found: list[tuple[str, Effect, int | None]] = []

    def register(name: str, effect: Effect) -> None:
        code = getattr(inspect.unwrap(effect.draw), "__code__", None)
        is_here = code is not None and code.co_filename == str(path)
        found.append((name, effect, code.co_firstlineno if code and is_here else None))

    module = ModuleType(f"pixelbridge_own_effects_{path.stem}")
    module.__file__ = str(path)
    # dataclasses and typing look a class's module up by its name.
    sys.modules[module.__name__] = module
    token = REGISTER.set(register)
    try:
        exec(compile(path.read_bytes(), str(path), "exec"), vars(module))
    finally:
        REGISTER.reset(token)
    return found


def _tried(name: str, effect: Effect, taken: Mapping[str, Effect]) -> Effect:
    """The effect, once it has drawn a frame, and with no code of the user's left but `draw`."""
    if name in _RESERVED or name in taken:
        why = "reserved" if name in _RESERVED else "taken"
        raise Mistake(f"The name {name} is {why}. Give the function another")
    if not _NAME.fullmatch(name):
        raise Mistake("Name the function with up to 64 of a to z, 0 to 9 and _, a letter first")
    if effect.own_palette not in (None, *PALETTES):
        raise Mistake(f"There is no palette {effect.own_palette!r}. Use {', '.join(PALETTES)}")
    palette = PALETTES[effect.own_palette or "rainbow"]
    for width, height in [(16, 8)] if effect.needs_grid else [(60, 1), (16, 8)]:
        drawn(effect, Scene(width * height, _TRIAL_CLOCK, 0.0, 128, 128 / 255, palette, height))
    still_after = [float(effect.still_after(speed)) for speed in range(256)]
    if not all(seconds >= 0 for seconds in still_after):
        raise Mistake("still_after must give 0 seconds or more for each speed")
    return replace(effect, still_after=still_after.__getitem__, needs_grid=bool(effect.needs_grid))
