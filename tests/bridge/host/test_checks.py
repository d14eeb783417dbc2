"""Each fault of a Pi is found, with the exact line that fixes it."""

import os
import sys
from pathlib import Path

import pytest

from pixelbridge.host import startup_warnings
from pixelbridge.host.accounts import group_name
from pixelbridge.host.checks import examine
from pixelbridge.host.findings import Verdict
from pixelbridge.host.machine import Machine
from tests.bridge.host.pis import (
    PI_3,
    PI_4,
    PI_5,
    STOCK_BOOT,
    UNKNOWN,
    ZERO_2,
    config_with,
    pi,
    put,
    without_root,
)

PINNED = "core_freq=500\ncore_freq_min=500\n"


def faults(root, **strip):
    findings = examine(config_with(**strip).strips, Machine(root))
    return {found.topic: found for found in findings if found.verdict is Verdict.FAULT}


@pytest.mark.parametrize(
    ("model", "clock_lines"),
    [
        (ZERO_2, ["core_freq=250"]),
        ("Raspberry Pi Compute Module 0 Rev 1.0", ["core_freq=250"]),
        (PI_3, ["core_freq=250"]),
        (PI_4, ["core_freq=500", "core_freq_min=500"]),
        ("Raspberry Pi 400 Rev 1.0", ["core_freq=500", "core_freq_min=500"]),
        (PI_5, []),
        ("Raspberry Pi 2 Model B Rev 1.1", []),
        ("Raspberry Pi 6 Model B Rev 1.0", []),
    ],
)
def test_the_printed_lines_mend_a_fresh_pi(tmp_path, model, clock_lines):
    found = faults(pi(tmp_path, model, buses=()))
    lines = [line for finding in found.values() for line in finding.fix.lines]
    assert [line for line in lines if line != "[all]"] == ["dtparam=spi=on", *clock_lines]

    mended = STOCK_BOOT + "\n".join(lines)
    assert faults(pi(tmp_path, model, boot=mended, buses=()))["SPI"].fix.lines == ("sudo reboot",)
    assert faults(pi(tmp_path, model, boot=mended)) == {}


def test_an_unknown_board_needs_only_its_device(tmp_path):
    assert "board's manual" in faults(pi(tmp_path, UNKNOWN, buses=()))["SPI"].one_line
    assert faults(pi(tmp_path, UNKNOWN)) == {}


@pytest.mark.parametrize("folder", ["/boot", "/boot/firmware"])
def test_fixes_name_the_boot_folder_in_use(tmp_path, folder):
    found = faults(pi(tmp_path, PI_4, folder=folder, buses=()), length=1024)
    assert f" {folder}/config.txt" in found["Core clock"].fix.advice
    assert f" {folder}/cmdline.txt" in found["SPI buffer"].fix.advice


@pytest.mark.parametrize(
    ("model", "boot", "pinned"),
    [
        (PI_4, f"[pi4]\n{PINNED}", True),
        (PI_4, f"[pi5]\n{PINNED}", False),
        (PI_4, f"[cm4]\n[pi4]\n{PINNED}", True),
        (PI_4, f"[none]\n[pi4]\n{PINNED}", False),
        (PI_4, f"[gpio4=1]\n[all]\n{PINNED}", True),
        (PI_4, f"{PINNED}core_freq_min=200", False),
        (PI_4, "core_freq=500\n#core_freq_min=500", False),
        (PI_4, "include pinned.txt", True),
        (PI_4, "[pi3]\ninclude pinned.txt", False),
        (PI_4, "include config.txt\ninclude gone.txt", False),
        (PI_4, "force_turbo=1\r\n", True),
        (ZERO_2, "[pi0]\ncore_freq=250", True),
        (ZERO_2, "[pi3]\ncore_freq=250", False),
        (PI_3, "[pi3+]\ncore_freq=250", True),
        (PI_3, "core_freq=400", False),
    ],
)
def test_sections_and_includes_of_config_txt(tmp_path, model, boot, pinned):
    put(tmp_path, "/boot/firmware/pinned.txt", PINNED)
    assert ("Core clock" not in faults(pi(tmp_path, model, boot=boot))) == pinned


def test_a_clocked_chip_needs_no_pinned_clock_no_buffer_and_no_dma(tmp_path):
    root = pi(tmp_path, PI_3, buses=(1,))
    assert faults(root, chip="9822", length=5000, device="/dev/spidev1.0") == {}


@pytest.mark.parametrize(("model", "refused"), [(ZERO_2, True), (PI_4, True), (PI_5, False)])
def test_one_wire_on_spi1(tmp_path, model, refused):
    found = faults(pi(tmp_path, model, buses=(1,)), device="/dev/spidev1.0")
    assert ("SPI" in found and "no DMA" in found["SPI"].sentence) == refused


@pytest.mark.parametrize(
    ("model", "device", "words"),
    [
        (PI_4, "3.0", "'dtoverlay=spi3-1cs'"),
        (PI_4, "4.1", "'dtoverlay=spi4-2cs'"),
        (PI_5, "3.0", "'dtoverlay=spi3-1cs-pi5'"),
        (PI_5, "1.0", "'dtoverlay=spi1-1cs'"),
        (PI_5, "10.0", "has no SPI10"),
        (PI_3, "3.0", "has no SPI3"),
    ],
)
def test_further_buses(tmp_path, model, device, words):
    root = pi(tmp_path, model, buses=(10,))
    assert words in faults(root, device=f"/dev/spidev{device}")["SPI"].one_line


# A pixel takes 12 bytes, and the two resets 208.
@pytest.mark.parametrize(
    ("bufsiz", "length", "words"),
    [(4096, 325, "'spidev.bufsiz=65536'"), (65536, 5444, "No buffer holds more than 5443")],
)
def test_the_buffer_holds_a_frame_up_to_the_last_pixel(tmp_path, bufsiz, length, words):
    root = pi(tmp_path, PI_5, bufsiz=bufsiz)
    assert faults(root, length=length - 1) == {}
    assert words in faults(root, length=length)["SPI buffer"].one_line


@pytest.mark.parametrize(
    ("cmdline", "words"),
    [
        ("rootwait spidev.bufsiz=65536", "sudo reboot"),
        ("rootwait spidev.bufsiz=8192", "replace spidev.bufsiz=8192"),
        ("rootwait\nspidev.bufsiz=65536", "the first line"),
    ],
)
def test_a_buffer_setting_that_has_not_worked(tmp_path, cmdline, words):
    put(pi(tmp_path, PI_5), "/boot/firmware/cmdline.txt", cmdline)
    assert words in faults(tmp_path, length=1024)["SPI buffer"].one_line


@pytest.mark.parametrize("group_may_write", [True, False])
def test_a_device_that_the_user_may_not_open(tmp_path, monkeypatch, group_may_write):
    device = pi(tmp_path, PI_5) / "dev/spidev0.0"
    group = os.getegid() or 4242
    os.chown(device, -1, group)
    device.chmod(0o060 if group_may_write else 0)
    tmp_path.chmod(0o755)
    monkeypatch.chdir(tmp_path)
    # Once as ourselves: the other user may be unable to import what this needs.
    faults(Path())
    with without_root():
        lines = faults(Path())["Permissions"].fix.lines
    if group_may_write:
        assert lines[0].startswith(f"sudo usermod -aG {group_name(group)} ")
    else:
        assert "/etc/udev/rules.d/" in lines[-1]


@pytest.mark.parametrize(
    ("gpio", "boot", "modules", "line"),
    [
        (18, "dtparam=i2c_arm=on,audio=on", "", "dtparam=audio=off"),
        (13, "dtparam=audio=off", "snd_bcm2835 24576 0\n", "blacklist snd_bcm2835"),
        (21, "dtparam=i2s=on", "", "dtparam=i2s=off"),
        (18, "dtparam=audio=on\ndtparam=audio=off", "snd 1 0\n", None),
        (21, "dtparam=audio=on", "", None),
        (10, "dtparam=audio=on", "", None),
    ],
)
def test_audio_beside_ws281x(tmp_path, gpio, boot, modules, line):
    put(pi(tmp_path, PI_4, boot=boot), "/proc/modules", modules)
    found = faults(tmp_path, type="ws281x", gpio=gpio).get("Audio")
    assert found is None if line is None else line in found.fix.lines[-1]


@pytest.mark.parametrize("model", [PI_5, UNKNOWN])
def test_ws281x_on_a_board_without_it(tmp_path, model):
    assert "type: spi" in faults(pi(tmp_path, model), type="ws281x")["ws281x"].one_line


def test_ws281x_needs_root(tmp_path):
    machine, strips = Machine(pi(tmp_path, PI_4)), config_with(type="ws281x").strips
    examine(strips, machine)
    with without_root():
        assert any("needs root" in finding.sentence for finding in examine(strips, machine))


def test_ws281x_on_spi_needs_the_buffer_and_the_pins(tmp_path):
    found = faults(pi(tmp_path, PI_4, boot=PINNED), type="ws281x", gpio=10, length=1024)
    assert found["SPI buffer"].fix.lines == ("spidev.bufsiz=65536",)
    assert "usermod -aG gpio" in found["Permissions"].one_line
    put(tmp_path, "/dev/gpiomem")
    assert faults(tmp_path, type="ws281x", gpio=10, length=300) == {}


def test_a_missing_library(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "spidev", None)
    assert '".[pi]"' in faults(pi(tmp_path, PI_5))["Libraries"].one_line


def test_the_bridge_warns_on_one_line_and_only_of_faults(tmp_path):
    machine = Machine(pi(tmp_path, PI_4))
    (warning,) = startup_warnings(config_with(), machine)
    assert warning.endswith("'[all]', 'core_freq=500', 'core_freq_min=500'")
    assert startup_warnings(config_with(type="simulated"), machine) == []


def test_the_board_is_named_in_a_container_too(tmp_path):
    assert Machine(tmp_path).board.name is None
    put(tmp_path, "/proc/cpuinfo", f"model name\t: ARMv8\nModel\t\t: {PI_4}\n")
    assert Machine(tmp_path).board.name == PI_4


@pytest.mark.parametrize(
    ("model", "boot", "lines"),
    [
        ("Raspberry Pi 2 Model B Rev 1.1", "core_freq=500", ["core_freq=250"]),
        ("Raspberry Pi Model B Rev 2", "gpu_freq=300", ["core_freq=250"]),
        (PI_4, "hdmi_enable_4kp60=1\ncore_freq_min=500", ["core_freq=550", "core_freq_min=550"]),
        (PI_4, "core_freq_min=500", None),
        (PI_4, "core_freq_fixed=1", None),
        (PI_3, "enable_uart=1", None),
        (PI_3, "enable_uart=1\ndtoverlay=disable-bt", ["core_freq=250"]),
        (PI_3, "[board-type=0x0d]\n[0x1234abcd]\ncore_freq=250", None),
        (PI_3, "[board-type=0x11]\ncore_freq=250", ["core_freq=250"]),
    ],
)
def test_what_else_moves_or_holds_the_core_clock(tmp_path, model, boot, lines):
    put(tmp_path, "/proc/cpuinfo", "Revision\t: a020d3\nSerial\t\t: 100000001234abcd\n")
    found = faults(pi(tmp_path, model, boot=boot)).get("Core clock")
    assert (found and list(found.fix.lines[1:])) == lines


def test_audio_is_turned_off_outside_the_video_overlay_which_has_its_own(tmp_path):
    boot = "dtparam=audio=on\ndtoverlay=vc4-kms-v3d\ndtparam=audio=off\n"
    lines = faults(pi(tmp_path, PI_4, boot=boot), type="ws281x")["Audio"].fix.lines
    assert lines == ("[all]", "dtoverlay=", "dtparam=audio=off")
    assert "Audio" not in faults(pi(tmp_path, PI_4, boot=boot + "\n".join(lines)), type="ws281x")


def test_a_blacklisted_driver_is_not_blacklisted_again(tmp_path):
    put(pi(tmp_path, PI_4, boot=""), "/proc/modules", "snd_bcm2835 24576 0\n")
    put(tmp_path, "/etc/modprobe.d/pixelbridge.conf", "blacklist snd_bcm2835\n")
    assert faults(tmp_path, type="ws281x")["Audio"].awaits_reboot


@pytest.mark.parametrize(("gpio", "longest"), [(18, 2728), (21, 5459)])
def test_ws281x_lengths(tmp_path, gpio, longest):
    root = pi(tmp_path, PI_4)
    assert "ws281x" not in faults(root, type="ws281x", gpio=gpio, length=longest)
    found = faults(root, type="ws281x", gpio=gpio, length=longest + 1)
    assert f"at most {longest} pixels" in found["ws281x"].sentence


def test_ws281x_on_gpio_10_is_pointed_to_spi(tmp_path):
    findings = examine(config_with(type="ws281x", gpio=10).strips, Machine(pi(tmp_path, PI_4)))
    assert any("type: spi" in finding.one_line for finding in findings)
