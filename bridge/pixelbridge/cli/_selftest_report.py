"""The report that ends `selftest`. It is made to be posted, so it knows nothing of the broker."""

import platform
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from pixelbridge import __version__
from pixelbridge.cli._selftest_steps import Answer
from pixelbridge.config.model import StripConfig, WireConfig
from pixelbridge.errors import OutputError
from pixelbridge.host.findings import Finding
from pixelbridge.host.machine import Machine
from pixelbridge.host.spi import measure_buses
from pixelbridge.host.trust import check_trust, is_one_wire_spi
from pixelbridge.wording import printable

_LABEL_WIDTH = 12


@dataclass(slots=True)
class Result:
    """Of one output."""

    number: int
    part: StripConfig
    bus: list[Finding] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)
    error: OutputError | None = None
    is_complete: bool = False


def bus_facts(wire: WireConfig, machine: Machine) -> list[Finding]:
    """Measures the bus, with zeros."""
    judged = [wire] if is_one_wire_spi(wire) else []
    return [*measure_buses([wire], machine), *check_trust(judged, machine)]


def report(strip: StripConfig, results: Sequence[Result], machine: Machine) -> str:
    rows = [
        ("Pixelbridge", f"{__version__}, Python {platform.python_version()}"),
        ("Board", machine.board.name or "not a Raspberry Pi"),
        ("Kernel", f"{platform.release()} {platform.machine()}"),
        ("Chip", f"{strip.chip.part}, dimming {strip.dimming}{', dither' if strip.dither else ''}"),
        *(row for result in results for row in _rows(result)),
    ]
    lines = (
        textwrap.fill(
            printable(text),
            79,
            initial_indent=label.ljust(_LABEL_WIDTH),
            subsequent_indent=" " * _LABEL_WIDTH,
            break_long_words=False,
            break_on_hyphens=False,
        )
        for label, text in rows
    )
    return "\n".join(["```", *lines, "```"])


def _rows(result: Result) -> Iterator[tuple[str, str]]:
    part, wire = result.part, result.part.wire_configs[0]
    facts = [f"{wire.output.type} on {wire.output.place}", f"length {part.length}"]
    facts += [f"skip {part.skip}"] if part.skip else []
    facts += [
        wire.color_order,
        f"{wire.max_current_ma:g} mA" if wire.max_current_ma else "no budget",
    ]
    facts += [] if wire.check_bus else ["check_bus off"]
    yield f"Output {result.number}", ", ".join(facts)
    yield from ((finding.topic, finding.sentence) for finding in result.bus)
    if not result.bus:
        yield "Bus", "not measured"
    for answer in result.answers:
        yield answer.step, f"WRONG: {answer.seen}" if answer.seen else "right"
    if result.error:
        yield "Error", str(result.error)
    if not result.is_complete:
        yield "Other steps", "not tried"
