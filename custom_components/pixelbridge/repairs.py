"""Removes the lights that a bridge no longer has, once the user has said that this is right."""

from typing import Any, override

from homeassistant.components.repairs import ConfirmRepairFlow, RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant

from ._leftovers import async_delete_question


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any]
) -> RepairsFlow:
    return _RemovalFlow(data["entry_id"])


class _RemovalFlow(ConfirmRepairFlow):
    def __init__(self, entry_id: str) -> None:
        self._entry_id = entry_id

    @override
    async def async_step_confirm(
        self, user_input: dict[str, str] | None = None
    ) -> RepairsFlowResult:
        entry = self.hass.config_entries.async_get_known_entry(self._entry_id)
        if entry.state is not ConfigEntryState.LOADED or not entry.runtime_data.available:
            return self.async_abort(reason="no_bridge")
        if entry.runtime_data.claims.contested:
            return self.async_abort(reason="two_bridges")
        if user_input is not None:
            async_delete_question(self.hass, entry)
            entry.runtime_data.claims.trust()
        return await super().async_step_confirm(user_input)
