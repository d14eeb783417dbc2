"""What users of the released bridge have stored means the same today."""

import base64
import io
import json
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from PIL import Image

from pixelbridge.config.loader import load_config
from pixelbridge.config.resolved import resolved_yaml
from tests.support.bridge_process import BridgeProcess, bridge_config
from tests.support.mosquitto import Mosquitto
from tests.support.mqtt_probe import MqttProbe
from tests.support.released import released_environment, released_tree
from tests.support.waiting import free_port, wait_until

EXAMPLES = ["n0m68s40ic", "n0m68s72ic", "n0m68s99ic", "n0m70s10ic", "n0m70s13ic", "whole-house"]
NEWER_EXAMPLES = ["apa102", "sk6812-rgbw", "ws2811", "ws2812b-v5", "ws2814", "whole-house"]
EVERY_KEY = Path(__file__).with_name("stored") / "every-key.yaml"
_QUICK = {"length": 4, "output": {"type": "simulated"}, "default_transition": 0}
_HALVES = [{"id": "left", "start": 0, "length": 2}, {"id": "right", "start": 2, "length": 2}]
STRIPS = [
    _QUICK | {"id": "shelf", "chip": "N0M68S40IC", "segments": _HALVES},
    _QUICK | {"id": "desk", "chip": "N0M70S10IC"},
    _QUICK | {"id": "stairs", "chip": "N0M68S99IC"},
    _QUICK | {"id": "tv", "chip": "N0M68S72IC", "dimming": "pwm"},
]
COMMANDS = {
    "left": {"state": "ON", "brightness": 200, "pixels": [[255, 0, 40], [0, 90, 255]]},
    "right": {"state": "ON", "color": {"r": 10, "g": 200, "b": 30}},
    "desk": {"state": "ON", "color_temp_kelvin": 2700, "current_gain": {"r": 3, "g": 5, "b": 7}},
    "stairs": {"sleep_mode": True, "current_gain": 9},
    "tv": {"state": "ON", "effect": "fire", "palette": "ocean", "speed": 17, "intensity": 230},
}
NEWER_STRIPS = [
    STRIPS[0] | {"chip": "N0M68S99IC", "span_segments": True},
    _QUICK | {"id": "desk", "chip": "SK6812-RGBW", "realtime": {"protocol": "ddp"}},
    _QUICK | {"id": "icon", "chip": "WS2812B", "matrix": {"width": 2, "height": 2}},
    _QUICK | {"id": "wall", "chip": "WS2812B", "matrix": {"width": 8, "height": 8}, "length": 64},
]


def as_far_as(old, new):
    """`new` without the keys that were added since `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: as_far_as(old[key], new[key]) for key in old if key in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [as_far_as(*pair) for pair in zip(old, new, strict=True)]
    return new


@pytest.mark.parametrize(
    ("version", "name"),
    [*(("0.1.0", name) for name in EXAMPLES), *(("0.2.0", name) for name in NEWER_EXAMPLES)],
)
def test_a_released_example_gives_the_same_settings(version, name, tmp_path):
    assert_same_settings(released_tree(version) / "configs" / f"{name}.yaml", version, tmp_path)


def test_a_config_with_every_newer_key_gives_the_same_settings(tmp_path):
    assert_same_settings(EVERY_KEY, "0.2.0", tmp_path)


def assert_same_settings(config, version, folder):
    check = [sys.executable, "-B", "-m", "pixelbridge", "check", "--config", config]
    # What `check` prints is a config too, and one that uses every key.
    spelt_out = folder / "spelt-out.yaml"
    spelt_out.write_bytes(subprocess.check_output(check, env=released_environment(version=version)))
    old = yaml.safe_load(spelt_out.read_text())
    del old["version"]

    for file in (config, spelt_out):
        assert as_far_as(old, yaml.safe_load(resolved_yaml(load_config(file)))) == old


def run_bridge(folder, strips, commands, watched, environment=None, send=True):
    """Each light's state and one's pixels. A new broker remembers nothing of the last run."""
    with (
        Mosquitto(folder / "broker") as broker,
        MqttProbe(broker.port, "pixelbridge/loft") as probe,
    ):
        streams = {"bind": "127.0.0.1", "ddp_port": free_port(socket.SOCK_DGRAM)}
        config = bridge_config(broker.port, strips, realtime=streams)
        with BridgeProcess(folder, config, environment=environment) as pi:
            probe.wait_for("status", lambda message: message.text == "online")
            if send:
                for light, command in commands.items():
                    probe.publish(f"{light}/set", command | {"request_id": light})
                wait_until(lambda: len(probe.on("reply")) == len(commands), "the replies")
            since = probe.mark()
            probe.publish("get")
            probe.wait_for("status", since=since)
            shown = {light: probe.latest(f"{light}/state").json for light in commands}
            probe.publish(f"{watched}/watch")
            pixels = probe.wait_for(f"{watched}/preview", lambda each: int(each.json["rgb"], 16))
            assert probe.on("error") == []
            assert pi.stop() == 0
    return shown | {"pixels": pixels.json["rgb"]}


def test_a_state_of_the_first_format_opens_whole(tmp_path):
    # The shelf gets no command: what a strip with segments reports is worked out, not stored.
    run = (tmp_path, STRIPS, COMMANDS, "left")
    old = run_bridge(*run, released_environment())
    assert (old["left"]["painted"], old["stairs"]["sleep_mode"]) == (True, True)

    assert as_far_as(old, run_bridge(*run, send=False)) == old


def test_a_state_of_the_second_format_opens_whole_with_its_picture(tmp_path):
    picture = io.BytesIO()
    Image.frombytes("RGB", (2, 2), bytes.fromhex("ff0000 00ff00 0000ff ffffff")).save(
        picture, "PNG"
    )
    commands = {
        "shelf": {"state": "ON", "effect": "rainbow", "transition_style": "wipe"},
        "right": {"current_gain": {"r": 3, "g": 5, "b": 7}},
        "desk": {"state": "ON", "rgbw_color": [1, 2, 3, 200], "allow_realtime": False},
        "icon": {"state": "ON", "image": base64.b64encode(picture.getvalue()).decode()},
        "wall": {"state": "ON", "text": "Grüße", "color": "teal"},
    }
    run = (tmp_path, NEWER_STRIPS, commands, "icon")
    old = run_bridge(*run, released_environment(version="0.2.0"))
    assert json.loads((tmp_path / "state" / "loft.json").read_text())["version"] == 2
    assert old["pixels"] == "ff000000ff000000ffffffff"
    assert (old["right"]["spans"], old["wall"]["text"]) == (True, "Grüße")

    assert as_far_as(old, run_bridge(*run, send=False)) == old
