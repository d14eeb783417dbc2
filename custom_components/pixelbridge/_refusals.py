"""Why a light does not take an action. An action that reaches many passes over such a light."""

from homeassistant.exceptions import ServiceValidationError

from .const import DOMAIN
from .models import LightInfo

_FEATURES = ("no_gain", "no_pictures", "no_sleep", "no_text", "old_bridge", "strip_only")


class UnsuitedError(ServiceValidationError):
    """The action's values do not suit this light, though they may suit another."""


class LacksFeatureError(UnsuitedError):
    """No values would do."""


def unsuited(light: LightInfo, key: str, **details: object) -> UnsuitedError:
    placeholders = {"name": light.name, "part": light.part, "output": light.output, **details}
    return (LacksFeatureError if key in _FEATURES else UnsuitedError)(
        translation_domain=DOMAIN,
        translation_key=key,
        translation_placeholders={name: str(value) for name, value in placeholders.items()},
    )
