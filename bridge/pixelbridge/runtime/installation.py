"""The strips and supplies of one config, started and stopped together."""

import logging
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from pixelbridge.config.model import Config
from pixelbridge.errors import OutputError, UntrustedBusError
from pixelbridge.layout import layout_warnings
from pixelbridge.lights.restore import restored_state
from pixelbridge.lights.saved import SavedStrip
from pixelbridge.lights.state import StripState
from pixelbridge.outputs import Output
from pixelbridge.render.effects import EFFECTS, Effect
from pixelbridge.render.painter import Painter
from pixelbridge.render.palettes import palette_catalogue
from pixelbridge.runtime.strip import Strip
from pixelbridge.runtime.supply import Supply

_LOG = logging.getLogger(__name__)


def load_extras(config: Config, report: Callable[[str], None]) -> Mapping[str, Effect]:
    """Tries the user's fonts, and returns all effects. Raises ConfigError for a font."""
    for strip in config.strips:
        if strip.font:
            from pixelbridge.screens.fonts import load_font

            load_font(strip.font)
    if config.bridge.effects_dir is None:
        return EFFECTS
    from pixelbridge.render.effects.own import load_effects

    return load_effects(config.bridge.effects_dir, report)


class Installation:
    def __init__(
        self,
        config: Config,
        outputs: Mapping[str, Output],
        saved: Mapping[str, SavedStrip],
        effects: Mapping[str, Effect],
        on_change: Callable[[str], None],
    ) -> None:
        """`outputs` are by the ids of the config's wires. `on_change` is told the strip's id."""
        self.supplies = {supply.id: Supply(supply, config.strips) for supply in config.supplies}
        self._switches = [supply.switch for supply in self.supplies.values() if supply.switch]
        palettes = palette_catalogue(config.palettes)

        self.strips: dict[str, Strip] = {}
        self._left_showing: list[StripState] = []
        for strip in config.strips:
            stored, painter = saved.get(strip.id), Painter(strip, palettes, effects)
            lights = stored.state.lights.values() if stored else ()
            offered = [light.effect for light in lights if painter._offers(light.effect)]
            state = last = restored_state(strip, stored, offered, palettes)
            if strip.restore != "last":
                as_left = replace(strip, restore="last")
                last = restored_state(as_left, stored, offered, palettes)
            self._left_showing.append(last)
            self.strips[strip.id] = Strip(
                strip,
                [outputs[wire.id] for wire in strip.wire_configs],
                palettes=palettes,
                state=state,
                effects=effects,
                supply=self.supplies.get(strip.supply or ""),
                on_change=partial(on_change, strip.id),
            )
        for warning in (each for strip in config.strips for each in layout_warnings(strip)):
            _LOG.warning("%s", warning)

    def start(self) -> None:
        """Returns once the first frames are out. Raises OutputError if no output can be had."""
        self._open_outputs()
        for switch in self._switches:
            switch.start()
        for strip in self.strips.values():
            strip.start()
        for strip in self.strips.values():
            strip._wait_for_first_step()

    def stop(self) -> None:
        # Side by side, since each may wait for a last write that hangs.
        with ThreadPoolExecutor(len(self.strips), "stop") as pool:
            list(pool.map(Strip.stop, self.strips.values()))
        for switch in self._switches:
            switch.stop()

    def is_responsive(self) -> bool:
        strips_respond = all(strip.is_responsive() for strip in self.strips.values())
        return strips_respond and all(switch.is_responsive() for switch in self._switches)

    def _open_outputs(self) -> None:
        # Side by side, since each bus is measured as it opens.
        with ThreadPoolExecutor(len(self.strips), "open") as pool:
            outcomes = pool.map(_try_to_open, self.strips.values(), self._left_showing)
            errors = {
                name: error for name, error in zip(self.strips, outcomes, strict=True) if error
            }
        # With a bus that it does not trust, the bridge stays to tell Home Assistant the fix.
        stays = any(isinstance(error, UntrustedBusError) for error in errors.values())
        if len(errors) == len(self.strips) and not stays:
            sentences = (f"Strip {strip_id}: {fault}" for strip_id, fault in errors.items())
            raise type(next(iter(errors.values())))("\n".join(sentences))
        for strip_id, fault in errors.items():
            _LOG.error("Strip %s: %s The bridge keeps trying.", strip_id, fault)


def _try_to_open(strip: Strip, left_showing: StripState) -> OutputError | None:
    try:
        strip.open(left_showing)
    except OutputError as error:
        return error
    return None
