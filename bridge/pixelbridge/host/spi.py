"""Checks for strips on an SPI bus."""

import re
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from pixelbridge.config.model import WireConfig
from pixelbridge.host._pulses import check_pulses
from pixelbridge.host.boards import SPI0_LINE
from pixelbridge.host.bus_setups import setups_in_boot
from pixelbridge.host.bus_timing import SETTLING_SECONDS, Probe, spi_device
from pixelbridge.host.core_clock import unseen_pinning
from pixelbridge.host.findings import BootFile, Finding, Fix, Verdict, fault, ok
from pixelbridge.host.libraries import check_library
from pixelbridge.host.machine import Machine
from pixelbridge.host.permissions import check_permissions
from pixelbridge.host.pins import PinClaim, PinPlan, plan_pins
from pixelbridge.host.spi_buffer import check_buffer
from pixelbridge.host.trust import (
    check_dma,
    check_timing,
    check_trust,
    is_judged,
    is_one_wire_spi,
    stretch_limit,
)
from pixelbridge.wording import listed

_WRITES_FOR_A_FIGURE = 8


def check_spi(
    strips: Sequence[WireConfig], machine: Machine, claims: Sequence[PinClaim] = ()
) -> Iterator[Finding]:
    on_spi = [strip for strip in strips if strip.output.uses_spi]
    if on_spi:
        yield from check_library("spidev")
    # There is no point in enabling a bus that the strip must leave.
    staying = [strip for strip in on_spi if not _must_move(strip, machine)]
    wanted = {
        bus: _chip_select(strip) for strip in staying if (bus := strip.output.spi_bus) is not None
    }
    plan = PinPlan()
    if family := machine.board.family:
        wanted = {bus: wanted[bus] for bus in wanted if bus in family.pins}
        plan = plan_pins(wanted, [*_gpio_claims(strips), *claims], machine, family)
    for strip in staying:
        yield from _device(strip, machine, plan)
    yield from plan.findings
    one_wire = list(filter(is_one_wire_spi, on_spi))
    yield from check_buffer(one_wire, machine)
    yield from check_trust(one_wire, machine, wanted)


def measure_buses(strips: Sequence[WireConfig], machine: Machine) -> list[Finding]:
    """The real clock of each bus that can be opened."""

    def measure(strip: WireConfig) -> Finding | None:
        try:
            with closing(Probe(strip, machine)) as probe:
                time.sleep(SETTLING_SECONDS)
                timing = probe.measure(stretch_limit(strip, machine), least=_WRITES_FOR_A_FIGURE)
                closer = check_pulses(strip, probe, timing, machine)
        except (OSError, ImportError):
            return None  # Other checks say why.
        return closer or check_timing(strip, timing, probe.clock_hz, machine)

    on_spi = [strip for strip in strips if strip.output.uses_spi]
    with ThreadPoolExecutor(len(on_spi) or 1) as pool:
        return list(filter(None, pool.map(measure, on_spi)))


def _must_move(strip: WireConfig, machine: Machine) -> bool:
    finding = check_dma(strip, machine) if is_judged(strip) else None
    return finding is not None and finding.verdict is Verdict.FAULT


def _chip_select(strip: WireConfig) -> int:
    match = re.search(r"\.(\d{1,5})$", spi_device(strip))
    return int(match[1]) if match else 0


def _gpio_claims(strips: Sequence[WireConfig]) -> Iterator[PinClaim]:
    for strip in strips:
        if strip.output.own_gpio is not None:
            yield PinClaim(strip.output.own_gpio, f"the strip {strip.id}")


def _device(strip: WireConfig, machine: Machine, plan: PinPlan) -> Iterator[Finding]:
    device, bus, family = spi_device(strip), strip.output.spi_bus, machine.board.family
    if family and bus is not None and bus not in family.spi_buses:
        devices = listed(f"/dev/spidev{number}.0" for number in family.spi_buses)
        yield fault(
            "SPI", f"This board's header has no SPI{bus}.", Fix(f"Set the device to {devices}.")
        )
        return
    try:
        status = machine.path(device).stat()
    except OSError:
        yield fault("SPI", f"{device} does not exist.", _enabling(strip, machine, plan))
        return
    yield ok("SPI", f"{device} exists.")
    yield check_permissions(device, status, machine)


def _enabling(strip: WireConfig, machine: Machine, plan: PinPlan) -> Fix:
    bus, family = strip.output.spi_bus, machine.board.family
    if bus is None or (family and _chip_select(strip) >= len(family.pins[bus].chip_selects)):
        return Fix(
            "Check the device in the config. This lists the SPI devices:", ("ls /dev/spidev*",)
        )
    if not machine.board.is_pi:
        return Fix(f"Enable SPI{bus} and its spidev driver, as this board's manual describes.")
    if family is None and bus != 0:
        return Fix(f"Enable SPI{bus} with its overlay. This lists them:", ("dtoverlay -a",))
    if family is None and not machine.boot_enables("spi"):
        return machine.add_to_boot(SPI0_LINE)
    first_bus = setups_in_boot(machine, family).get(0) if family and bus == 0 else None
    if first_bus and _chip_select(strip) >= max(len(first_bus.chip_selects), 1):
        # No later line brings back the device that spi0-1cs has turned off.
        return Fix("An overlay leaves it out. Set the device to /dev/spidev0.0, on the same pins.")
    if bus in plan.lines:
        # Whoever has to take the card out should have to do so only once.
        pinning = unseen_pinning(machine) if is_one_wire_spi(strip) else []
        return machine.add_to_boot(plan.lines[bus], *pinning)
    return machine.already_in_boot(BootFile.CONFIG, "enables it")
