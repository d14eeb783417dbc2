"""A repair issue for each strip whose bus the bridge does not trust."""

from collections.abc import Iterable

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ._markdown import verbatim
from .client import PixelbridgeConfigEntry
from .const import DOMAIN


@callback
def async_follow_bus_faults(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> None:
    client = entry.runtime_data
    raised: set[str] = set()

    def issue_id(strip_id: str) -> str:
        return f"untrusted_bus_{entry.entry_id}_{strip_id}"

    def clear(strip_ids: Iterable[str]) -> None:
        for strip_id in list(strip_ids):
            raised.remove(strip_id)
            ir.async_delete_issue(hass, DOMAIN, issue_id(strip_id))

    @callback
    def update() -> None:
        faults = {
            strip_id: telemetry.fault
            for strip_id, telemetry in client.telemetry.items()
            if telemetry.fault and telemetry.fault_kind == "bus"
        }
        clear(raised - faults.keys())
        for strip_id, fault in faults.items():
            raised.add(strip_id)
            ir.async_create_issue(
                hass,
                DOMAIN,
                issue_id(strip_id),
                is_fixable=False,
                severity=ir.IssueSeverity.ERROR,
                translation_key="untrusted_bus",
                translation_placeholders={
                    "name": client.lights[strip_id].name,
                    "fault": verbatim(fault),
                },
            )

    entry.async_on_unload(client.async_add_listener(update, "faults"))
    entry.async_on_unload(lambda: clear(raised))
