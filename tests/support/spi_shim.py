"""A stand-in Raspberry Pi for child processes, beneath the real spidev and rpi_ws281x."""

import atexit
import functools
import os
import shutil
import struct
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from pixelbridge.chips import find_chip
from pixelbridge.simulator import virtual_strip
from tests.support.waiting import TIMEOUT, wait_until

SPI0 = "/dev/spidev0.0"
SPI_DEVICES = tuple(f"/dev/spidev{bus}.0" for bus in range(7))
PI_3 = "Raspberry Pi 3 Model B Plus Rev 1.3"
PI_4 = "Raspberry Pi 4 Model B Rev 1.4"
PI_5 = "Raspberry Pi 5 Model B Rev 1.0"
PINNED = "core_freq=500\ncore_freq_min=500\n"

_REVISIONS = {PI_3: "a020d3", PI_5: "d04170"}
_RECORD = struct.Struct("=QIIIII4x")
_WIRE = struct.Struct("=dIIQ")
_SILENT, _IDLE_HIGH = 1, 8
_NINTH_CLOCKS = {None: 0, "held": 2, "low": 4}


@dataclass(frozen=True)
class Write:
    started: float
    """On the clock of `time.monotonic`, which all processes share."""
    clock_hz: int
    """As the wire had it."""
    size: int
    mode: int
    data: bytes
    flags: int = 0

    @property
    def is_silent(self):
        """Whether it is all zeros, as the writes that measure a bus are."""
        return bool(self.flags & _SILENT)

    @property
    def wire_faults(self):
        """As `VirtualStrip.feed` takes them."""
        ninth = next((kind for kind, flag in _NINTH_CLOCKS.items() if self.flags & flag), None)
        return {"ninth_clock": ninth, "idle_high": bool(self.flags & _IDLE_HIGH)}


class SpiShim:
    """Give `environment` to a process, and its SPI devices are files in `folder`.

    `wire_time` makes a write last as long as it would on the wire. For benchmarks,
    `keep_bytes=False` records only times and sizes, and `record=False` nothing.

    `boot` is config.txt, or None for a container. `dma` has the buses to which the kernel gives
    DMA, or is None for a kernel that does not say. Unless told otherwise, every bus is sound.
    """

    def __init__(
        self,
        folder,
        *,
        devices=SPI_DEVICES,
        bufsiz=65536,
        revision=None,
        model=PI_5,
        boot=PINNED,
        dma=range(10),
        wire_time=False,
        record=True,
        keep_bytes=True,
    ):
        self.folder = Path(folder).absolute()
        self.environment = os.environ | {
            "LD_PRELOAD": str(_library()),
            "SHIM_ROOT": str(self.folder),
            "SHIM_WIRE_TIME": str(int(wire_time)),
            "SHIM_RECORD": str(int(record)),
            "SHIM_KEEP_BYTES": str(int(keep_bytes)),
        }
        revision = revision or _REVISIONS.get(model, "c03114")
        if boot is not None:
            self._put("/boot/firmware/config.txt", boot.encode())
            self._put("/boot/firmware/cmdline.txt", b"console=tty1 rootwait\n")
            for file in self.file("/boot/firmware").iterdir():
                os.utime(file, (0, 0))  # Older than this boot.
        for bus in range(10) if dma is not None else ():
            self._put(
                f"/sys/class/spi_master/spi{bus}/device/{'dma:tx' if bus in dma else 'uevent'}"
            )
        self._put("/sys/module/spidev/parameters/bufsiz", f"{bufsiz}\n".encode())
        self._put("/proc/cpuinfo", f"Revision\t: {revision}\nModel\t\t: {model}\n".encode())
        self._put("/proc/device-tree/model", f"{model}\0".encode())
        self._put("/proc/device-tree/system/linux,revision", int(revision, 16).to_bytes(4))
        self._put("/dev/vcio")
        for memory in ("/dev/mem", "/dev/gpiomem"):
            os.truncate(self._put(memory), 1 << 32)
        for device in devices:
            self.add_device(device)

    def file(self, path):
        """What stands in for one of the Pi's paths."""
        return self.folder / path.lstrip("/")

    def add_device(self, device):
        self._put(device)

    def set_wire(
        self, device=SPI0, *, slowdown=1, ninth_clock=None, idle_high=False, delay=0, pause_ns=0
    ):
        """From now on, writes take their time on such a wire. Needs `record`.

        `ninth_clock` is "held" or "low", and `delay` the seconds that a slow CPU adds to a write.
        `pause_ns` follows each byte at any clock, and counts only in the write's time.
        """
        flags = _NINTH_CLOCKS[ninth_clock] | (_IDLE_HIGH if idle_high else 0)
        draft = self._put(
            f"{device}.draft", _WIRE.pack(slowdown, flags, round(delay * 1e6), pause_ns)
        )
        draft.replace(self.file(f"{device}.wire"))

    def fail_writes(self, device=SPI0, failing=True):
        """Writes fail with EIO from now on, or work again. Needs `record`."""
        self._flag(f"{device}.failing", failing)

    def deny(self, path, denied=True):
        """Opening fails with EACCES, even for root."""
        self._flag(f"{path}.denied", denied)

    def bar(self, path):
        """Opening fails with EPERM, as under a unit whose DeviceAllow leaves the device out."""
        self._put(f"{path}.barred")

    def writes(self, device=SPI0):
        """Every write so far that has a pulse in it, of all processes."""
        return [write for write in self.reader(device).read() if not write.is_silent]

    def reader(self, device=SPI0):
        return Reader(self.file(device))

    def wire(self, part, length, device=SPI0, **options):
        """A virtual strip on the device. `options` are those of `virtual_strip`."""
        strip = virtual_strip(part, length, **options)
        return Wire(self.reader(device), strip, hears_zeros=find_chip(part).is_clocked)

    def _put(self, path, content=b""):
        file = self.file(path)
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)
        return file

    def _flag(self, path, raised):
        if raised:
            self._put(path)
        else:
            self.file(path).unlink(missing_ok=True)


class Reader:
    def __init__(self, file):
        self._file = file
        self._offset = 0

    def read(self):
        """The writes since the last call."""
        writes = []
        with self._file.open("rb") as records:
            records.seek(self._offset)
            while len(header := records.read(_RECORD.size)) == _RECORD.size:
                started_ns, clock_hz, size, kept, mode, flags = _RECORD.unpack(header)
                if len(data := records.read(kept)) < kept:
                    break
                writes.append(Write(started_ns / 1e9, clock_hz, size, mode, data, flags))
                self._offset += _RECORD.size + kept
        return writes


class Wire:
    def __init__(self, reader, strip, *, hears_zeros=True):
        self._hears_zeros = hears_zeros
        self._reader = reader
        self._strip = strip

    @property
    def strip(self):
        """The virtual strip, once it has been fed every write so far."""
        for write in self._reader.read():
            if self._hears_zeros or not write.is_silent or write.flags & _IDLE_HIGH:
                self._strip.feed(write.data, write.clock_hz, **write.wire_faults)
        return self._strip

    def record(self):
        """A list that gains every later frame as the wire is read, however briefly it showed."""
        frames = []
        self.strip.on_latch = lambda chips: frames.append(chips.pwm.tolist())
        return frames

    def wait_until(self, condition, what="the strip", *, timeout=TIMEOUT):
        """Waits for `condition(strip)`, and returns the strip."""
        wait_until(
            lambda: condition(self.strip), lambda: f"{what}: {self._describe()}", timeout=timeout
        )
        return self._strip

    def _describe(self):
        strip = self._strip
        gain = None if strip.gain is None else strip.gain[0].tolist()
        return (
            f"after {strip.writes} writes it begins {strip.pwm[:3].tolist()} at gain {gain}, "
            f"{strip.asleep.sum()} pixels sleep, and the violations are {strip.violations[:3]}"
        )


@functools.cache
def _library():
    folder = Path(tempfile.mkdtemp(prefix="spi-shim-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    library, source = folder / "spi_shim.so", Path(__file__).with_suffix(".c")
    flags = ["-shared", "-fPIC", "-O1", "-Wall", "-U_FORTIFY_SOURCE"]
    subprocess.run(["cc", *flags, "-o", library, source, "-ldl"], check=True)
    return library
