"""Checks that each one-wire frame fits the kernel's SPI buffer."""

from collections.abc import Iterator, Sequence

from pixelbridge.config.model import WireConfig
from pixelbridge.host.boot_syntax import kernel_words, whole_number
from pixelbridge.host.findings import BootFile, Finding, Fix, Verdict, fault, ok
from pixelbridge.host.machine import Machine
from pixelbridge.host.transfers import (
    BUFSIZ_SETTING,
    LONGEST_SPI_TRANSFER,
    exceeded_ceiling,
    most_pixels,
    write_limit,
)


def check_buffer(strips: Sequence[WireConfig], machine: Machine) -> Iterator[Finding]:
    limit = write_limit(machine)
    for strip in strips:
        fitting = most_pixels(strip, limit)
        holds = f"{limit} bytes hold {fitting} pixels of the {strip.chip.part}"
        too_long = f"The SPI buffer's {holds}, and the strip {strip.id} has {strip.length}."
        if strip.length <= fitting:
            yield ok("SPI buffer", f"{holds}.")
        elif ever := exceeded_ceiling(strip):
            split = Fix(f"No buffer holds more than {ever}. Split the strip over several buses.")
            yield fault("SPI buffer", too_long, split)
        else:
            yield fault("SPI buffer", too_long, _enlarging(machine))


def room_to_grow(machine: Machine) -> Iterator[Finding]:
    """For a strip whose true length is not known yet."""
    if write_limit(machine) < LONGEST_SPI_TRANSFER:
        sentence = "A longer strip would need the larger buffer."
        yield Finding(Verdict.NOTE, "SPI buffer", sentence, _enlarging(machine))


def _enlarging(machine: Machine) -> Fix:
    if not machine.board.is_pi:
        return Fix("Add this to the kernel's command line, and reboot:", (BUFSIZ_SETTING,))
    place = machine.boot_place(BootFile.CMDLINE)
    file = BootFile.CMDLINE if machine.has_boot_files and machine._is_sure_of_cmdline else None
    text = machine.read(machine.boot_path(file)) if file else None
    settings = (word[0].decode().partition("=") for word in kernel_words((text or "").encode()))
    present = [value for name, _, value in settings if name == "spidev.bufsiz"]
    if not present:
        advice = f"Add a space and this to the end of the first line of {place}, and reboot:"
    elif (whole_number(present[-1]) or 0) >= LONGEST_SPI_TRANSFER:
        return machine.already_in_boot(BootFile.CMDLINE, "enlarges it")
    else:
        advice = f"In {place}, replace spidev.bufsiz={present[-1]} with this, and reboot:"
    return Fix(advice, (BUFSIZ_SETTING,), file)
