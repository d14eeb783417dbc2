"""The header's pins that an overlay takes, by the README of the Pi's overlays."""

import re
from collections.abc import Iterable, Mapping

from pixelbridge.host.boot_syntax import Overlay, is_on, whole_number

I2S_PINS = (18, 19, 20, 21)
SERIAL_PINS = (14, 15)

_HEADER = range(28)
_SOUND_CARD = re.compile(
    r"(adau|akkordion|allo-|applepi|audioinjector|audiosense|chipdip|cirrus|dacberry|dionaudio"
    r"|draws|ezsound|fe-pi-audio|ghost-amp|hifiberry|i-sabre|i2s-(dac|master)|interludeaudio"
    r"|iqaudio|justboom|max98357|mbed-dac|merus-amp|pibell|pifi-|pisound|proto-codec|rra-digidac"
    r"|rpi-(cirrus|codeczero|dac|digiamp|proto)|superaudio|udrc|ugreen-dab).*|.*(sound|voice)card.*"
)
# These turn the header's I2C bus on, unless a parameter names another.
_ON_I2C = re.compile(
    r"ads1[01]15|exc3000|goodix|hd44780-i2c-lcd|i2c-(fan|mux|pwm-pca9685a|rtc|sensor)|ilitek.*"
    r"|iqs550|mcp23017|mcp342x|mlx90640|pca953x|pcf857x|sc16is75[02]-i2c|ssd1306"
)
_NAMES_AN_I2C_BUS = re.compile(r"i2c(\d|_csi_dsi\d?|-path)")
_NAMES_A_PIN = re.compile(
    r"(.*[_-])?(gpio_?pin|(reset|led|touch)?gpio|pin2?|pin_([ab]|bl)|gpio_s(da|cl)|interrupt|penirq)"
)

_DISPLAY = {"dc_pin": 24, "reset_pin": 25}
_SOFT_I2C = {"i2c_gpio_sda": 23, "i2c_gpio_scl": 24}
# Pins that a parameter moves.
_DEFAULTS: dict[str, Mapping[str, int]] = {
    "adafruit-st7735r": _DISPLAY | {"led_pin": 18},
    "adafruit18": _DISPLAY | {"led_pin": 18},
    "apds9960": {"gpiopin": 4},
    "at86rf233": {"interrupt": 23, "reset": 24, "sleep": 25},
    "cap1106": {"int_pin": 23},
    "chipcap2": {"ready_pin": 4, "low_pin": 5, "high_pin": 6, "reg_pin": 26},
    "dht11": {"gpiopin": 4},
    "enc28j60": {"int_pin": 25},
    "exc3000": {"interrupt": 4},
    "goodix": {"interrupt": 4, "reset": 17},
    "gpio-charger": {"gpio": 4},
    "gpio-fan": {"gpiopin": 12},
    "gpio-hog": {"gpio": 26},
    "gpio-ir": {"gpio_pin": 18},
    "gpio-ir-tx": {"gpio_pin": 18},
    "gpio-key": {"gpio": 3},
    "gpio-led": {"gpio": 19},
    "gpio-poweroff": {"gpiopin": 26},
    "gpio-shutdown": {"gpio_pin": 3},
    "hd44780-lcd": {"pin_d4": 6, "pin_d5": 13, "pin_d6": 19, "pin_d7": 26}
    | {"pin_en": 21, "pin_rs": 20},
    "hdmi-backlight-hwhack-gpio": {"gpio_pin": 17},
    "i2c-gpio": _SOFT_I2C,
    "i2c-rtc-gpio": _SOFT_I2C,
    "ilitek-ts-i2c": {"interrupt": 4},
    "ilitek251x": {"interrupt": 4},
    "iqs550": {"interrupt": 4},
    "max98357a": {"sdmode-pin": 4},
    "mcp23017": {"gpiopin": 4},
    "pps-gpio": {"gpiopin": 18},
    "pps-rp1": {"pin": 18},
    "pwm": {"pin": 18},
    "pwm-2chan": {"pin": 18, "pin2": 19},
    "pwm-gpio": {"gpio": 4},
    "pwm-gpio-fan": {"fan_gpio": 18},
    "pwm-ir-tx": {"gpio_pin": 18},
    "pwm-pio": {"gpio": 4},
    "qca7000": {"int_pin": 23},
    "rotary-encoder": {"pin_a": 4, "pin_b": 17},
    "rpi-fw-uart": {"txd0_pin": 20, "rxd0_pin": 21},
    "sainsmart18": _DISPLAY,
    "sc16is750-i2c": {"int_pin": 24},
    "sc16is752-i2c": {"int_pin": 24},
    "sc16is75x-spi": {"int_pin": 24},
    "sh1106-spi": _DISPLAY,
    "si446x-spi0": {"int_pin": 17, "reset_pin": 27},
    "ssd1306-spi": _DISPLAY,
    "ssd1327-spi": _DISPLAY,
    "ssd1331-spi": _DISPLAY,
    "ssd1351-spi": _DISPLAY,
    "sunfounder-pipower3": {"poweroff_pin": 26},
    "sunfounder-pironman5": {"ir_pins": 13},
    "uart0": {"txd0_pin": 14, "rxd0_pin": 15},
    "uart1": {"txd1_pin": 14, "rxd1_pin": 15},
    "w1-gpio": {"gpiopin": 4},
    "w1-gpio-pullup": {"gpiopin": 4, "extpullup": 5},
    "w5500": {"int_pin": 25},
    "wittypi": {"led_gpio": 17},
    "ws2812-pio": {"gpio": 4},
}
# A switch that frees the pin of a parameter.
_FREEING = {"noints": "gpiopin", "no-sdmode": "sdmode-pin"}

# Pins that stand unless a switch such as pins_4_5 picks others.
_USUAL: dict[str, Iterable[int]] = {
    "audremap": (12, 13),
    "dpi18": range(22),
    "dpi18cpadhi": (*range(10), *range(12, 18), *range(20, 26)),
    "dpi24": _HEADER,
    "fsm-demo": (7, 8, 25),
    "gc9a01": (18, 25, 27),
    "i2c0": (0, 1),
    "i2c1": (2, 3),
    "qca7000-uart0": SERIAL_PINS,
    "sdio": range(22, 28),
    "smi": range(2, 26),
    "tc358743-audio": (18, 19, 20),
    "vc4-kms-vga666": range(2, 22),
    "vec-gpio": range(4, 12),
    "vga666": range(2, 22),
}
# The same without an RP1 and with one, where those differ.
_USUAL_BY_RP1: dict[bool, dict[str, Iterable[int]]] = {
    False: {"i2c3": (4, 5), "i2c4": (8, 9), "i2c5": (12, 13), "i2c6": (22, 23)}
    | {"uart2": (0, 1), "uart3": (4, 5), "uart4": (8, 9), "uart5": (12, 13)},
    True: {"i2c2": (4, 5), "i2c3": (6, 7), "uart0": SERIAL_PINS, "uart1": (0, 1)}
    | {"uart2": (4, 5), "uart3": (8, 9), "uart4": (12, 13)},
}


def overlay_pins(overlay: Overlay, has_rp1: bool) -> tuple[int, ...]:
    # A Pi 5 loads its own version of an overlay under either name.
    name = overlay.name.removesuffix("-pi5")
    switches = [key for key, value in overlay.parameters.items() if is_on(value)]
    own = _USUAL_BY_RP1[has_rp1]
    pins = [*_picked(switches, own.get(name, _USUAL.get(name, ())))]
    if name.startswith("uart") and {"ctsrts", "rs485"} & {*switches}:
        pins += [pin + 2 for pin in pins]
    if _SOUND_CARD.fullmatch(name):
        pins += I2S_PINS
    if _ON_I2C.fullmatch(name):
        buses = ["i2c1", *filter(_NAMES_AN_I2C_BUS.fullmatch, overlay.parameters)]
        pins += _USUAL.get(buses[-1], ())

    movable = {} if name in own else dict(_DEFAULTS.get(name, {}))
    for key, value in overlay.parameters.items():
        # That display's "pins" are an expander's.
        is_pin = key in movable or (_NAMES_A_PIN.fullmatch(key) and name != "hd44780-i2c-lcd")
        if is_pin and (pin := whole_number(value)) is not None:
            movable[key] = pin
    for switch in _FREEING.keys() & switches:
        movable.pop(_FREEING[switch], None)
    return tuple(pin for pin in (*pins, *movable.values()) if pin in _HEADER)


def _picked(switches: Iterable[str], usual: Iterable[int]) -> Iterable[int]:
    pins = usual
    for switch in switches:
        if span := re.fullmatch(r"(?:pins|gpios)_(\d\d?)_(\d\d?)", switch):
            pins = range(int(span[1]), int(span[2]) + 1)
        elif switch == "pins_none":
            pins = ()
    return pins
