"""Tells the editor's target picker which lights our actions suit.

It counts a device's or an area's lights without knowing their integrations, so by the filter in
services.yaml it finds none. It does know their effects, which a light group has from its members.
That file cannot say so, since Home Assistant 2026.10 refuses all of it over such a filter.
"""

from pathlib import Path

import probatio
from homeassistant.core import HomeAssistant
from homeassistant.helpers.selector import TargetSelector, validate_selector
from homeassistant.helpers.service import async_set_service_schema
from homeassistant.util.yaml import load_yaml_dict

from .const import DOMAIN

# Every light of every bridge has these three.
_EFFECTS = ["fairy_lights", "color_cycle", "bouncing_balls"]
_TARGET = {"entity": {"domain": "light", "capabilities": {"effect_list": [_EFFECTS]}}}


async def async_describe_targets(hass: HomeAssistant) -> None:
    try:
        TargetSelector.CONFIG_SCHEMA(_TARGET)
    except probatio.Invalid:
        return
    path = Path(__file__).with_name("services.yaml")
    for name, action in (await hass.async_add_executor_job(load_yaml_dict, path)).items():
        fields = {
            key: field | {"selector": validate_selector(field["selector"])}
            for key, field in action.get("fields", {}).items()
        }
        async_set_service_schema(hass, DOMAIN, name, {"target": _TARGET, "fields": fields})
