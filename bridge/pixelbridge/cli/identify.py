"""`pixelbridge identify`: shows test patterns, and finds colour order, length and wiring."""

import argparse
import sys
import textwrap
from itertools import groupby
from pathlib import Path

from pixelbridge.cli.config_file import ConfigFile
from pixelbridge.cli.identify_session import Session, Settings, is_wired, settings_of
from pixelbridge.cli.identify_supply import supplied
from pixelbridge.cli.options import add_config_option
from pixelbridge.cli.prompts import choose, confirm
from pixelbridge.cli.systemctl import is_running
from pixelbridge.config.loader import load_config
from pixelbridge.config.model import Config, StripConfig
from pixelbridge.config.template import inline
from pixelbridge.errors import ConfigError, PixelbridgeError
from pixelbridge.wording import did_you_mean, listed, printable, quoted

_INTRODUCTION = """\
The strip {id} will show dim patterns. Say what you see; one letter is enough.
If its pixels differ in colour, say "other".
"""
_OTHER_CHIP = """
Its pixels have {chip.channels} dies, so its chip is not the {said}.
The {chip.part} fits. If the label names another, see 'pixelbridge chips'."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_config_option(parser)
    parser.add_argument("--strip", metavar="ID", help="which strip, if the config has several")
    parser.add_argument(
        "--save", action="store_true", help="write what is found to the config without asking"
    )


def execute(arguments: argparse.Namespace) -> int:
    path, config = arguments.config, load_config(arguments.config)
    strip = _chosen_strip(config, arguments.strip)
    if is_running():
        print("The service drives the strips too. Stop it first: sudo systemctl stop pixelbridge")
    with supplied(config, strip) as powered:
        print(_INTRODUCTION.format(id=strip.id))
        session = Session(powered, choose)
        session.run()
    said, found = settings_of(strip), settings_of(session.strip)
    changes = {place: value for place, value in found.items() if value != said.get(place)}
    if ("chip",) in changes:
        print(_OTHER_CHIP.format(chip=session.strip.chip, said=strip.chip.part))
    else:
        del found[("chip",)]
    if changes:
        summary = f"Found for the strip {strip.id}: {listed(_told(changes, ' '), 'and')}."
        print(f"\n{textwrap.fill(summary, 79)}")
        if getattr(arguments, "save", False) or _wants_saving(path):
            _save(path, config.strips.index(strip), changes, session.strip.length)
        else:
            print(printable(f"In {path}, give these keys of that strip these values:"))
            sure = changes if session.outgrown_reach else found
            print(*(f"    {line}" for line in _told(sure, ": ")), sep="\n")
    if session.outgrown_reach:
        raise PixelbridgeError(
            f"The strip has more than the {session.outgrown_reach} pixels that its output can "
            "carry now. Set a higher length, do what 'pixelbridge doctor' then says, and try again."
        )
    if not changes:
        print(f"\n{_all_is_right(strip, found)}")
    return 0


def _all_is_right(strip: StripConfig, found: Settings) -> str:
    order = ", then ".join(order for order, _ in groupby(w.color_order for w in strip.wire_configs))
    if ("matrix", "start") in found or not (strip.matrix or strip.map):
        return f"The config is right: {strip.length} pixels in the order {order}."
    return f"The order {order} is right. The wiring was not tested: 'pixelbridge check' draws it."


def _told(settings: Settings, joint: str) -> list[str]:
    return [
        "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in place)[1:]
        + f"{joint}{inline(value)}"
        for place, value in settings.items()
    ]


def _wants_saving(path: Path) -> bool:
    return sys.stdin.isatty() and confirm(f"Save that in {path}?", True)


def _save(path: Path, index: int, changes: Settings, length: int) -> None:
    file = ConfigFile(path)
    for (*section, key), value in changes.items():
        file.set(("strips", index, *section), {str(key): value})
    # Beside outputs it may be left out, and must agree if it is not.
    if file.has(("strips", index), "length"):
        file.set(("strips", index), {"length": length})
    file.save()
    print(printable(f"Saved in {path}."))


def _chosen_strip(config: Config, strip_id: str | None) -> StripConfig:
    strips = {strip.id: strip for strip in config.strips}
    if strip_id is None:
        strip_id = choose("Which strip?", list(strips)) if len(strips) > 1 else config.strips[0].id
    if strip_id not in strips:
        raise ConfigError(f"There is no strip {quoted(strip_id)}. {did_you_mean(strip_id, strips)}")
    if not is_wired(strips[strip_id]):
        raise ConfigError(
            f"The strip {strip_id} is simulated, so there is nothing to look at. "
            "Give it an spi or ws281x output."
        )
    return strips[strip_id]
