"""Reads QEMU's trace of what the kernel's drivers write to the BCM2835's SPI and GPIO registers."""

import re
from dataclasses import dataclass

CORE_HZ = 250_000_000
"""As in board.dts."""

_WRITE = re.compile(rb"addr 0x3f20([04]0..) value 0x(\w+) size 4 name 'bcm2835[-_](?:spi|gpio)'")
_GPIO_FUNCTIONS, _GPIO_SET, _GPIO_CLEAR = (0x00, 0x04, 0x08), 0x1C, 0x28
_SPI_CONTROL, _SPI_FIFO, _SPI_DIVIDER = 0x4000, 0x4004, 0x4008
_TRANSFER_ACTIVE = 0x80
_OUTPUT = 1


@dataclass(frozen=True)
class Transfer:
    data: bytes
    divider: int
    mode: int
    """The clock's polarity and phase, by SPI's usual numbers."""

    @property
    def clock_ns(self):
        return 1e9 * self.divider / CORE_HZ


@dataclass(frozen=True)
class PinChange:
    gpio: int
    level: bool | None
    """None once the pin is no longer driven."""


class Registers:
    def __init__(self, trace):
        self._trace = trace
        self._offset = 0
        self._events = []
        self._fifo = bytearray()
        self._divider = self._mode = self._latches = 0
        self._outputs = set()
        self._levels = {}

    def events(self):
        """Every finished Transfer and every PinChange since the boot, in their order."""
        with self._trace.open("rb") as trace:
            trace.seek(self._offset)
            text = trace.read()
        end = text.rfind(b"\n") + 1
        self._offset += end
        for register, value in _WRITE.findall(text, 0, end):
            self._write(int(register, 16), int(value, 16))
        return self._events

    def _write(self, register, value):
        if register == _SPI_FIFO:
            self._fifo.append(value)
        elif register == _SPI_DIVIDER:
            self._divider = value or 65536
        elif register == _SPI_CONTROL:
            self._control(value)
        elif register == _GPIO_SET:
            self._latches |= value
            self._note_pins()
        elif register == _GPIO_CLEAR:
            self._latches &= ~value
            self._note_pins()
        elif register in _GPIO_FUNCTIONS:
            for place in range(10):
                is_output = value >> 3 * place & 7 == _OUTPUT
                gpio = 10 * _GPIO_FUNCTIONS.index(register) + place
                (self._outputs.add if is_output else self._outputs.discard)(gpio)
            self._note_pins()

    def _control(self, value):
        if value & _TRANSFER_ACTIVE:
            self._mode = value >> 2 & 3
        elif self._fifo:
            self._events.append(Transfer(bytes(self._fifo), self._divider, self._mode))
            self._fifo.clear()

    def _note_pins(self):
        for gpio in sorted(self._outputs | self._levels.keys()):
            level = bool(self._latches >> gpio & 1) if gpio in self._outputs else None
            if level != self._levels.get(gpio):
                self._levels[gpio] = level
                self._events.append(PinChange(gpio, level))
