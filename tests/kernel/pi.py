"""Debian on QEMU's Raspberry Pi 3. It has no network, and takes commands on its serial port."""

import base64
import re
import shlex
import subprocess

from tests.kernel.image import DEBIAN_13
from tests.kernel.registers import Registers
from tests.support.waiting import wait_until

PATIENCE = 300
"""Seconds. On a busy computer, the guest is very slow."""


class CommandError(Exception):
    """A script failed in the guest."""


class EmulatedPi:
    """A context manager. `settings` are words for the kernel's command line."""

    def __init__(self, image, folder, settings=""):
        self._image = image
        self._settings = settings
        self._console = folder / "console.log"
        self._trace = folder / "registers.log"
        self._trace.touch()
        self._heard = 0
        self.registers = Registers(self._trace)

    def __enter__(self):
        image = self._image
        command = [
            *(DEBIAN_13, "qemu-system-aarch64", "-machine", "raspi3b", "-nodefaults"),
            *("-display", "none", "-nic", "none", "-serial", "stdio", "-no-reboot"),
            # A busy guest tells time by its instructions, so load here makes nothing there late.
            *("-icount", "shift=0"),
            *("-kernel", image.kernel, "-dtb", image.device_tree, "-initrd", image.initramfs),
            *("-append", f"console=ttyAMA0 quiet panic=-1 {self._settings}"),
            *("-trace", "memory_region_ops_write", "-D", self._trace),
        ]
        with self._console.open("wb") as log:
            self._qemu = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=log, stderr=log)
        try:
            self._hear(rb"@ready\r?\n")
            self.write("/boot/firmware/cmdline.txt", f"rootwait {self._settings}\n")
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self._qemu.kill()
        self._qemu.communicate()
        # It grows by hundreds of megabytes.
        self._trace.unlink()

    def run(self, script):
        """Runs a shell script as root, which must succeed, and returns its output."""
        self._qemu.stdin.write(base64.b64encode(script.encode()) + b"\n")
        self._qemu.stdin.flush()
        status, encoded = self._hear(rb"@done (\d+) (\S*)\r?\n").groups()
        output = base64.b64decode(encoded).decode()
        if status != b"0":
            raise CommandError(f"{script}\nended with status {int(status)}:\n{output}")
        return output

    def write(self, path, text):
        self.run(f"printf %s {shlex.quote(text)} >{shlex.quote(path)}")

    def _hear(self, pattern):
        def said():
            console = self._console.read_bytes()
            assert self._qemu.poll() is None, f"QEMU ended:\n{console.decode(errors='replace')}"
            return re.compile(pattern).search(console, self._heard)

        found = wait_until(said, f"an answer in {self._console}", timeout=PATIENCE, interval=0.05)
        self._heard = found.end()
        return found
