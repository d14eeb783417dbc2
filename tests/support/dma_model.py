"""The clocks and the DMA engine of a Pi 4, as far as rpi_ws281x's PWM and PCM modes use them.

It watches the registers in a SpiShim's /dev/mem, and keeps each buffer that DMA is told to send.
Nothing stands in for the serialiser or the pins, so the bit rate is read from the clock's divider.
"""

import mmap
import threading
import time
from dataclasses import dataclass

import numpy as np

_PERIPHERALS = 0xFE000000
_CRYSTAL_HZ = 54_000_000
_CLOCKS = {"PWM": 0x1010A0, "PCM": 0x101098}
_FIFOS = {0x7E20C018: "PWM", 0x7E203004: "PCM"}
_CLOCK_ENABLED, _CLOCK_BUSY = 1 << 4, 1 << 7
_DMA, _DMA_ACTIVE, _DMA_ERROR = 0x7000, 1 << 0, 1 << 8
_PCM_STATUS, _PCM_FIFO_EMPTY = 0x203000, 1 << 21
_GPIO_FUNCTIONS = 0x200000
_ALTERNATIVES = {0b100: 0, 0b010: 5}


@dataclass(frozen=True)
class Transfer:
    peripheral: str
    dma_channel: int
    clock_hz: float
    buffer: bytes

    def line(self, channel=0):
        """One pin's bits. PWM deals 32-bit words to its two channels in turn, high bit first."""
        lanes = 2 if self.peripheral == "PWM" else 1
        return np.frombuffer(self.buffer, "<u4")[channel::lanes].astype(">u4").tobytes()


class DmaModel:
    """A context manager, which runs the hardware on a thread."""

    def __init__(self, shim):
        self.transfers = []
        self.fail_next = False
        self.late_seconds = 0.0
        with shim.file("/dev/mem").open("r+b") as file:
            self._memory = mmap.mmap(file.fileno(), 64 << 20)
            registers = mmap.mmap(file.fileno(), 4 << 20, offset=_PERIPHERALS)
        self._registers = memoryview(registers).cast("I")
        self._sending = {}
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run)

    def pin_function(self, gpio):
        """The number of the alternative function that the pin is switched to, if 0 or 5."""
        select = self._registers[_GPIO_FUNCTIONS // 4 + gpio // 10]
        return _ALTERNATIVES.get(select >> 3 * (gpio % 10) & 0b111)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._stopping.set()
        self._thread.join()

    def _run(self):
        registers = self._registers
        while not self._stopping.wait(0.0005):
            for clock in _CLOCKS.values():
                if registers[clock // 4] & (_CLOCK_ENABLED | _CLOCK_BUSY) == _CLOCK_ENABLED:
                    registers[clock // 4] |= _CLOCK_BUSY
            if not registers[_PCM_STATUS // 4] & _PCM_FIFO_EMPTY:
                registers[_PCM_STATUS // 4] |= _PCM_FIFO_EMPTY
            for channel in range(15):
                self._step(channel)

    def _step(self, channel):
        registers, status = self._registers, (_DMA + 0x100 * channel) // 4
        if channel in self._sending:
            if time.monotonic() >= self._sending[channel]:
                del self._sending[channel]
                registers[status] &= ~_DMA_ACTIVE
        elif registers[status] & _DMA_ACTIVE:
            if self.fail_next:
                registers[status] = _DMA_ERROR
                self.fail_next = False
                return
            time.sleep(self.late_seconds)
            transfer = self._read_transfer(channel, registers[status + 1])
            self.transfers.append(transfer)
            self._sending[channel] = time.monotonic() + len(transfer.line()) * 8 / transfer.clock_hz

    def _read_transfer(self, channel, control_block):
        _, source, fifo, size = np.frombuffer(self._read(control_block, 16), "<u4").tolist()
        peripheral = _FIFOS[fifo]
        divider = self._registers[_CLOCKS[peripheral] // 4 + 1] >> 12 & 0xFFF
        return Transfer(peripheral, channel, _CRYSTAL_HZ / divider, self._read(source, size))

    def _read(self, bus_address, size):
        start = bus_address & 0x3FFFFFFF
        return self._memory[start : start + size]
