"""Whether the boot files hold the core clock still. Before the Pi 5, SPI's clock follows it."""

from pixelbridge.host.boards import CoreClock
from pixelbridge.host.boot_syntax import _moves_bluetooth
from pixelbridge.host.findings import BootFile, Finding, Fix, Verdict, fault, ok
from pixelbridge.host.machine import Machine

_TOPIC = "Core clock"
_FOR_4K_AT_60_HZ = 550


def check_core_clock(machine: Machine) -> Finding | None:
    """None on a board that is not known."""
    family = machine.board.family
    if family is None:
        return None
    if family.core_clock is None:
        return ok(_TOPIC, "This board keeps its SPI clock steady by itself.")
    idle, busy, lines = _settings(machine, family.core_clock)
    place, pinning = machine.boot_place(BootFile.CONFIG), machine.add_to_boot(*lines)
    if not machine.has_boot_files:
        sentence = "The boot files cannot be read from here, so the bus is judged by measuring."
        return Finding(Verdict.NOTE, _TOPIC, sentence)
    if busy <= idle or all(machine.possible_numbers("force_turbo", 0)):
        return ok(_TOPIC, f"{place} pins it at {busy} MHz.")
    if all(machine.possible_numbers("core_freq_fixed", 0)):
        return ok(_TOPIC, f"{place} pins it with core_freq_fixed.")
    if _held_for_the_mini_uart(machine):
        return Finding(Verdict.NOTE, _TOPIC, "Only the serial port holds it still.", pinning)
    sentence = "The core clock is not pinned, so one-wire pulses stretch whenever the Pi idles."
    return fault(_TOPIC, sentence, pinning)


def is_known_steady(machine: Machine) -> bool:
    """Whether nothing but a fault, such as heat, could slow the bus."""
    family, finding = machine.board.family, check_core_clock(machine)
    if family is None or finding is None or finding.verdict is not Verdict.OK:
        return False
    # Older firmware ignores core_freq_fixed.
    in_doubt = machine.changed_since_boot(BootFile.CONFIG) or machine.boot_text("core_freq_fixed")
    return family.core_clock is None or not in_doubt


def unseen_pinning(machine: Machine) -> list[str]:
    """The lines that this board needs, if the boot files cannot be searched for them."""
    family = machine.board.family
    if machine.has_boot_files or family is None or family.core_clock is None:
        return []
    idle, busy, lines = _settings(machine, family.core_clock)
    return lines if busy > idle else []


def steadying(machine: Machine) -> Fix:
    """What to do about a bus that was measured slow."""
    family, finding = machine.board.family, check_core_clock(machine)
    if family is None or finding is None:
        return Fix("Keep the clock that feeds the SPI controller from scaling, as the manual says.")
    if family.core_clock and finding.verdict is not Verdict.OK:
        return machine.add_to_boot(*_settings(machine, family.core_clock)[2])
    if family.core_clock and machine.changed_since_boot(BootFile.CONFIG):
        return machine.already_in_boot(BootFile.CONFIG, "pins the core clock")
    return Fix(
        "Its clock should be steady. Reboot, and look for heat or a weak supply with:",
        ("vcgencmd get_throttled",),
    )


def _settings(machine: Machine, clock: CoreClock) -> tuple[int, int, list[str]]:
    """The clock at idle and under load, at their worst, and the lines that pin it."""
    usual, pinned, possible = clock.busy, clock.pinned, machine.possible_numbers
    if "pi4" in machine.board.sections and any(possible("hdmi_enable_4kp60", 0)):
        usual = pinned = _FOR_4K_AT_60_HZ
    busy = max(possible("core_freq", max(possible("gpu_freq", usual))))
    idle = min(possible("core_freq_min", min(possible("gpu_freq_min", clock.idle))))
    lines = [f"core_freq={pinned}"]
    if idle != pinned:
        lines.append(f"core_freq_min={pinned}")
    return idle, busy, lines


def _held_for_the_mini_uart(machine: Machine) -> bool:
    """The firmware fixes the clock where that UART is the header's, for its baud rate's sake."""
    swapped = _moves_bluetooth(machine.boot_lines)
    sections = machine.board.sections
    has_bluetooth = bool(sections & {"pi3", "pi0w"}) and not sections & {"cm0", "cm3", "cm3+"}
    return has_bluetooth and not swapped and machine.boot_number("enable_uart", 0) == 1
