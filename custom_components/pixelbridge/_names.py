"""Takes an effect, a palette or a transition style by its id, or by the name that menus show."""

import re
from collections.abc import Callable, Collection

from homeassistant.core import ServiceCall

from ._refusals import unsuited
from .entity import PixelbridgeEntity
from .models import LightInfo

_OFFERED: dict[str, Callable[[LightInfo], tuple[str, ...]]] = {
    "effect": lambda light: light.effects,
    "palette": lambda light: light.palettes,
    "transition_style": lambda light: light.transition_styles,
}
# The displayed names that are more than their id in other letters.
_IDS = {"picture": "image", "lightscolor": "color", "fromthecenter": "center"}


def with_own_names(
    call: ServiceCall, entity: PixelbridgeEntity, reached: Collection[LightInfo]
) -> ServiceCall:
    """Return the call with ids for names. A name that no light has is left to the bridge."""
    data = dict(call.data)
    for key, offered in _OFFERED.items():
        if (name := data.get(key)) is None:
            continue
        if found := _find(name, offered(entity.light)):
            data[key] = found
        elif any(_find(name, offered(light)) for light in reached):
            raise unsuited(entity.light, f"no_such_{key}", wanted=name)
    return ServiceCall(call.hass, call.domain, call.service, data, call.context)


def _find(name: str, ids: Collection[str]) -> str | None:
    if name in ids:
        return name
    by_spelling, spelling = {_folded(each): each for each in ids}, _folded(name)
    return by_spelling.get(spelling) or by_spelling.get(_IDS.get(spelling, ""))


def _folded(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold()).replace("colour", "color")
