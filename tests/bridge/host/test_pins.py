"""The lines that doctor gives never collide, and every example is sound once they are in."""

import re
from pathlib import Path

import pytest

from pixelbridge.config.loader import load_config
from pixelbridge.config.model import RelayConfig, SpiConfig, SupplyConfig, Ws281xConfig
from pixelbridge.host.boot_edits import plan_edits
from pixelbridge.host.boot_writing import apply_edits
from pixelbridge.host.checks import examine
from pixelbridge.host.findings import Verdict
from pixelbridge.host.machine import Machine
from tests.bridge.host.pis import PI_3, PI_4, PI_5, ZERO_2, config_with, pi, put
from tests.bridge.outputs.remote import strip_config

EXAMPLES = sorted((Path(__file__).parents[3] / "configs").glob("*.yaml"))


def strips_on(*places):
    """A float is a device, such as 4.0, and a whole number a pin for ws281x."""
    return [
        strip_config("6812", 30, Ws281xConfig(at), f"pin{at}")
        if isinstance(at, int)
        else strip_config("9822", 30, SpiConfig(f"/dev/spidev{at}"), f"bus{at}")
        for at in places
    ]


def mended_lines(root, strips, supplies=()):
    findings = examine(strips, Machine(root), supplies=supplies)
    edits = plan_edits(findings, Machine(root))
    apply_edits(edits)
    added = (line[1:] for edit in edits for line in edit.diff() if line.startswith("+"))
    return [line for line in added if "=" in line]


@pytest.mark.parametrize(
    ("model", "boot", "places", "relays", "lines"),
    [
        (PI_4, "", (0.0, 4.0), (), "spi0-1cs spi4-1cs"),
        (PI_5, "", (0.0, 3.0), (), "spi0-1cs spi3-1cs-pi5"),
        (PI_4, "dtparam=spi=on", (4.0,), (), "spi4-1cs spi0-1cs"),
        (PI_4, "dtparam=spi=on", (0.0, 4.0), (), "spi4-1cs spi0-1cs"),
        (PI_4, "", (0.1, 4.0), (), "spi0-2cs,cs1_pin=22 spi4-1cs"),
        (PI_3, "", (1.0, 18), (), "spi1-1cs,cs0_pin=22"),
        (PI_3, "dtoverlay=spi1-2cs", (1.0, 18), (22,), "spi1-2cs,cs0_pin=23"),
        (PI_4, "dtoverlay=w1-gpio", (4.0,), (), "spi4-1cs,cs0_pin=22"),
        (PI_4, "", (0.0,), (7, 8, 9), "spi0-1cs,cs0_pin=22,no_miso gpio=7=op,dl gpio=8=op,dl"),
        (PI_4, "gpio=22=op,dh", (1.0, 18), (), "spi1-1cs,cs0_pin=23"),
        (PI_4, "gpio=4,22-24=ip,pu", (1.0, 18), (), "spi1-1cs,cs0_pin=25"),
        (PI_4, "gpio=0-27=pd", (1.0, 18), (), "spi1-1cs,cs0_pin=22"),
        (PI_4, "dtoverlay=gpio-ir,gpio_pin=22", (1.0, 18), (), "spi1-1cs,cs0_pin=23"),
        (PI_4, "dtoverlay=gpio-ir\ndtoverlay=x,reset_pin=22", (1.0,), (), "spi1-1cs,cs0_pin=23"),
        (PI_4, "dtparam=i2c_arm=on", (3.0,), (), "spi3-1cs dtparam=i2c_arm=off"),
        (PI_4, "enable_uart=1", (5.0,), (), "spi5-1cs enable_uart=0"),
        (PI_5, "enable_uart=1", (5.0,), (), "spi5-1cs-pi5 enable_uart=0"),
        (PI_5, "dtparam=uart0\nenable_uart=1", (), (14,), "dtparam=uart0=off enable_uart=0"),
        (PI_5, "dtoverlay=disable-bt", (5.0,), (), "spi5-1cs-pi5"),
        (PI_4, "dtoverlay=disable-bt", (5.0,), (), "spi5-1cs enable_uart=0"),
        (PI_3, "dtoverlay=miniuart-bt", (), (14,), "enable_uart=0"),
        ("Raspberry Pi Model B Plus Rev 1.2", "", (), (15,), "enable_uart=0"),
        ("Raspberry Pi 2 Model B Rev 1.1", "", (), (14,), "enable_uart=0"),
        ("Raspberry Pi Zero Rev 1.3", "", (), (14,), "enable_uart=0"),
        ("Raspberry Pi Zero W Rev 1.1", "", (), (14,), ""),
        (PI_4, "", (), (14,), ""),
        (PI_4, "dtparam=i2c_vc=on", (3.0,), (), "spi3-1cs,cs0_pin=22 dtparam=i2c_vc=off"),
        (PI_4, "dtoverlay=spi0-0cs", (0.0,), (7, 8), "gpio=7=op,dl gpio=8=op,dl"),
        (PI_4, "dtoverlay=spi0-0cs", (0.0,), (9,), "spi0-0cs,no_miso"),
        (PI_5, "dtoverlay=spi0-1cs,no_miso", (0.0,), (9,), ""),
        (PI_5, "", (0.0,), (9,), "spi0-2cs,no_miso"),
        (PI_4, "dtoverlay=spi0-1cs\ndtoverlay=spi4-2cs:cs1_pin=17", (0.0, 4.0), (), ""),
        (PI_3, "dtoverlay=spi1-1cs\ndtparam=cs0_pin=5", (1.0, 18), (), ""),
    ],
)
def test_the_lines_keep_clear_of_each_other(tmp_path, model, boot, places, relays, lines):
    root, strips = pi(tmp_path, model, boot=boot, buses=()), strips_on(*places)
    supplies = [SupplyConfig(f"s{gpio}", "S", relay=RelayConfig(gpio)) for gpio in relays]
    added = mended_lines(root, strips, supplies)
    assert sorted(line.removeprefix("dtoverlay=") for line in added) == sorted(lines.split())
    again = examine(strips, Machine(root), supplies=supplies)
    assert all(found.awaits_reboot for found in again if found.topic in ("SPI", "Pins"))


@pytest.mark.parametrize(
    ("boot", "places", "words"),
    [
        ("", (5.0, 13), "GPIO 13 is claimed by SPI5's MISO and by the strip pin13. Move one"),
        ("dtoverlay=spi0-0cs", (0.1,), "Set the device to /dev/spidev0.0"),
        ("dtoverlay=spi0-1cs", (0.1,), "Set the device to /dev/spidev0.0"),
        ("dtoverlay=spi1-1cs", (21,), "Take the line for SPI1 out of /boot/firmware/config.txt"),
    ],
)
def test_a_collision_that_no_line_mends(tmp_path, boot, places, words):
    findings = examine(strips_on(*places), Machine(pi(tmp_path, PI_4, boot=boot)))
    assert any(words in finding.one_line for finding in findings)


@pytest.mark.parametrize(
    ("model", "boot", "place", "owner"),
    [
        (PI_5, "dtoverlay=uart0-pi5", 5.0, "the overlay uart0-pi5"),
        (PI_5, "dtparam=uart0_console", 5.0, "uart0_console"),
        (PI_4, "dtoverlay=uart5", 13, "the overlay uart5"),
        (PI_3, "dtoverlay=hifiberry-dac", 18, "the overlay hifiberry-dac"),
        (PI_3, "dtoverlay=googlevoicehat-soundcard", 21, "the overlay googlevoicehat-soundcard"),
        (PI_3, "dtoverlay=gpio-fan", 12, "the overlay gpio-fan"),
        (PI_3, "dtoverlay=gpio-fan,gpiopin=14,temp=12", 12, None),
    ],
)
def test_an_overlay_that_has_a_strips_pin(tmp_path, model, boot, place, owner):
    findings = examine(strips_on(place), Machine(pi(tmp_path, model, boot=boot)))
    told = " ".join(finding.one_line for finding in findings if finding.topic == "Pins")
    assert f"Take the line for {owner} out" in told if owner else told == ""


@pytest.mark.parametrize(
    ("model", "overlay", "pins"),
    [
        (PI_3, "gpio-ir-tx", [18]),
        (PI_3, "w1-gpio-pullup", [4, 5]),
        (PI_5, "w1-gpio-pullup-pi5,extpullup=6", [4, 6]),
        (PI_3, "gpio-led", [19]),
        (PI_3, "gpio-hog", [26]),
        (PI_3, "pwm-gpio", [4]),
        (PI_3, "pwm-gpio-fan", [18]),
        (PI_3, "pwm-gpio-fan,fan_gpio=12,fan_temp0=20", [12]),
        (PI_5, "ws2812-pio", [4]),
        (PI_3, "i2c-rtc,ds3231", [2, 3]),
        (PI_3, "i2c-rtc,ds3231,i2c0", [0, 1]),
        (PI_4, "i2c-rtc,pcf85063a,i2c_csi_dsi", []),
        (PI_3, "i2c-rtc-gpio,ds3231", [23, 24]),
        (PI_5, "i2c3-pi5", [6, 7]),
        (PI_5, "i2c3-pi5,pins_22_23", [22, 23]),
        (PI_4, "i2c3", [4, 5]),
        (PI_4, "i2c5,pins_10_11", [10, 11]),
        (PI_4, "i2c1,pins_44_45", []),
        (PI_4, "uart1", [14, 15]),
        (PI_4, "uart1,txd1_pin=32,rxd1_pin=33", []),
        (PI_5, "uart1-pi5", [0, 1]),
        (PI_4, "uart3,ctsrts", [4, 5, 6, 7]),
        (PI_5, "uart0-pi5,rs485", [14, 15, 16, 17]),
        (PI_4, "uart3,ctsrts=off", [4, 5]),
        (PI_3, "audremap", [12, 13]),
        (PI_3, "audremap,pins_18_19", [18, 19]),
        (PI_3, "audremap,pins_none", []),
        (PI_3, "i2s-gpio28-31", []),
        (PI_3, "pifi-40", [18, 19, 20, 21]),
        (PI_3, "max98357a", [4, 18, 19, 20, 21]),
        (PI_3, "max98357a,no-sdmode", [18, 19, 20, 21]),
        (PI_3, "mcp23017,noints", [2, 3]),
        (PI_3, "hd44780-lcd,pin_d4=5,pin_bl=12", [5, 12, 13, 19, 20, 21, 26]),
        (PI_3, "hd44780-i2c-lcd,pin_bl=7", [2, 3]),
        (PI_3, "mipi-dbi-spi,reset-gpio=23,dc-gpio=24,width=20", [23, 24]),
        (PI_3, "sdio,bus_width=1,gpios_22_25", [22, 23, 24, 25]),
        (PI_3, "vga666", [*range(2, 22)]),
        (PI_4, "vc4-kms-v3d", []),
    ],
)
def test_an_overlay_takes_the_pins_that_its_readme_gives(tmp_path, model, overlay, pins):
    machine = Machine(pi(tmp_path, model, boot=f"dtoverlay={overlay}", buses=()))

    def collides(pin):
        supplies = [SupplyConfig("main", "Main", relay=RelayConfig(pin))]
        return any(found.topic == "Pins" for found in examine([], machine, supplies=supplies))

    assert list(filter(collides, range(28))) == pins


@pytest.mark.parametrize(
    ("later", "lines"),
    [
        ("[HDMI:0]\ncore_freq=400", ["core_freq=250"]),
        ("[gpio4=1]\ncore_freq=400\n[gpio4=0]\ncore_freq=250", ["core_freq=250"]),
        ("[gpio4=1]\ncore_freq_min=100", ["core_freq=250", "core_freq_min=250"]),
        ("[gpio4=1]\ncore_freq=400\n[all]\ncore_freq=250", []),
        ("[none]\n[HDMI:0]\ncore_freq=400", []),
    ],
)
def test_a_line_that_may_loosen_the_clock_is_overruled(tmp_path, later, lines):
    root = pi(tmp_path, PI_3, boot=f"dtparam=spi=on\ncore_freq=250\n{later}\n")
    assert [mended_lines(root, config_with().strips) for _ in range(2)] == [lines, []]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_each_example_is_sound_on_the_board_that_it_names(tmp_path, example):
    named = re.search(r"any Raspberry Pi|Raspberry Pi \d", example.read_text())[0]
    models = [m for m in (ZERO_2, PI_3, PI_4, PI_5) if named.startswith("any") or named in m]
    strips = load_config(example).strips
    assert models
    for model in models:
        root = pi(tmp_path / model, model, buses=())
        mended_lines(root, strips)
        assert all(found.awaits_reboot for found in examine(strips, Machine(root)) if found.fix)
        for strip in strips:
            put(root, strip.output.device)
        if "bufsiz=65536" in (root / "boot/firmware/cmdline.txt").read_text():
            put(root, "/sys/module/spidev/parameters/bufsiz", "65536")
        assert {found.verdict for found in examine(strips, Machine(root))} == {Verdict.OK}
