"""The bridge on the emulated Pi, handled as its owner would, and what it has sent."""

import json
import shlex

import yaml

from pixelbridge.simulator import virtual_strip
from tests.kernel.image import PYTHON
from tests.kernel.pi import PATIENCE
from tests.kernel.registers import Transfer
from tests.support.waiting import wait_until

CONFIG = "/home/pi/pixelbridge.yaml"
COMMAND = f"{PYTHON} -m pixelbridge"

_UNIT = "/etc/systemd/system/pixelbridge.service"
_TOPIC = "pixelbridge/loft"


class Service:
    def __init__(self, pi):
        self.strip = None
        """A virtual one, which hears each transfer at the clock that the divider gives."""
        self.pins = {}
        """The level of each GPIO that has changed."""
        self._pi = pi
        self._heard = len(pi.registers.events())

    def configure(self, chip, length, supplies=(), **settings):
        strip = {"id": "shelf", "chip": chip, "length": length, "output": "spi"}
        # With gamma 1, a command's numbers are the chip's.
        strip |= {"gamma": 1, "default_transition": 0, **settings}
        config = {"bridge": {"id": "loft"}, "mqtt": {"host": "127.0.0.1"}, "strips": [strip]}
        config |= {"supplies": supplies} if supplies else {}
        self._pi.write(CONFIG, yaml.safe_dump(config))
        self.strip = virtual_strip(chip, length)

    def start(self, *, new_unit=False):
        """Python is slow to start here, so a unit serves until a test asks for a new one."""
        install = f"SUDO_USER=pi {COMMAND} service --install --force --config {CONFIG}"
        self._pi.run(install if new_unit else f"[ -e {_UNIT} ] || {install}")
        self._pi.run(f"""
            systemctl start pixelbridge
            until [ "$(mosquitto_sub -h 127.0.0.1 -t {_TOPIC}/status -C 1)" = online ]; do
              sleep 0.2
            done""")

    def stop(self):
        self._pi.run("systemctl stop pixelbridge")

    def send(self, command, until):
        """Returns what `wait` does."""
        payload = shlex.quote(json.dumps(command | {"request_id": "test"}))
        topics = f"-t {_TOPIC}/shelf/set -e {_TOPIC}/reply"
        reply = self._pi.run(f"mosquitto_rr -h 127.0.0.1 -V 311 {topics} -m {payload}")
        assert json.loads(reply)["error"] is None
        return self.wait(until)

    def wait(self, until):
        """Returns the events since the last call, once `until(strip)` holds."""
        events = []

        def holds():
            events.extend(self.news())
            assert not self.strip.violations
            return until(self.strip)

        def told():
            return f"another picture than {self.strip.pwm[:3].tolist()}"

        wait_until(holds, told, timeout=PATIENCE, interval=0.05)
        return events

    def news(self):
        """The events since the last call, without the zeros that measure the bus."""
        events = self._pi.registers.events()[self._heard :]
        self._heard += len(events)
        events = [each for each in events if not isinstance(each, Transfer) or any(each.data)]
        for event in events:
            if isinstance(event, Transfer):
                self.strip.feed(event.data, 1e9 / event.clock_ns)
            else:
                self.pins[event.gpio] = event.level
        return events

    def show(self, name):
        return self._pi.run(f"systemctl show --value --property={name} pixelbridge").strip()

    def journal(self):
        """What the unit has logged since the last call."""
        options = "--unit=pixelbridge --output=cat --cursor-file=/run/cursor"
        return self._pi.run(f"journalctl --sync; journalctl {options}")

    def clear(self):
        self._pi.run(f"[ ! -e {_UNIT} ] || systemctl stop pixelbridge")
        self._pi.run("rm -rf /var/lib/pixelbridge/*")
