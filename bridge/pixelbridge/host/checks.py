"""Every check of this computer, for the strips that it is to drive."""

from collections.abc import Iterator, Sequence

from pixelbridge.config.model import SupplyConfig, WireConfig
from pixelbridge.host.findings import Finding, Verdict, note, ok
from pixelbridge.host.machine import Machine
from pixelbridge.host.relays import check_relays, relay_claims
from pixelbridge.host.spi import check_spi, measure_buses
from pixelbridge.host.spi_buffer import room_to_grow
from pixelbridge.host.trust import check_trust, is_one_wire_spi
from pixelbridge.host.ws281x import check_ws281x


def examine(
    strips: Sequence[WireConfig],
    machine: Machine,
    *,
    supplies: Sequence[SupplyConfig] = (),
    measure: bool = False,
    large_buffer: bool = False,
) -> list[Finding]:
    """`strips` are a config's `wires`. To `measure` writes zeros to each bus."""
    findings = [*_board(strips, machine), *check_spi(strips, machine, relay_claims(supplies))]
    if large_buffer and any(map(is_one_wire_spi, strips)):
        findings += room_to_grow(machine)
    if measure:
        findings += measure_buses(strips, machine)
    findings += [*check_ws281x(strips, machine), *check_relays(supplies, machine)]
    return list(dict.fromkeys(findings))


def bus_verdicts(strips: Sequence[WireConfig], machine: Machine) -> list[Finding]:
    """A fault for each bus that `run` would send no pulse, and a note for each warning."""
    one_wire = list(filter(is_one_wire_spi, strips))
    findings = [*check_trust(one_wire, machine), *measure_buses(one_wire, machine)]
    return [found for found in dict.fromkeys(findings) if found.verdict is not Verdict.OK]


def _board(strips: Sequence[WireConfig], machine: Machine) -> Iterator[Finding]:
    board = machine.board
    if board.family:
        yield ok("Board", f"{board.name}.")
    else:
        what = (
            f"{board.name} is not a board that Pixelbridge knows"
            if board.name
            else "This is not a Raspberry Pi"
        )
        yield note("Board", f"{what}. SPI should work, but its pins go unchecked.")
    if not any(strip.output.is_local for strip in strips):
        yield ok("Outputs", "Every strip is simulated, so no hardware is needed.")
