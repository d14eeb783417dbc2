"""How large one transfer may be, and how many pixels that is."""

from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from pathlib import Path

from pixelbridge.config.model import MAX_PIXELS, WireConfig
from pixelbridge.config.output_kinds import WS281X_PINS
from pixelbridge.host.boot_syntax import whole_number
from pixelbridge.host.machine import Machine

LONGEST_SPI_TRANSFER = 65_532
DEFAULT_BUFSIZ = 4096
BUFSIZ_SETTING = "spidev.bufsiz=65536"
BUFSIZ = Path("/sys/module/spidev/parameters/bufsiz")
WS281X_CLOCK_HZ = 2_400_000

# The DMA channels from 7 up count a transfer's bytes in 16 bits.
_LONGEST_DMA_TRANSFER = 65_535


def kernel_buffer_size(machine: Machine) -> int:
    return whole_number((machine.read(BUFSIZ) or "").strip()) or DEFAULT_BUFSIZ


def write_limit(machine: Machine) -> int:
    return min(kernel_buffer_size(machine), LONGEST_SPI_TRANSFER)


def longest_dma_transfer(unit: str) -> int:
    """The bytes for one strip. PWM's two channels share a transfer."""
    return _LONGEST_DMA_TRANSFER // (2 if unit.startswith("PWM") else 1)


def spi_write_size(strip: WireConfig, length: int) -> int:
    """The bytes of the strip's longest write, if it had this many pixels."""
    return strip.output.new_codec(strip.chip, length, strip.color_order).link.longest_write


def ws281x_buffer_size(length: int) -> int:
    """One channel's bytes: the library leaves room for four colours and 55 us of low."""
    return (length * 32 * 3 + 132) // 64 * 8 + 8


def longest_strip(length: int, write_size: Callable[[int], int], limit: int) -> int:
    """The most pixels, up to `length`, whose write is within the limit."""
    return bisect_right(range(1, length + 1), limit, key=write_size)


def most_pixels(strip: WireConfig, limit: int) -> int:
    """The most that one write of `limit` bytes holds, on the strip's output."""
    by_library = strip.output.sends_plain_pixels
    write_size = ws281x_buffer_size if by_library else partial(spi_write_size, strip)
    return longest_strip(MAX_PIXELS, write_size, limit)


def exceeded_ceiling(strip: WireConfig) -> int | None:
    """The most pixels that its output carries on any Pi, if the strip has more."""
    output = strip.output
    if strip.chip.is_clocked:
        # Its frame may leave in pieces.
        return None
    if output.uses_spi:
        limit = LONGEST_SPI_TRANSFER
    elif output.own_gpio is not None:
        limit = longest_dma_transfer(WS281X_PINS[output.own_gpio])
    else:
        return None
    most = most_pixels(strip, limit)
    return most if strip.length > most else None
