"""The files that tell the frontend about the actions."""

import json
import re
from pathlib import Path

from homeassistant.helpers.selector import validate_selector
from homeassistant.util.yaml import load_yaml_dict

from custom_components import pixelbridge

FOLDER = Path(pixelbridge.__file__).parent
TEXTS = json.loads((FOLDER / "translations/en.json").read_text())
ICONS = json.loads((FOLDER / "icons.json").read_text())


async def test_each_action_and_field_is_described(hass, entry):
    actions = load_yaml_dict(FOLDER / "services.yaml")
    assert set(actions) == set(hass.services.async_services_for_domain("pixelbridge"))
    assert set(actions) == set(TEXTS["services"]) == set(ICONS["services"])
    for name, action in actions.items():
        fields = action.get("fields", {})
        assert set(fields) == set(TEXTS["services"][name].get("fields", {}))
        assert all(validate_selector(field["selector"]) for field in fields.values())


def test_every_text_has_home_assistants_spelling():
    blueprints = FOLDER.parents[1].glob("configs/home-assistant/blueprints/*.yaml")
    for path in (FOLDER / "translations/en.json", *blueprints):
        assert not re.search("colour|centre|grey|favourite", path.read_text(), re.IGNORECASE), path


async def test_each_entity_has_a_text_and_an_icon(entry, entity_registry):
    for entity in entity_registry.entities.values():
        assert entity.translation_key in TEXTS["entity"][entity.domain]
        assert (
            entity.original_device_class or entity.translation_key in ICONS["entity"][entity.domain]
        )
