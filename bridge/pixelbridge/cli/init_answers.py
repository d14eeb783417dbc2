"""Reads answers as people type them, where a config would be stricter."""

import re
from collections.abc import Mapping
from pathlib import Path

import voluptuous as vol

from pixelbridge.config import values
from pixelbridge.config.model import MAX_PIXELS, SpiConfig
from pixelbridge.host.boards import EVERY_PI, Board, BusPins
from pixelbridge.wording import listed, quoted

_HEADER_PINS = {2: 3, 3: 5, 6: 31, 7: 26, 10: 19, 11: 23, 14: 8, 15: 10, 20: 38, 21: 40}
_BUS = re.compile(r"(?:/dev/)?spi(?:dev)? ?([0-9]{1,5})(\.[0-9]{1,5})?")
_NUMBER = re.compile(r"(gpio)? ?([0-9]{1,2})")
_METRES = re.compile(r"[\d.,]+ ?(c?m|met(er|re)s?|ft|feet)")
_CURRENT = re.compile(r"([0-9]+(?:\.[0-9]+)?) ?(m?)a(?:mps?)?")


def spi_device(answer: str, board: Board) -> str:
    """Takes a device, a bus such as SPI0, or the GPIO of a bus's data."""
    word, buses = values.name(answer).lower(), _buses(board)
    if (named := _BUS.fullmatch(word)) and (board.family is None or int(named[1]) in buses):
        return f"/dev/spidev{int(named[1])}{named[2] or '.0'}"
    if numbered := _NUMBER.fullmatch(word):
        number = int(numbered[2])
        meant = {bus for bus, pins in buses.items() if pins.data == number}
        if not numbered[1] and number in buses:
            meant.add(number)
        if len(meant) == 1:
            return f"/dev/spidev{meant.pop()}.0"
    # A udev rule may have given a bus another name.
    if answer.startswith("/") and SpiConfig(answer).spi_bus in buses and Path(answer).is_symlink():
        return answer
    choices = listed(f"SPI{bus} (data on GPIO {pins.data})" for bus, pins in buses.items())
    raise vol.Invalid(f"{quoted(answer)} does not name one SPI bus. Answer {choices}.")


def wires_of(device: str, board: Board, is_clocked: bool) -> str | None:
    """Where a strip on this device is connected, if that is known."""
    bus = SpiConfig(device).spi_bus
    pins = None if bus is None else _buses(board).get(bus)
    if pins is None:
        return None
    wires = {"data": pins.data} | ({"clock": pins.clock} if is_clocked else {})
    places = (f"{wire} on GPIO {pin} (pin {_HEADER_PINS[pin]})" for wire, pin in wires.items())
    return listed(places, "and")


def pixel_count(answer: str) -> int:
    if _METRES.fullmatch(answer.lower()):
        raise vol.Invalid("Give pixels, not a length: 5 m with 60 to the metre are 300.")
    return values.whole(1, MAX_PIXELS)(answer)


def milliamps(answer: str, least: float) -> float | None:
    if answer.lower() in ("none", "never") or values.truth_of(answer) is False:
        return None
    if current := _CURRENT.fullmatch(answer.lower()):
        answer = f"{float(current[1]) * (1 if current[2] else 1000):.10g}"
    try:
        return values.number(least, 1_000_000, "milliamps")(answer)
    except vol.Invalid:
        raise vol.Invalid(
            f"Give {least:.10g} to 1000000 mA, such as 5000 or 5 A, or none for no limit."
        ) from None


def broker_host(answer: str) -> str:
    try:
        return values.host(answer)
    except vol.Invalid:
        raise vol.Invalid(
            "Give its name or address alone, such as homeassistant.local, with no mqtt://. "
            "The port and the user are asked for next."
        ) from None


def _buses(board: Board) -> Mapping[int, BusPins]:
    return board.family.pins if board.family else EVERY_PI
