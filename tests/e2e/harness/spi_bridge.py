"""The bridge as a process on the real spidev, with a virtual strip on each bus."""

from tests.support.bridge_process import BridgeProcess, bridge_config
from tests.support.gpio_shim import GpioShim
from tests.support.mqtt_probe import MqttProbe
from tests.support.released import released_environment
from tests.support.spi_shim import SpiShim

# The buses of a Pi 5.
DEVICES = [f"/dev/spidev{bus}.0" for bus in (0, 1, 2, 3, 5)]


def strip(strip_id, chip="N0M68S99IC", length=8, **settings):
    """A strip's config, on which a colour reaches the chip unchanged and at once."""
    plain = {"gamma": 1, "dimming": "pwm", "default_transition": 0}
    name = strip_id.replace("_", " ").capitalize()
    return {"id": strip_id, "name": name, "chip": chip, "length": length} | plain | settings


def halves(strip_id, length=8):
    """Segments named Left and Right."""
    return [
        {"id": f"{strip_id}_{name.lower()}", "name": name, "start": start, "length": length // 2}
        for name, start in (("Left", 0), ("Right", length // 2))
    ]


def stairs(steps):
    """A strip of 64 pixels, with a segment of one for each step."""
    segments = [
        {"id": f"step_{index}", "name": f"Step {index}", "start": index, "length": 1}
        for index in range(steps)
    ]
    return strip("stairs", length=64, segments=segments)


class SpiBridge(BridgeProcess):
    """`wires` has the decoded wire of each strip, by id. `mqtt` speaks plain MQTT to the bridge.

    With a version as `released`, that release runs in place of today's code.
    """

    def __init__(self, folder, port, strips, *, bridge_id="loft", released=None, **sections):
        self.id = bridge_id
        self.entry_id = None
        self.shim = SpiShim(folder / "pi")
        self.gpio = GpioShim(self.shim)
        self.wires = {}
        self.devices = {}
        self._port = port
        self._lists = {"supplies": sections.pop("supplies")} if "supplies" in sections else {}
        self._sections = {"bridge": {"name": bridge_id.capitalize()}} | sections
        base_topic = sections.get("mqtt", {}).get("base_topic", "pixelbridge")
        self.mqtt = MqttProbe(port, f"{base_topic}/{bridge_id}")
        environment = self.shim.environment
        if released:
            environment = released_environment(environment, released)
        super().__init__(folder, self._wire_up(strips), environment=environment)

    def wait_for_wire(self, strip_id, **registers):
        """Waits for `pwm`, `gain` or `asleep`: one value for each pixel, or one for all."""
        return self.wires[strip_id].wait_until(
            lambda chips: all(
                (getattr(chips, name) == value).all() for name, value in registers.items()
            ),
            f"{strip_id} to show {registers}",
        )

    def wait_for_animation(self, strip_id, pixels=slice(None)):
        pictures = set()

        def has_moved(chips):
            pictures.add(chips.pwm[pixels].tobytes())
            return len(pictures) > 5

        return self.wires[strip_id].wait_until(has_moved, f"{strip_id} to move")

    def restart(self, strips=None):
        """With `strips`, comes back with those in place of the old ones."""
        if self.running:
            self.stop()
        if strips is not None:
            self.configure(self._wire_up(strips))
        self.start()

    def __enter__(self):
        self.mqtt.start()
        return super().__enter__()

    def __exit__(self, *error):
        super().__exit__(*error)
        # The last will comes first, or it would be stored after the clearing.
        self.mqtt.wait_connected()
        self.mqtt.wait_for("status", lambda _: self.mqtt.latest("status").payload != b"online")
        for topic in ("status", "info", "+/state", "+/set"):
            for stored in {message.topic for message in self.mqtt.on(topic)}:
                self.mqtt.publish(stored, "", retain=True)
        self.mqtt.stop()

    def _wire_up(self, strips):
        wired = []
        for settings, device in zip(strips, DEVICES[: len(strips)], strict=True):
            self.devices[settings["id"]] = device
            self.wires[settings["id"]] = self.shim.wire(
                settings["chip"], settings["length"], device
            )
            wired.append(settings | {"output": {"type": "spi", "device": device}})
        return bridge_config(self._port, wired, bridge_id=self.id, **self._sections) | self._lists
