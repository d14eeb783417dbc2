"""Each strip and each segment as a light."""

from typing import Any, override

import probatio
from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
    EFFECT_OFF,
    LIGHT_TURN_ON_SCHEMA,
    LightEntity,
    LightEntityDescription,
)
from homeassistant.components.light.const import ColorMode, LightEntityFeature
from homeassistant.const import ATTR_SUPPORTED_FEATURES, STATE_OFF, STATE_ON, Platform
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ._core import ATTR_HIDDEN_COLOR, SETTINGS, light_data, light_options
from ._light_actions import async_switch
from .calls import async_calls
from .client import PixelbridgeConfigEntry
from .commands import Command
from .const import TEXT
from .entity import PixelbridgeEntity
from .following import async_follow_lights
from .light_commands import PAINTED as PAINTED
from .light_commands import SAME_ON_MQTT as SAME_ON_MQTT
from .light_commands import _settings, color_option, own_effect, switching, turning_on
from .models import LightInfo, Look, Rgb
from .parts import ATTR_SPANS, COLOR_KEYS

PARALLEL_UPDATES = 0

# The dialog would spread its four whites evenly from 1000 to 10000 K.
FAVORITE_COLORS = (
    *({ATTR_COLOR_TEMP_KELVIN: kelvin} for kelvin in (2200, 2700, 4000, 6500)),
    *({ATTR_RGB_COLOR: rgb} for rgb in ([255, 0, 0], [255, 140, 0], [0, 255, 60], [0, 80, 255])),
)

_PICTURE = ("state", "brightness", *COLOR_KEYS, "effect", "painted", ATTR_SPANS, TEXT)
_WHITE, _WHITE_KELVIN = (255, 255, 255), 6500
_TURN_ON = probatio.Schema(LIGHT_TURN_ON_SCHEMA)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: PixelbridgeConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    await async_follow_lights(hass, entry, lambda light: [PixelbridgeLight(entry, light)])


class PixelbridgeLight(PixelbridgeEntity, LightEntity):
    _attr_supported_features = (
        LightEntityFeature.EFFECT | LightEntityFeature.FLASH | LightEntityFeature.TRANSITION
    )
    part_keys: tuple[str, ...] = (*_PICTURE, "palette", "speed", "intensity")

    def __init__(self, entry: PixelbridgeConfigEntry, light: LightInfo) -> None:
        super().__init__(entry, light, LightEntityDescription(key="light"))
        if light.segment_gain:
            self.part_keys += ("current_gain",)
        self._attr_translation_key = "light"
        self._attr_name = None if light.is_strip else light.name
        self._attr_supported_color_modes = {ColorMode.RGB, ColorMode.COLOR_TEMP}
        if light.has_white_die:
            # Beside RGB, or core would work out the dies itself, for a white that it does not know.
            self._attr_supported_color_modes.add(ColorMode.RGBW)
        self._attr_min_color_temp_kelvin = light.min_kelvin
        self._attr_max_color_temp_kelvin = light.max_kelvin
        self._attr_effect_list = list(light.effects)

    @property
    @override
    def is_on(self) -> bool:
        return self.light_state.on

    @property
    @override
    def brightness(self) -> int:
        return self.light_state.brightness

    @property
    @override
    def color_mode(self) -> ColorMode:
        if self.effect not in (None, EFFECT_OFF) and not self.light_state.uses_color:
            return ColorMode.BRIGHTNESS
        if self.light_state.kelvin is not None:
            return ColorMode.COLOR_TEMP
        return ColorMode.RGB if self.light_state.white is None else ColorMode.RGBW

    @property
    @override
    def rgb_color(self) -> Rgb:
        return self.light_state.color

    @property
    @override
    def rgbw_color(self) -> tuple[int, int, int, int] | None:
        state = self.light_state
        return None if state.white is None else (*state.color, state.white)

    @property
    @override
    def color_temp_kelvin(self) -> int | None:
        return self.light_state.kelvin

    @property
    @override
    def effect(self) -> str | None:
        """None while the lit parts differ in it. A snapshot has each one's in `segments`."""
        state = self.light_state
        lit = {_effect(part) for part in state.parts.values() if part.on}
        return _effect(state) if len(lit) < 2 else None

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        state = self.light_state
        own: dict[str, Any] = {
            "palette": state.palette,
            "speed": state.speed,
            "intensity": state.intensity,
            "current_gain": state.gain and list(state.gain),
            "sleep_mode": state.asleep,
        }
        if state.spans is not None and (self.has_parts or not self.light.is_strip):
            own[ATTR_SPANS] = state.spans
        if state.on and self.effect == TEXT:
            own[TEXT] = state.text
        if state.on and self.color_mode == ColorMode.BRIGHTNESS:
            # Core shows no colour in this mode, so a snapshot would lose it.
            own[ATTR_HIDDEN_COLOR] = color_option(state)
        if state.on and self.color_mode == ColorMode.RGB and state.color == _WHITE:
            # A new light is white, and Alexa's "warmer" fails without a temperature to start from.
            own[ATTR_COLOR_TEMP_KELVIN] = _WHITE_KELVIN
        return own | super().extra_state_attributes

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        registry = er.async_get(self.hass)
        options = dict(registry.entities[self.entity_id].options.get(Platform.LIGHT) or {})
        if "favorite_colors" not in options:
            options = {**options, "favorite_colors": list(FAVORITE_COLORS)}
            registry.async_update_entity_options(self.entity_id, Platform.LIGHT, options)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        if (name := kwargs.pop(ATTR_EFFECT, None)) is not None:
            if effect := own_effect(self.light, name):
                kwargs[ATTR_EFFECT] = effect
            elif name not in async_calls(self.hass, self._context).offered_effects:
                # It is not meant for another light of a group, so let the bridge name the mistake.
                kwargs[ATTR_EFFECT] = name
        await async_switch(self, turning_on(self.light, self.light_state, kwargs), self._context)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await async_switch(self, switching("OFF", kwargs), self._context)

    @override
    def scene_command(self, target: State) -> Command:
        if target.state not in (STATE_ON, STATE_OFF):
            raise ValueError(target.state)
        data = _TURN_ON(light_data(target)) if target.state == STATE_ON else {ATTR_BRIGHTNESS: 0}
        # A snapshot from before lights held their palette never set gain or sleep.
        is_old = ATTR_SUPPORTED_FEATURES in target.attributes and "palette" not in target.attributes
        settings = {} if is_old else _settings(self.light, target.attributes)
        if data.get(ATTR_BRIGHTNESS) == 0:
            return {"state": "OFF", **settings}
        settings.pop("sleep_mode", None)
        options = light_options(self, data)
        strip = self.client.lights[self.light.strip_id]
        text = target.attributes.get(TEXT) if strip.shows_text else None
        if (name := options.pop(ATTR_EFFECT, None if text is None else TEXT)) is not None:
            # A segment may have had an effect of its strip's that it does not offer.
            if effect := own_effect(strip, name):
                options[ATTR_EFFECT] = effect
            elif target.entity_id == self.entity_id:
                raise ValueError(name)
        command = turning_on(self.light, self.light_state, options)
        if ATTR_SPANS in target.attributes and ATTR_SPANS in self.light.command_keys:
            command[ATTR_SPANS] = bool(target.attributes[ATTR_SPANS])
        if text is not None and command.get(ATTR_EFFECT) == TEXT:
            command[TEXT] = str(text)
        return command | settings

    @override
    def stored_parts(self, target: State) -> dict[str, Command]:
        return {
            part_id: {key: own[key] for key in own if key not in SETTINGS}
            | _settings(self.light, own)
            for part_id, own in super().stored_parts(target).items()
        }


def _effect(look: Look) -> str:
    return PAINTED if look.painted and look.effect == EFFECT_OFF else look.effect
