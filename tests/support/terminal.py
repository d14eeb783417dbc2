"""Runs a program in a pseudo-terminal, and keeps the screen that a user would see."""

import fcntl
import os
import pty
import select
import signal
import struct
import subprocess
import termios

import pyte

from tests.support.waiting import TIMEOUT, wait_until


class Terminal:
    """A context manager."""

    def __init__(self, command, *, columns=80, rows=24, environment=None):
        self.screen = pyte.Screen(columns, rows)
        self._stream = pyte.ByteStream(self.screen)
        self._keyboard, self._device = pty.openpty()
        fcntl.ioctl(self._device, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))
        ignored = ("COLUMNS", "LINES", "NO_COLOR")
        inherited = {name: value for name, value in os.environ.items() if name not in ignored}
        colors = {"TERM": "xterm-256color", "COLORTERM": "truecolor", "PYTHONUTF8": "1"}
        self._process = subprocess.Popen(
            ["setsid", "--ctty", *command],
            stdin=self._device,
            stdout=self._device,
            stderr=self._device,
            env=inherited | colors | (environment or {}),
            # A test run in the background inherits an ignored SIGINT.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display)

    @property
    def echoes(self):
        return bool(termios.tcgetattr(self._device)[3] & termios.ECHO)

    def read(self, timeout=0.02, size=1 << 16):
        """What the program has written, without putting it on the screen."""
        if select.select([self._keyboard], [], [], timeout)[0]:
            return os.read(self._keyboard, size)
        return b""

    def show(self, output):
        self._stream.feed(output)

    def type(self, keys):
        os.write(self._keyboard, keys.encode())

    def wait_for(self, condition):
        """Until `condition(text)` holds for the screen."""

        def holds():
            self.show(self.read())
            return condition(self.text)

        wait_until(holds, lambda: f"another screen than:\n{self.text}", interval=0)

    def wait(self):
        """The exit status, once all output is on the screen."""
        self.wait_for(lambda _: self._process.poll() is not None)
        while output := self.read():
            self.show(output)
        return self._process.returncode

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.kill()
        self._process.wait(TIMEOUT)
        os.close(self._keyboard)
        os.close(self._device)
