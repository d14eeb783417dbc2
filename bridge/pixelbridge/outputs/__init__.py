"""Outputs move a codec's bytes to a strip. They know no colours.

Each kind has a module named for its `type`, whose `outputs_for(wires)` gives an output by the id
of each wire of that kind. A module is loaded only if the config uses its kind.
"""

from collections.abc import Sequence
from importlib import import_module

from pixelbridge.config.model import WireConfig
from pixelbridge.config.output_kinds import OUTPUT_KINDS
from pixelbridge.errors import UnfitOutputError
from pixelbridge.host.trust import is_judged
from pixelbridge.outputs.base import Output
from pixelbridge.outputs.judged import JudgedOutput
from pixelbridge.wording import listed

__all__ = ["Output", "create_outputs"]


def create_outputs(strips: Sequence[WireConfig]) -> dict[str, Output]:
    """An output for each wire, by its id. None is open yet."""
    made: dict[str, Output] = {}
    for kind in dict.fromkeys(wire.output.type for wire in strips):
        if kind not in OUTPUT_KINDS:
            raise UnfitOutputError(f"There is no {kind} output. Use {listed(list(OUTPUT_KINDS))}.")
        wires = [wire for wire in strips if wire.output.type == kind]
        made |= import_module(f"{__name__}.{kind}").outputs_for(wires)
    return {
        wire.id: JudgedOutput(wire, made[wire.id]) if is_judged(wire) else made[wire.id]
        for wire in strips
    }
