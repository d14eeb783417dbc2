"""Validators for sections and lists, which report every mistake in them at once."""

from collections.abc import Callable, Mapping
from typing import Any

import voluptuous as vol

from pixelbridge.config import values
from pixelbridge.config.mistakes import key_name, raise_any
from pixelbridge.config.values import Validator
from pixelbridge.wording import did_you_mean, listed, nearest


def section(
    keys: Mapping[str, Validator],
    required: tuple[str, ...] = (),
    elsewhere: Mapping[str, str] | None = None,
) -> Callable[[object], dict[str, Any]]:
    """A mapping with these keys. A key with no value counts as left out.

    `elsewhere` says where a key goes that is often put here by mistake.
    """
    schema = vol.Schema(dict(keys), extra=vol.REMOVE_EXTRA)

    def validate(value: object) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise vol.Invalid(
                f"This must be a section with keys such as {listed(list(keys)[:3], 'and')}. "
                "Write each as key: value, on an indented line of its own."
            )
        given = {key: item for key, item in value.items() if item is not None}
        unknown = [key for key in value if key not in keys]
        misspelt = {nearest(key_name(key), keys) for key in unknown[:20]}
        mistakes = [_unknown_key(key, key in given, keys, elsewhere or {}) for key in unknown[:20]]
        mistakes += [
            vol.Invalid("This key is required, and is missing or empty. Add it.", [key])
            for key in required
            if key not in given and key not in misspelt
        ]
        try:
            checked: dict[str, Any] = schema(given)
        except vol.MultipleInvalid as error:
            mistakes += error.errors
        raise_any(mistakes)
        return checked

    return validate


def _unknown_key(
    key: object, has_value: bool, keys: Mapping[str, Validator], elsewhere: Mapping[str, str]
) -> vol.Invalid:
    if isinstance(key, str) and key in elsewhere:
        return vol.Invalid(f"This key goes {elsewhere[key]}. Move it there.", [key])
    if "password" in keys and not has_value and not nearest(key_name(key), keys):
        # Between braces, the part of a password after a comma reads as a key.
        return vol.Invalid("A word here is not a key. Put a value with a comma in quotes.")
    if key_name(key) in keys:
        return vol.Invalid("Write a colon and a space after this key.", [key])
    return vol.Invalid(f"Unknown key. {did_you_mean(key_name(key), keys)}", [key])


def each(validator: Validator, items: Mapping[Any, object]) -> dict[Any, Any]:
    """Validates every item, and says under which key or position each mistake lies."""
    checked: dict[Any, Any] = vol.Schema({object: validator})(dict(items))
    return checked


def sequence(
    validator: Validator, what: str, fewest: int, most: int
) -> Callable[[object], tuple[Any, ...]]:
    def validate(value: object) -> tuple[Any, ...]:
        if not isinstance(value, list | tuple):
            raise vol.Invalid(f"This must be a list of {what}. Start each with a dash and a space.")
        if not fewest <= len(value) <= most:
            count = most if fewest == most else f"{fewest} to {most}"
            raise vol.Invalid(f"This must list {count} {what}, not {len(value)}.")
        return tuple(each(validator, dict(enumerate(value))).values())

    return validate


def one_of(
    tag: str,
    kinds: Mapping[str, tuple[Callable[..., Any], Mapping[str, Validator]]],
    elsewhere: Mapping[str, str] | None = None,
) -> Validator:
    """A section whose `tag` key picks a class and its keys. The tag's value alone will do."""
    kind_of = values.choice(*kinds)
    every_key = {key: item for _, keys in kinds.values() for key, item in keys.items()}
    any_kind = section({tag: kind_of, **every_key}, (tag,), elsewhere)

    def validate(value: object) -> Any:
        settings = {tag: kind_of(value)} if isinstance(value, str) else any_kind(value)
        kind = settings.pop(tag)
        build, keys = kinds[kind]
        raise_any(
            vol.Invalid(f"This key does not go with {tag}: {kind}. Remove it.", [key])
            for key in settings
            if key not in keys
        )
        return build(**settings)

    return validate


def channels(validator: Validator) -> Callable[[object], dict[str, Any]]:
    """One value for all channels, or [r, g, b], or any of {r, g, b}."""
    by_name = section(dict.fromkeys("rgb", validator))
    in_order = sequence(validator, "numbers", 3, 3)

    def validate(value: object) -> dict[str, Any]:
        if isinstance(value, dict):
            return by_name(value)
        if isinstance(value, list | tuple):
            return dict(zip("rgb", in_order(value), strict=True))
        return dict.fromkeys("rgb", validator(value))

    return validate
