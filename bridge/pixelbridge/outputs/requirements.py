"""What the hardware outputs need of the machine, and what to tell a user when it is missing."""

import errno
import functools
import importlib
from collections.abc import Callable
from types import ModuleType

from pixelbridge.errors import OutputError, UnfitOutputError
from pixelbridge.host.findings import BootFile
from pixelbridge.host.machine import Machine
from pixelbridge.host.transfers import BUFSIZ as BUFSIZ
from pixelbridge.host.transfers import BUFSIZ_SETTING, kernel_buffer_size, longest_strip
from pixelbridge.host.transfers import DEFAULT_BUFSIZ as DEFAULT_BUFSIZ
from pixelbridge.host.transfers import LONGEST_SPI_TRANSFER as LONGEST_SPI_TRANSFER
from pixelbridge.host.transfers import spi_write_size as spi_write_size

_NEW_UNIT = (
    "A service that is older than this output needs: sudo pixelbridge service --install --force."
)


def import_driver(module: str, output: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise UnfitOutputError(
            f"The {output} output needs Pixelbridge's extra 'pi' ({error}). Install Pixelbridge "
            "again with it: pip install '.[pi]' in its folder."
        ) from error


def spi_device_error(device: str, error: OSError) -> OutputError:
    if error.errno == errno.ENOENT:
        machine = Machine()
        fix = (
            "Add dtparam=spi=on (for SPI0) or the bus's dtoverlay to "
            f"{machine.boot_place(BootFile.CONFIG)}, and reboot."
        )
        if not machine.boot_partition:  # Such a system has no shell in which to run it.
            fix += " 'pixelbridge doctor' prints the exact lines."
    elif error.errno == errno.EPERM:
        # No group helps where a unit's DeviceAllow, or a container, keeps the device out.
        fix = f"{_NEW_UNIT} A container needs the device passed in."
    elif error.errno == errno.EACCES:
        fix = 'Run: sudo usermod -aG spi "$USER", and log in again.'
    elif error.errno == errno.ENOTTY:
        return OutputError(f"{device} is not an SPI device. Name one such as /dev/spidev0.0.")
    else:
        fix = "The kernel's log (dmesg) may say why."
    return OutputError(f"Cannot open {device}: {error.strerror or error}. {fix}")


def require_one_transfer(length: int, write_size: Callable[[int], int], limit: int) -> None:
    if write_size(length) > limit:
        raise UnfitOutputError(
            f"{length} pixels are more than this output can send in one piece, and a pause would "
            f"tear the frame. The longest strip of this chip that it can drive is "
            f"{longest_strip(length, write_size, limit)} pixels: divide the strip between outputs."
        )


def require_spi_buffer(length: int, write_size: Callable[[int], int]) -> None:
    """Call it once the device is there, since the size is unknown until spidev is loaded."""
    needed, bufsiz = write_size(length), _spi_buffer_size()
    if needed > bufsiz:
        raise UnfitOutputError(
            f"{length} pixels need one SPI write of {needed} bytes, and the kernel's buffer holds "
            f"{bufsiz} ({longest_strip(length, write_size, bufsiz)} pixels). Add "
            f"{BUFSIZ_SETTING} to the end of the line in "
            f"{Machine().boot_place(BootFile.CMDLINE)}, and reboot."
        )


# The spidev module reads this once, and splits by that value for the life of the process.
@functools.cache
def _spi_buffer_size() -> int:
    return kernel_buffer_size(Machine())
