"""Works out who claims each GPIO pin, and sets the buses up so that no two collide."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from pixelbridge.host.boards import Family
from pixelbridge.host.boot_pins import gpio_settings, pin_users
from pixelbridge.host.bus_setups import BusSetup, setups_in_use
from pixelbridge.host.findings import BootFile, Finding, Fix, fault
from pixelbridge.host.machine import Machine

# For a chip select that must give way. Those that no bus needs come first.
_SPARE_PINS = (22, 23, 24, 25, 27, 26, 16, 17, 4, 5, 6, 12, 13)
_MOVE = Fix("Move one to another bus or pin.")


@dataclass(frozen=True, slots=True)
class PinClaim:
    gpio: int
    owner: str
    """As it stands in a sentence, such as "the strip shelf"."""


@dataclass(frozen=True, slots=True)
class _Other:
    """Something that config.txt turns on, and that the config does not need."""

    claim: PinClaim
    off_line: str | None = None


@dataclass(slots=True)
class PinPlan:
    lines: dict[int, str] = field(default_factory=dict)
    """For each bus that is not set up as it should be, the line that does it."""
    findings: list[Finding] = field(default_factory=list)


def plan_pins(
    wanted: Mapping[int, int], claims: Sequence[PinClaim], machine: Machine, family: Family
) -> PinPlan:
    """`wanted` has each bus that carries a strip, with the chip select of its device."""
    plan, present = PinPlan(), setups_in_use(machine, family)
    needed: dict[int, str] = {}
    for claim in (*(pin for bus in wanted for pin in _bus_claims(bus, family)), *claims):
        if (first := needed.setdefault(claim.gpio, claim.owner)) != claim.owner:
            plan.findings.append(_collision(claim, first, _MOVE))
    others = list(_others(machine, family, [bus for bus in present if bus not in wanted]))
    plan.findings += _turning_off(others, needed, machine)

    owners = {other.claim.gpio: other.claim.owner for other in others} | needed
    setups = present | {
        bus: _reaching(bus, chip_select, present.get(bus), family)
        for bus, chip_select in wanted.items()
    }
    reserved = {pin for setup in setups.values() for pin in setup.chip_selects}
    # A pin that a gpio= line sets probably has something wired to it.
    spare = [pin for pin in _SPARE_PINS if pin not in reserved]
    spare.sort(key=lambda pin: bool(gpio_settings(pin, machine)))
    for bus in sorted(setups, key=lambda bus: (bus not in present, bus)):
        setup, clash = _giving_way(setups[bus], wanted.get(bus, 0), owners, spare, family)
        if bus not in wanted and (clash is None or clash.gpio not in needed):
            continue
        if setup != present.get(bus):
            plan.lines[bus] = setup.line(family)
        # Without the boot files, the devices tell how many chip selects there are, but not where.
        is_known = machine.has_boot_files or len(setup.chip_selects) < len(setups[bus].chip_selects)
        if clash and bus in present and is_known:
            fix = machine.add_to_boot(plan.lines[bus]) if bus in plan.lines else _MOVE
            plan.findings.append(_collision(clash, owners[clash.gpio], fix))
    return plan


def _reaching(bus: int, chip_select: int, present: BusSetup | None, family: Family) -> BusSetup:
    """The bus with as many chip selects as the strip's device needs."""
    usual = family.pins[bus].chip_selects
    have = present or BusSetup(bus, usual if bus == 0 else ())
    # With spi0-0cs the first device is there, and has no pin.
    is_reached = present is not None and chip_select == 0
    more = () if is_reached else usual[len(have.chip_selects) : chip_select + 1]
    return BusSetup(bus, have.chip_selects + more, have.has_miso)


def _turning_off(
    others: Sequence[_Other], needed: Mapping[int, str], machine: Machine
) -> Iterator[Finding]:
    in_the_way = {other.claim.owner: other for other in others[::-1] if other.claim.gpio in needed}
    for owner, other in in_the_way.items():
        place = machine.boot_place(BootFile.CONFIG)
        removal = Fix(
            f"Take the line for {owner} out of {place}, and reboot. If you need both, move one to "
            "another pin."
        )
        fix = machine.add_to_boot(other.off_line) if other.off_line else removal
        yield _collision(other.claim, needed[other.claim.gpio], fix)


def _giving_way(
    setup: BusSetup, chip_select: int, owners: dict[int, str], spare: Sequence[int], family: Family
) -> tuple[BusSetup, PinClaim | None]:
    """A strip hears neither a chip select nor MISO, so those move. Enters its pins in `owners`."""
    bus, pins, clash = setup.bus, list(setup.chip_selects), None
    owner = f"a chip select of SPI{bus}"
    if bus == 0 and len(pins) == 2 and chip_select == 0 and pins[1] in owners:
        clash = PinClaim(pins.pop(), owner)
    for number, pin in enumerate(pins):
        if pin in owners:
            clash = PinClaim(pin, owner)
            pins[number] = next((free for free in spare if free not in owners), pin)
        owners.setdefault(pins[number], owner)
    has_miso, miso = setup.has_miso, family.pins[bus].miso
    if bus == 0 and has_miso and miso in owners:
        has_miso, clash = False, PinClaim(miso, "SPI0's MISO")
    return BusSetup(bus, tuple(pins), has_miso), clash


def _bus_claims(bus: int, family: Family) -> Iterator[PinClaim]:
    pins = family.pins[bus]
    yield PinClaim(pins.data, f"SPI{bus}'s data")
    yield PinClaim(pins.clock, f"SPI{bus}'s clock")
    # The overlays' no_miso is for SPI0 alone.
    if bus != 0:
        yield PinClaim(pins.miso, f"SPI{bus}'s MISO")


def _others(machine: Machine, family: Family, buses: Sequence[int]) -> Iterator[_Other]:
    for bus in buses:
        yield from (_Other(PinClaim(pin.gpio, f"SPI{bus}")) for pin in _bus_claims(bus, family))
    for user in pin_users(machine, family):
        yield from (_Other(PinClaim(pin, user.name), user.off_line) for pin in user.pins)


def _collision(claim: PinClaim, other: str, fix: Fix) -> Finding:
    return fault("Pins", f"GPIO {claim.gpio} is claimed by {other} and by {claim.owner}.", fix)
