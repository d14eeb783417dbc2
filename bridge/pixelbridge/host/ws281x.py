"""Checks for strips on the ws281x output."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from pixelbridge.config.model import WireConfig, Ws281xConfig
from pixelbridge.config.output_kinds import WS281X_PINS
from pixelbridge.host._ws281x_board import knows_board
from pixelbridge.host.boot_syntax import audio_is_overlays
from pixelbridge.host.dma import NO_DMA_CHANNEL, free_dma_channels
from pixelbridge.host.findings import REBOOT, BootFile, Finding, Fix, Verdict, fault, ok
from pixelbridge.host.libraries import check_library
from pixelbridge.host.machine import Machine
from pixelbridge.host.permissions import joining
from pixelbridge.host.transfers import exceeded_ceiling, ws281x_buffer_size

_AUDIO_MODULE = "snd_bcm2835"
_GPIO_MEMORY = "/dev/gpiomem"
_BLACKLIST = "/etc/modprobe.d/pixelbridge.conf"
_SPI_OUTPUT = ("output: {type: spi, device: /dev/spidev0.0}",)
_TO_SPI = Fix(
    "Wire the strip to the SPI data pin (GPIO 10 on a Pi), and set in the config:", _SPI_OUTPUT
)
# Linux's driver sends a shorter write without DMA.
_FEWEST_DMA_BYTES = 96

PREFER_SPI = Finding(
    Verdict.NOTE,
    "ws281x",
    "On GPIO 10 the spi output keeps better time, and starts each frame with a reset.",
    Fix("Keep the wiring, and set in the config:", _SPI_OUTPUT),
)


def check_ws281x(strips: Sequence[WireConfig], machine: Machine) -> Iterator[Finding]:
    outputs = (strip.output for strip in strips)
    units = {WS281X_PINS[output.gpio] for output in outputs if isinstance(output, Ws281xConfig)}
    if not units:
        return
    board = machine.board
    if (board.family and board.family.has_rp1) or (not board.is_pi and units != {"SPI0"}):
        yield fault("ws281x", "The ws281x output needs a Raspberry Pi Zero or 1 to 4.", _TO_SPI)
        return
    if _library_refuses_board(machine):
        yield fault(
            "ws281x", "The rpi_ws281x library does not know this board's revision.", _TO_SPI
        )
        return
    yield from check_library("_rpi_ws281x")
    yield from _lengths(strips)
    yield from filter(None, map(_against_gpio_10, strips))
    if len({unit[:3] for unit in units - {"SPI0"}}) > len(free_dma_channels(machine)):
        yield NO_DMA_CHANNEL
    if units != {"SPI0"}:
        yield _root()
    elif not os.access(machine.path(_GPIO_MEMORY), os.R_OK | os.W_OK):
        yield fault(
            "Permissions",
            f"The ws281x output on GPIO 10 needs {_GPIO_MEMORY}.",
            joining("gpio", machine),
        )
    if units & {"PWM0", "PWM1"}:
        yield _audio(machine)
    if "PCM" in units and machine.boot_enables("i2s"):
        yield fault(
            "Audio",
            "I2S audio is on, and uses the same PCM unit as GPIO 21.",
            machine.add_to_boot("dtparam=i2s=off"),
        )


def _against_gpio_10(strip: WireConfig) -> Finding | None:
    if not (isinstance(strip.output, Ws281xConfig) and strip.output.uses_spi):
        return None
    if ws281x_buffer_size(strip.length) >= _FEWEST_DMA_BYTES:
        return PREFER_SPI
    sentence = (
        f"On GPIO 10, ws281x sends five pixels or fewer without DMA, so the strip {strip.id} may "
        "show wrong colours. The spi output does not."
    )
    return Finding(Verdict.NOTE, "ws281x", sentence, PREFER_SPI.fix)


def _library_refuses_board(machine: Machine) -> bool:
    # It can only be asked about the computer that it runs on, not about a copy of a Pi's files.
    if machine.root == Path("/"):
        with suppress(ImportError):
            return not knows_board(import_module("_rpi_ws281x"))
    return False


def _lengths(strips: Sequence[WireConfig]) -> Iterator[Finding]:
    for strip in strips:
        if isinstance(strip.output, Ws281xConfig) and not strip.output.uses_spi:
            most = exceeded_ceiling(strip)
            if most:
                yield fault(
                    "ws281x",
                    f"GPIO {strip.output.gpio} carries at most {most} pixels, and the strip "
                    f"{strip.id} has {strip.length}.",
                    Fix("Divide the strip between outputs."),
                )


def _root() -> Finding:
    if os.geteuid() == 0:
        return ok("Permissions", "This is root, as ws281x needs.")
    return fault(
        "Permissions",
        "The ws281x output needs root.",
        Fix("Run the command with sudo. The service does so by itself."),
    )


def _audio(machine: Machine) -> Finding:
    conflict = "On-board audio uses the same PWM unit as ws281x, and would garble the strip."
    if machine.boot_enables("audio"):
        # The empty overlay ends the last one's claim to the name.
        scope = ["dtoverlay="] if audio_is_overlays(machine.boot_lines) else []
        return fault("Audio", conflict, machine.add_to_boot(*scope, "dtparam=audio=off"))
    if f"{_AUDIO_MODULE} " not in (machine.read("/proc/modules") or ""):
        return ok("Audio", "On-board audio is off.")
    blacklist = f"blacklist {_AUDIO_MODULE}"
    if blacklist in (machine.read(_BLACKLIST) or "") or machine.changed_since_boot(BootFile.CONFIG):
        return fault("Audio", conflict, Fix("It is turned off already. Restart:", REBOOT))
    block = f"echo {blacklist} | sudo tee {_BLACKLIST}"
    return fault("Audio", conflict, Fix("Keep its driver from loading, and reboot:", (block,)))
