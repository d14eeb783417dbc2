"""The likely cause of each thing that `selftest` may be told, and what fixes it."""

from dataclasses import dataclass

from pixelbridge.chips import CHIPS, Chip, WireFormat
from pixelbridge.chips.clocked import DEFAULT_CLOCK_HZ
from pixelbridge.cli.identify_chips import with_other_dies
from pixelbridge.config.model import SpiConfig, StripConfig, SupplyConfig
from pixelbridge.host.boards import EVERY_PI, Board
from pixelbridge.host.findings import Fix

_GPIOS = (2, 3, 6, 7, 10, 11, 12, 13, 14, 15, 18, 19, 20, 21)
_HEADER_PINS = dict(zip(_GPIOS, (3, 5, 31, 26, 19, 23, 32, 33, 8, 10, 12, 35, 38, 40), strict=True))
_SLOWEST_CLOCK_HZ = 100_000
_SHIFTER = (
    "Fit a level shifter such as the 74AHCT125, keep the data wire short, and join the strip's "
    "ground to the Pi's."
)

UNKNOWN = Fix("No cause is known for that. Please send the report, and say what you saw.")


@dataclass(frozen=True, slots=True)
class Advice:
    """For the output `part` of the light `strip`. A fix's lines are for the config file."""

    strip: StripConfig
    part: StripConfig
    number: int
    """The output's, from 1."""
    supply: SupplyConfig | None
    board: Board

    def nothing_lit(self) -> Fix:
        checks = (
            f"The strip gets no power or no data. Check its {self.part.chip.volts:g} V supply, "
            f"that its ground is joined to the Pi's, and that {self._wiring}, at the end of the "
            "strip where its arrows begin. A level shifter needs its 5 V and its enable pins "
            "grounded."
        )
        if not (self.supply and self.supply.relay):
            return Fix(checks)
        return Fix(
            f"{checks} If the relay on GPIO {self.supply.relay.gpio} is open now, it works the "
            f"other way round. Then give the relay of the supply {self.supply.id}:",
            (f"active_low: {str(not self.supply.relay.active_low).lower()}",),
        )

    def flicker(self) -> Fix:
        output, cause = self.part.output, f"The signal is too weak or disturbed. {_SHIFTER}"
        if not (self.part.chip.is_clocked and isinstance(output, SpiConfig)):
            return Fix(f"{cause} See that no other program drives the strip.")
        slower = max((output.speed_hz or DEFAULT_CLOCK_HZ) // 4, _SLOWEST_CLOCK_HZ)
        place = self._output if self.strip.outputs else f"the output of {self._strip}"
        return Fix(
            f"{cause} Data and clock may be swapped: see that {self._wiring}. For long wires, "
            f"give {place}:",
            (f"speed_hz: {slower}",),
        )

    def white_for_dark(self) -> Fix:
        if self.part.chip.is_clocked:
            return self.flicker()
        return Fix(
            "The pulses are too long, so the strip reads zeros as ones. Cut its power, since it "
            "draws far more than was asked. Run 'pixelbridge doctor --fix', and do not set "
            "check_bus: false. A two-way level shifter, as sold for I2C, can also do this."
        )

    def mixed_colors(self) -> Fix:
        chip = self.part.chip
        if chip.bits > 8:
            return self._other_chip("The chip takes 8 bits a colour, not 16.", _plain_chip())
        if other := with_other_dies(self.part):
            return self._other_chip(f"It has {other.channels} dies a pixel.", other)
        return self.flicker()

    def too_few(self) -> Fix:
        cause = "The data stops after the last lit pixel: fix the joint there, or the next pixel."
        if self.part.chip.is_clocked or self.part.chip.bits > 8:
            return Fix(cause)
        deep = next(chip for chip in CHIPS if chip.bits > 8)
        return self._other_chip(f"{cause} If just half are lit, it takes 16 bits a colour.", deep)

    def too_many(self) -> Fix:
        return Fix(
            "If three or six times as many are lit, one chip drives that many LEDs. That is no "
            f"fault: take each group for one pixel, here and in {self._size}. If others are lit "
            "far away, they lie beyond that count and keep an old picture. Then "
            f"{self._counting}"
        )

    def color_order(self, order: str) -> Fix:
        return Fix(
            f"The strip takes its colours in another order. Give {self._output}:",
            (f"color_order: {order}",),
        )

    def missing_color(self, color: str) -> Fix:
        return Fix(
            f"The {color} dies get no current. Measure the supply at the strip: it needs "
            f"{self.part.chip.volts:g} V, and blue and white fail first. If that is right, the "
            "pixels are damaged."
        )

    def unclear_colors(self) -> Fix:
        return Fix(
            "Those colours fit no order. Check that the label names the "
            f"{self.part.chip.part}, and look again through a sheet of white paper."
        )

    def more_pixels(self) -> Fix:
        return Fix(f"The strip has more pixels than {self._size} says. To fix it, {self._counting}")

    def fewer_pixels(self) -> Fix:
        return Fix(
            f"The strip has fewer pixels than {self._size} says. To fix it, {self._counting}"
        )

    def broken_chain(self) -> Fix:
        return Fix(
            "The data or the power stops after the last lit pixel. Fix the joint there, or "
            "replace that pixel and the next."
        )

    def voltage_drop(self) -> Fix:
        return Fix(
            "The voltage drops along the strip. Feed the supply in at the far end too, through "
            "thicker wire."
        )

    def dead_pixels(self) -> Fix:
        return Fix(
            "Those pixels have a dead die or a bad joint. Solder them again, or replace them."
        )

    def no_gain(self) -> Fix:
        chip = self.part.chip
        if chip.is_clocked:
            other = next(each for each in CHIPS if each.is_clocked and not each.gain)
            return self._other_chip("The chip sets no current from its five bits.", other)
        if chip.wire is WireFormat.ONE_WIRE_GAIN_WORD:
            return Fix(
                "The gain follows the last pixel's data, and the chips did not take it. Please "
                f"send the report. Until that is fixed, give {self._strip}:",
                ("dimming: pwm",),
            )
        return self._other_chip(
            "The chip does not know the gain pulse, and takes the gain as a colour.", _plain_chip()
        )

    def coarse_fade(self) -> Fix:
        part, cause = self.part, "Dim light has few steps."
        if self.strip.gain and part.dimming != "hybrid":
            return Fix(f"{cause} For more, give {self._strip}:", ("dimming: hybrid",))
        if not part.dither:
            return Fix(f"{cause} To blend them, give {self._strip}:", ("dither: true",))
        return Fix(f"{cause} Dithering blends them only at a high frame rate, on a short strip.")

    def flickering_fade(self) -> Fix:
        if self.part.dither:
            return Fix(f"The dithering shows. Give {self._strip}:", ("dither: false",))
        if self.part.dimming == "hybrid":
            return Fix(f"The changes of gain show. Give {self._strip}:", ("dimming: pwm",))
        return self.flicker()

    def restless_sleep(self) -> Fix:
        return Fix(
            "Noise or a data line that idles high wakes the chips. Put 10 kilohms from the level "
            "shifter's input to ground, and ground the first pixel's BI. If that does not help, "
            f"give {self._strip}:",
            ("auto_sleep: false",),
        )

    def bad_wake(self) -> Fix:
        return Fix(
            "The chips missed data as they woke, so they may need longer than the datasheet's "
            f"1 ms. Please send the report. Until that is fixed, give {self._strip}:",
            ("auto_sleep: false",),
        )

    def _other_chip(self, cause: str, chip: Chip) -> Fix:
        return Fix(
            f"{cause} Then it is no {self.part.chip.part}. Find its label's name in 'pixelbridge "
            f"chips', or else give {self._strip}:",
            (f"chip: {chip.part}",),
        )

    @property
    def _strip(self) -> str:
        return f"the strip {self.strip.id}"

    @property
    def _output(self) -> str:
        """Where a key goes that each output can have."""
        if not self.strip.outputs:
            return self._strip
        return f"output {self.number} ({self.part.output.place}) of {self._strip}"

    @property
    def _size(self) -> str:
        if self.strip.outputs:
            return f"'length: {self.part.length}' on output {self.number}"
        if self.strip.map or self.strip.matrix:
            return f"its {'map' if self.strip.map else 'matrix'} of {self.part.length} LEDs"
        return f"'length: {self.part.length}'"

    @property
    def _counting(self) -> str:
        if self.strip.map or self.strip.matrix:
            return "count them, and put that into the config."
        return f"run 'pixelbridge identify --strip {self.strip.id}', which counts and saves them."

    @property
    def _wiring(self) -> str:
        output, family = self.part.output, self.board.family
        if output.own_gpio is not None:
            return f"{_pin(output.own_gpio)} leads to its data input"
        buses = family.pins if family else EVERY_PI if self.board.is_pi else {}
        pins = buses.get(output.spi_bus) if output.spi_bus is not None else None
        data, clock = map(_pin, (pins.data, pins.clock)) if pins else ("MOSI", "SCLK")
        second = f" and {clock} to its clock input" if self.part.chip.is_clocked else ""
        return f"{data} leads to its data input{second}"


def _pin(gpio: int) -> str:
    return f"GPIO {gpio} (pin {_HEADER_PINS[gpio]})"


def _plain_chip() -> Chip:
    """Brightek's that draws the most, so a budget holds on the others too."""
    plain = (chip for chip in CHIPS if chip.wire is WireFormat.ONE_WIRE and not chip.second_hand)
    return max(plain, key=lambda chip: chip.die_ma)
