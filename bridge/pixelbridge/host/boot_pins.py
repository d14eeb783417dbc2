"""The pins that config.txt gives to things other than the strips and their buses."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from pixelbridge.host._overlay_pins import I2S_PINS, SERIAL_PINS, overlay_pins
from pixelbridge.host.boards import Family
from pixelbridge.host.boot_syntax import _moves_bluetooth, base_parameters, is_on, overlays
from pixelbridge.host.machine import Machine


@dataclass(frozen=True, slots=True)
class PinUser:
    name: str
    """As it stands in a sentence."""
    pins: tuple[int, ...]
    off_line: str | None = None


def pin_users(machine: Machine, family: Family) -> Iterator[PinUser]:
    i2c = base_parameters(machine.boot_lines).get("i2c_arm")
    if is_on(i2c) or (i2c is None and any(map(machine.boot_enables, ("i2c", "i2c1")))):
        yield PinUser("I2C", (2, 3), "dtparam=i2c_arm=off")
    if machine.boot_enables("i2c_vc"):
        yield PinUser("the second I2C bus", (0, 1), "dtparam=i2c_vc=off")
    if machine.boot_enables("i2s"):
        yield PinUser("I2S audio", I2S_PINS, "dtparam=i2s=off")
    if family.has_rp1 and machine.boot_enables("uart0_console"):
        yield PinUser("uart0_console", SERIAL_PINS)
    if family.has_rp1 and machine.boot_enables("uart0"):
        yield PinUser("the serial port", SERIAL_PINS, "dtparam=uart0=off")
    # A Pi 5 keeps it off the header only while a cable is in its debug socket.
    if _has_serial_console(machine, family):
        yield PinUser("the serial console", SERIAL_PINS, "enable_uart=0")
    for overlay in overlays(machine.boot_lines):
        if overlay.name and not re.match(r"spi\d-", overlay.name):
            yield PinUser(f"the overlay {overlay.name}", overlay_pins(overlay, family.has_rp1))


def gpio_settings(pin: int, machine: Machine) -> list[str]:
    """What the `gpio=` lines say of the pin, such as op and dh, in order."""
    words: list[str] = []
    for line in machine.boot_lines:
        if setting := re.fullmatch(r"gpio=([\d, -]+)=(.*)", line):
            spans = re.findall(r"(\d{1,3})(?:-(\d{1,3}))?", setting[1])
            if any(int(first) <= pin <= int(last or first) for first, last in spans):
                words += map(str.strip, setting[2].split(","))
    return words


def _has_serial_console(machine: Machine, family: Family) -> bool:
    """It is on by default where the header has the full UART, which Bluetooth otherwise takes."""
    sections = machine.board.sections
    # A Compute Module's UARTs are off until they are asked for.
    has_no_radio = sections in ({"pi0"}, {"pi1"}, {"pi2"})
    is_default = not family.has_rp1 and (has_no_radio or _moves_bluetooth(machine.boot_lines))
    return bool(machine.boot_number("enable_uart", int(is_default and machine.has_boot_files)))
