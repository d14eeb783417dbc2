"""Takes a person through the patterns on one output, and notes what they saw."""

import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from pixelbridge.chips import WireFormat
from pixelbridge.cli._selftest_advice import UNKNOWN, Advice
from pixelbridge.cli._selftest_patterns import COLORS, Patterns
from pixelbridge.cli.prompts import ask, choose
from pixelbridge.host.findings import Fix
from pixelbridge.wording import printable

_Symptoms: TypeAlias = Mapping[str, tuple[str, Fix]]
"""By the word for it: what it looks like, and its fix. Each word has a letter of its own."""


@dataclass(frozen=True, slots=True)
class Answer:
    step: str
    seen: str | None = None
    """None if it was as it should be."""
    fix: Fix | None = None


class Steps:
    def __init__(self, patterns: Patterns, advice: Advice, answers: list[Answer]) -> None:
        """It adds to `answers` as it goes, so they outlast an output that fails."""
        self._patterns = patterns
        self._advice = advice
        self._answers = answers
        self._wire = advice.part.wire_configs[0]
        count = patterns.first_pixels
        self._first = f"the first {count} pixels" if count > 1 else "the first pixel"

    def run(self) -> bool:
        """False if it stopped at a fault that would spoil the later steps."""
        wire = self._wire
        if not (self._data() and self._colors()):
            return False
        self._last_pixel()
        self._white()
        if wire.gain and not self._gain():
            return False
        self._fade()
        if wire.gain and wire.chip.can_sleep:
            self._sleep()
        return True

    def _data(self) -> bool:
        advice, chip, skip = self._advice, self._wire.chip, self._advice.part.skip
        self._patterns.color(COLORS[0])
        say(
            "Look at the end where the data wire enters."
            + (f" The config skips {skip} there: count from the next." if skip else "")
            + (" A pixel may be a group of LEDs." if chip.volts > 5 else "")
        )
        symptoms = {
            "nothing": ("nothing is lit", advice.nothing_lit()),
            "flicker": ("pixels flicker or change", advice.flicker()),
            "mixed": ("the lit pixels differ in colour", advice.mixed_colors()),
            "less": ("fewer are lit, in one colour", advice.too_few()),
            "extra": ("more are lit", advice.too_many()),
            "white": ("the whole strip is bright white", advice.white_for_dark()),
        }
        return self._check("Data", f"Do you see just {self._first} lit, in one colour?", symptoms)

    def _colors(self) -> bool:
        colors, seen = COLORS[: self._wire.chip.channels], {}
        for color in colors:
            self._patterns.color(color)
            if choose(f"Is the colour {color} now?", ("yes", "no")) == "yes":
                seen[color] = color
            else:
                others = (each for each in colors if each != color)
                seen[color] = choose("What is it?", [*others, "nothing", "other"])
        wrong = ", ".join(
            f"{color} shows {seen[color]}" for color in colors if seen[color] != color
        )
        if not wrong:
            return self._note(Answer("Colours"))
        if sorted(seen.values()) != sorted(colors):
            missing = [color for color in colors if color not in seen.values()]
            is_dead = len(missing) == list(seen.values()).count("nothing")
            advice = self._advice
            fix = (
                advice.missing_color(" and ".join(missing)) if is_dead else advice.unclear_colors()
            )
            return self._note(Answer("Colours", wrong, fix))
        shown_by = {color[0]: shown[0] for color, shown in seen.items()}
        order = "".join(shown_by[letter] for letter in self._wire.color_order.lower()).upper()
        self._note(Answer("Colours", wrong, self._advice.color_order(order)))
        print(f"Then its order is {order}. The other steps use that.")
        self._patterns.use_order(order)
        return True

    def _last_pixel(self) -> None:
        advice = self._advice
        self._patterns.last_pixel()
        symptoms = {
            "earlier": ("the blue one comes before the end", advice.more_pixels()),
            "red": ("red goes on to the far end, with no blue", advice.fewer_pixels()),
            "stops": ("red stops on the way, with no blue", advice.broken_chain()),
            "flicker": ("pixels flicker or change", advice.flicker()),
        }
        print()
        self._check("Last pixel", "Is the very last pixel, at the far end, blue?", symptoms)

    def _white(self) -> None:
        advice = self._advice
        self._patterns.white()
        symptoms = {
            "yellow": ("they turn yellow or red towards the far end", advice.voltage_drop()),
            "single": ("single ones have another colour", advice.dead_pixels()),
            "flicker": ("pixels flicker or change", advice.flicker()),
        }
        print()
        self._check("White", "Are all lit pixels the same steady white?", symptoms)

    def _gain(self) -> bool:
        advice, chip = self._advice, self._wire.chip
        # A pixel beyond `length` takes a gain word as its colour.
        has_word = chip.wire is WireFormat.ONE_WIRE_GAIN_WORD
        symptoms = {
            "none": ("the brightness stayed the same", advice.no_gain()),
            "extra": (
                "other pixels lit up",
                advice.more_pixels() if has_word else advice.no_gain(),
            ),
            "flicker": ("it flickered", advice.no_gain() if chip.is_clocked else advice.flicker()),
        }
        say(f"Next, the chip's gain makes {self._first} dim, brighter, and brighter again.")
        question = "Did you see those three steps, and nothing else?"
        return self._check("Gain", question, symptoms, self._patterns.gain_steps)

    def _fade(self) -> None:
        symptoms = {
            "steps": ("it jumped in coarse steps", self._advice.coarse_fade()),
            "flicker": ("it flickered or flashed", self._advice.flickering_fade()),
        }
        small_steps = " With 8 bits, small steps are normal." if self._wire.chip.bits == 8 else ""
        say(f"Next, a dim green fades in and out on {self._first}.{small_steps}")
        self._check("Fade", "Did it fade in and out evenly?", symptoms, self._patterns.fade)

    def _sleep(self) -> None:
        advice, wire = self._advice, self._wire
        symptoms = {
            "lit": ("pixels lit up in the pause", advice.restless_sleep()),
            "none": ("the green did not come back", advice.bad_wake()),
            "changed": ("it came back brighter, or in another colour", advice.bad_wake()),
        }
        say(
            f"Next, green shows on {self._first}, the chips sleep, and they wake. Only a meter "
            f"tells sleep from dark: awake, the dark strip draws about {wire.idle_ma:g} mA, and "
            "asleep almost nothing."
        )
        question = "Did it go dark, and come back just as it was?"
        self._check("Sleep", question, symptoms, self._patterns.sleep_and_wake)

    def _check(
        self, step: str, question: str, symptoms: _Symptoms, play: Callable[[], None] | None = None
    ) -> bool:
        if play is None:
            answer = choose(question, ("yes", "no"))
        else:
            self._patterns.clear()
            ask("Press Enter, and watch", str, default="")
            answer = "again"
            while answer == "again":
                play()
                answer = choose(question, ("yes", "no", "again"))
        if answer == "yes":
            return self._note(Answer(step))
        symptoms = {**symptoms, "other": ("something else", UNKNOWN)}
        print(*(f"  {word:9}{look}" for word, (look, _) in symptoms.items()), sep="\n")
        return self._note(Answer(step, *symptoms[choose("Which is it?", list(symptoms))]))

    def _note(self, answer: Answer) -> bool:
        self._answers.append(answer)
        return answer.seen is None


def say(text: str) -> None:
    paragraph = textwrap.fill(printable(text), 79, break_long_words=False, break_on_hyphens=False)
    print(f"\n{paragraph}")
