"""The verdict on a one-wire strip's bus, which `doctor`, `run` and `identify` share."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from pixelbridge.config.model import WireConfig
from pixelbridge.host.bus_timing import MOST_STRETCH, NINTH_CLOCK, Timing, spi_device
from pixelbridge.host.core_clock import check_core_clock, steadying
from pixelbridge.host.dma import has_dma
from pixelbridge.host.findings import Finding, Fix, Verdict, fault, note, ok
from pixelbridge.host.machine import Machine


def is_one_wire_spi(strip: WireConfig) -> bool:
    """A clocked chip minds neither a pause nor a changing clock."""
    return strip.output.uses_spi and not strip.chip.is_clocked


def is_judged(strip: WireConfig) -> bool:
    return strip.check_bus and is_one_wire_spi(strip)


def check_trust(
    strips: Sequence[WireConfig], machine: Machine, planned: Collection[int] = ()
) -> Iterator[Finding]:
    """All that is known without measuring. A fault means that the strip gets no pulse."""
    for strip in strips:
        if finding := check_dma(strip, machine, planned):
            yield _unless_overruled(finding, [strip])
    if strips and (finding := check_core_clock(machine)):
        yield _unless_overruled(finding, strips)


def check_dma(strip: WireConfig, machine: Machine, planned: Collection[int] = ()) -> Finding | None:
    bus, family = strip.output.spi_bus, machine.board.family
    if family and not family.has_rp1 and bus == 1:
        return fault(
            "SPI",
            f"SPI1 has no DMA on this board, so its pauses would garble the strip {strip.id}.",
            Fix(f"{_moving(strip, machine, planned)} Keep SPI1 for a chip with a clock wire."),
        )
    if has_dma(bus, machine, planned) is not False:
        return None
    return Finding(
        Verdict.NOTE,
        "SPI",
        f"SPI{bus} has no DMA, so the strip {strip.id} may flicker when the computer is busy.",
        Fix(f"If it does: {_moving(strip, machine, planned)}"),
    )


def stretch_limit(strip: WireConfig, machine: Machine) -> float:
    """How much longer than the wire's time a write may take."""
    return MOST_STRETCH * (NINTH_CLOCK if has_dma(strip.output.spi_bus, machine) is False else 1)


def check_timing(strip: WireConfig, timing: Timing, clock_hz: int, machine: Machine) -> Finding:
    measured = (
        f"{spi_device(strip)} runs at {clock_hz / max(timing.stretch, 1) / 1e6:.2f} MHz, "
        f"where {clock_hz / 1e6:.2f} is asked for"
    )
    if timing.is_slow is None:
        return note("SPI clock", f"The computer is too busy to measure {spi_device(strip)}.")
    if not timing.is_slow:
        return ok("SPI clock", f"{measured}.")
    if strip.chip.is_clocked:
        return ok("SPI clock", f"{measured}. A chip with a clock wire does not mind.")
    sentence = f"{measured}. That is so slow that the strip {strip.id} could show dark as white."
    return _unless_overruled(fault("SPI clock", sentence, steadying(machine)), [strip])


def _moving(strip: WireConfig, machine: Machine, planned: Collection[int]) -> str:
    family = machine.board.family
    if family is None:
        return "Move the strip to a bus with DMA."
    if family.has_rp1:
        return (
            f"This board has DMA for {family.buses_with_dma} buses at most. Swap buses with a "
            "strip that has a clock wire, or turn another bus off and reboot."
        )
    if strip.output.spi_bus == 0:
        return "SPI0 should have DMA. Remove any overlay that takes it away, and reboot."
    if 0 in planned:
        place = "the ws281x output on GPIO 18" if strip.chip.takes_plain_pixels else "another Pi"
        return (
            "Another strip has SPI0, the only bus with DMA. Swap buses if that one has a clock "
            f"wire, or move this one to {place}."
        )
    ws281x = ", or to the ws281x output on GPIO 18" if strip.chip.takes_plain_pixels else ""
    return f"Move the strip to SPI0 (/dev/spidev0.0, on GPIO 10) if that is free{ws281x}."


def _unless_overruled(finding: Finding, strips: Sequence[WireConfig]) -> Finding:
    if finding.verdict is not Verdict.FAULT or any(strip.check_bus for strip in strips):
        return finding
    sentence = f"{finding.sentence} With check_bus: false, the bridge drives it all the same."
    return replace(finding, verdict=Verdict.NOTE, sentence=sentence)
