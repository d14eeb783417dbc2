"""Prints a checksum of what each released chip is sent. It runs on the released bridge too."""

import hashlib
import json
import sys
from contextlib import suppress

from pixelbridge.config.schema import parse_config
from pixelbridge.errors import CommandError, ConfigError
from pixelbridge.mqtt.commands import parse_request
from pixelbridge.render.palettes import palette_catalogue
from pixelbridge.render.timing import Instant
from pixelbridge.runtime.strip import Strip

CHIPS = ("N0M70S10IC", "N0M70S13IC", "N0M68S40IC", "N0M68S99IC", "N0M68S72IC")
SETTINGS = {
    "plain": {},
    "limited": {"max_current_ma": 150, "white_balance": [1, 0.9, 0.7], "color_order": "BRG"},
    "divided": {
        "dither": True,
        "segments": [
            {"id": "left", "start": 0, "length": 20},
            {"id": "right", "start": 30, "length": 20, "reverse": True},
        ],
    },
}
EFFECTS = """aurora bouncing_balls breathe candle chase color_cycle comet dissolve fairy_lights fire
    fireflies fireworks gradient heartbeat lava meteor mosaic pendulums plasma progress rain rainbow
    ripple scanner sparkle stack storm stripes sunrise twinkle waves wipe"""
COMMANDS = [
    {"state": "ON", "color": {"r": 255, "g": 120, "b": 7}},
    {"brightness": 90, "transition": 1},
    {"pixels": [[4 * n, 255 - n, n] for n in range(55)]},
    *({"effect": effect} for effect in EFFECTS.split()),
    {"effect": "fire", "palette": "ocean", "speed": 200, "intensity": 30},
    {"effect": "off", "color_temp_kelvin": 2700},
    {"state": "OFF"},
]

# What version 0.2.0 added.
NEWER_CHIPS = "WS2812B WS2812B-V5 WS2811 WS2813 WS2814 WS2815 SK6812-RGBW APA102"
_SPI = {"type": "spi", "length": 40}
_SECOND_SPI = {"type": "spi", "device": "/dev/spidev3.0", "length": 20, "skip": 1, "reverse": True}
_WS281X = {"type": "ws281x", "gpio": 12, "length": 20}
NEWER_SETTINGS = {
    "spi": {},
    "hybrid": {"dimming": "hybrid", "max_current_ma": 300},
    "segments": SETTINGS["divided"] | {"span_segments": True},
    "ring": {"skip": 2, "offset": 7, "reverse": True, "mirror": True},
    "ws281x": {"output": "ws281x"},
    "simulated": {"output": "simulated"},
    "spi+spi": {"output": None, "outputs": [_SPI, _SECOND_SPI], "max_current_ma": 400},
    "spi+ws281x": {"output": None, "outputs": [_SPI, _WS281X]},
}
NEWER_COMMANDS = [
    *COMMANDS[:3],
    {"current_gain": 5},
    {"segments": {"left": {"current_gain": 2}}},
    {"rgbw_color": [10, 20, 30, 200], "transition": 1, "transition_style": "wipe"},
    {"effect": "rainbow"},
    {"notify": {"color": "red", "duration": 1}},
    *COMMANDS[-2:],
]
MATRIX = {"length": None, "matrix": {"width": 12, "height": 8, "serpentine": True}}


class Checksum:
    def __init__(self):
        self.sum, self.writes = hashlib.sha256(), 0
        self.sum_after_the_first = hashlib.sha256()

    def open(self):
        pass

    def write(self, data):
        self.sum.update(data.tobytes())
        if self.writes:
            self.sum_after_the_first.update(data.tobytes())
        self.writes += 1

    def close(self):
        pass


def checksums(chip, settings, commands):
    """For each output, the number of writes and two checksums. Raises ConfigError."""
    keys = {"id": "shelf", "chip": chip, "length": 60, "output": "spi", "default_transition": 0}
    keys = {key: value for key, value in (keys | settings).items() if value is not None}
    document = {"bridge": {"id": "loft"}, "mqtt": {"host": "a"}, "strips": [keys]}
    outputs, seconds = [Checksum() for _ in keys.get("outputs", "1")], 0.0
    strip = Strip(
        parse_config(document).strips[0],
        outputs if len(outputs) > 1 else outputs[0],
        palettes=palette_catalogue(),
        clock=lambda: Instant(seconds, 1.8e9 + seconds),
    )
    for command in commands:
        # Not every strip has a gain, a white die or segments.
        with suppress(CommandError):
            strip.apply("shelf", parse_request(json.dumps(command).encode()).command)
        for _ in range(3):
            strip.step()
            seconds += 4.37 if command == {"state": "OFF"} else 0.43
    strip.step()
    strip.stop()
    return [
        (output.writes, output.sum.hexdigest(), output.sum_after_the_first.hexdigest())
        for output in outputs
    ]


def first_cases():
    for chip in CHIPS:
        for name, settings in SETTINGS.items():
            yield f"{chip} {name}", (chip, settings, COMMANDS)


def newer_cases(effects):
    for chip in (*CHIPS, *NEWER_CHIPS.split()):
        for name, settings in NEWER_SETTINGS.items():
            yield f"{chip} {name}", (chip, settings, NEWER_COMMANDS)
    for effect in effects:
        looks = [{"state": "ON", "effect": effect}, {"speed": 220, "intensity": 40}]
        yield f"{effect} on a line", ("N0M70S10IC", {}, looks)
        yield f"{effect} on a matrix", ("N0M70S10IC", MATRIX, looks)
    texts = [{"state": "ON", "text": text} for text in ("Hi", "Grüße, Ωμέγα")]
    yield "text", ("N0M70S10IC", MATRIX, texts)


if __name__ == "__main__":
    version, *effects = sys.argv[1:]
    written = {}
    for name, case in first_cases() if version == "0.1.0" else newer_cases(effects):
        # Not every chip suits every output.
        with suppress(ConfigError):
            for number, checksum in enumerate(checksums(*case), 1):
                written[f"{name}, output {number}"] = checksum
    print(json.dumps(written))
