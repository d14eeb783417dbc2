"""The schema of the power supplies, and whether they suit their strips."""

from collections.abc import Iterator

import voluptuous as vol

from pixelbridge.config import values
from pixelbridge.config.model import Config, RelayConfig, SupplyConfig, default_name
from pixelbridge.config.shapes import section, sequence
from pixelbridge.wording import did_you_mean, listed

_MAX_SUPPLIES = 64
_LAST_HEADER_GPIO = 27


def _relay(value: object) -> RelayConfig:
    keys = {
        "gpio": values.whole(0, _LAST_HEADER_GPIO),
        "active_low": values.boolean,
        "on_delay": values.number(0, 10, "seconds"),
        "off_delay": values.number(0, 86_400, "seconds"),
    }
    return RelayConfig(**section(keys, required=("gpio",))(value))


def _supply(value: object) -> SupplyConfig:
    keys = {
        "id": values.identifier,
        "name": values.name,
        "max_current_ma": values.or_never(values.number(0.1, 1_000_000, "milliamps")),
        "relay": _relay,
    }
    settings = section(keys, required=("id",))(value)
    return SupplyConfig(**{"name": default_name(settings["id"]), **settings})


supplies_schema = sequence(_supply, "supplies", 0, _MAX_SUPPLIES)


def supply_mistakes(config: Config) -> Iterator[vol.Invalid]:
    ids = [supply.id for supply in config.supplies]
    for index, strip in enumerate(config.strips):
        if strip.supply and strip.supply not in ids:
            hint = did_you_mean(strip.supply, ids) if ids else "Add it under supplies."
            yield vol.Invalid(
                f"There is no supply {strip.supply}. {hint}", ["strips", index, "supply"]
            )
    pins = {
        claim: f"strip {wire.id}" for wire in config.wire_configs for claim in wire.output.claims
    }
    for index, supply in enumerate(config.supplies):
        for key, sentence in _mistakes(config, supply, pins, supply.id in ids[:index]):
            yield vol.Invalid(sentence, ["supplies", index, key])


def _mistakes(
    config: Config, supply: SupplyConfig, pins: dict[str, str], is_doubled: bool
) -> Iterator[tuple[str, str]]:
    strips = [strip for strip in config.strips if strip.supply == supply.id]
    if is_doubled:
        yield "id", f"Another supply is called {supply.id}. Give each an id of its own."
    elif not strips:
        yield "id", f"No strip is on this supply. Add supply: {supply.id} to each that it feeds."
    if len({strip.chip.volts for strip in strips}) > 1:
        volts = listed((f"{strip.id} takes {strip.chip.volts:g} V" for strip in strips), "and")
        yield (
            "id",
            f"One supply has one voltage, but {volts}. Add a supply, or set a strip's volts.",
        )
    idle_ma = sum(strip.idle_ma for strip in strips)
    if supply.max_current_ma is not None and supply.max_current_ma < idle_ma:
        yield (
            "max_current_ma",
            f"{supply.max_current_ma:g} mA is below the {idle_ma:g} mA of "
            f"{listed((strip.id for strip in strips), 'and')} when dark. "
            "Raise it, and mind that 1 A is 1000 mA.",
        )
    if supply.relay:
        pin, own = f"GPIO {supply.relay.gpio}", f"the relay of {supply.id}"
        if pins.setdefault(pin, own) != own:
            yield "relay", f"{pin} is taken by {pins[pin]}. Move the relay to another pin."
