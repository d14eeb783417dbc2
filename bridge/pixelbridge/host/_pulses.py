"""Whether a bus that has passed may still put a pulse outside its chip's timing table."""

from pixelbridge.config.model import WireConfig
from pixelbridge.host._lateness import FINEST_STRETCH, Lateness, find_lateness
from pixelbridge.host.bus_timing import NINTH_CLOCK, Probe, Timing, spi_device
from pixelbridge.host.core_clock import steadying
from pixelbridge.host.dma import has_dma
from pixelbridge.host.findings import Finding, note, ok
from pixelbridge.host.machine import Machine

_TOPIC = "SPI clock"
_CLOCKS_A_BIT = 4


def check_pulses(
    strip: WireConfig, probe: Probe, timing: Timing, machine: Machine
) -> Finding | None:
    """None where `timing` says it all. Otherwise it measures again, for up to half a second."""
    # The pulses of ws281x are the library's, and miss most tables on any bus.
    has_our_pulses = not (strip.chip.is_clocked or strip.output.sends_plain_pixels)
    if not has_our_pulses or timing.is_slow is not False or timing.stretch <= FINEST_STRETCH:
        return None
    lateness = find_lateness(probe._unqueued_seconds_for, probe._size, probe.clock_hz)
    return lateness and judge_pulses(strip, lateness, probe.clock_hz, machine)


def judge_pulses(strip: WireConfig, lateness: Lateness, clock_hz: int, machine: Machine) -> Finding:
    chip, tick_ns = strip.chip, 1e9 / clock_hz
    slowness = _slowness(strip, lateness, machine)
    pause_ns = 8 * tick_ns * (lateness.stretch - slowness)
    measured = (
        f"{spi_device(strip)} runs at {clock_hz / lateness.stretch / 1e6:.2f} MHz, "
        f"where {clock_hz / 1e6:.2f} is asked for."
    )
    cause = (
        f"It pauses for about {pause_ns:.0f} ns after each byte."
        if slowness == 1
        else f"Its clock may be {slowness - 1:.0%} slow: timing cannot tell that from a pause of "
        "whole clocks."
    )
    one = chip.timing.one.bit_count()
    pulses = (
        ("a zero is high", 1, 0),
        ("a zero is low", _CLOCKS_A_BIT - 1, pause_ns),
        ("a one is high", one, 0),
        ("a one is low", _CLOCKS_A_BIT - one, pause_ns),
    )
    for (what, clocks, more), most in zip(pulses, chip.timing.longest_ns, strict=True):
        if (ns := clocks * tick_ns * slowness + more) > most:
            sentence = (
                f"{measured} {cause} Then {what} for {ns:.0f} ns, where the {chip.part} allows "
                f"{most:.0f}, so the strip {strip.id} may flicker or show wrong colours."
            )
            return note(_TOPIC, sentence, None if slowness == 1 else steadying(machine))
    return ok(_TOPIC, f"{measured} {cause} The {chip.part} allows that.")


def _slowness(strip: WireConfig, lateness: Lateness, machine: Machine) -> float:
    """Of the clock itself, at worst. It is 1 where that is too little to tell."""
    family, slowness = machine.board.family, lateness.by_clocks
    # An RP1's clock does not scale, so nine clocks' time is no chance there.
    fits_rp1 = family and family.has_rp1 and abs(slowness / NINTH_CLOCK - 1.01) < 0.025
    if fits_rp1 or has_dma(strip.output.spi_bus, machine) is False:
        slowness /= NINTH_CLOCK
    return slowness if slowness > FINEST_STRETCH else 1
