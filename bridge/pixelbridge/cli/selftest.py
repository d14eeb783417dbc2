"""`pixelbridge selftest`: shows what a chip should do, asks what was seen, and prints a report."""

import argparse
from contextlib import closing, suppress
from time import sleep

from pixelbridge.cli._selftest_advice import Advice
from pixelbridge.cli._selftest_patterns import Patterns, check_budget
from pixelbridge.cli._selftest_report import Result, bus_facts, report
from pixelbridge.cli._selftest_steps import Steps, say
from pixelbridge.cli.identify_patterns import parts_of
from pixelbridge.cli.identify_session import is_wired
from pixelbridge.cli.identify_supply import supplied
from pixelbridge.cli.options import add_config_option
from pixelbridge.cli.systemctl import is_running
from pixelbridge.config.loader import load_config
from pixelbridge.config.model import Config, StripConfig
from pixelbridge.errors import ConfigError, OutputError, PixelbridgeError
from pixelbridge.host.machine import Machine
from pixelbridge.outputs import create_outputs
from pixelbridge.wording import did_you_mean, quoted

_INTRODUCTION = (
    "The strip {id} will show dim patterns for about two minutes. Say what you see; one letter is "
    "enough. Nothing is saved, and Ctrl-C leaves the strip dark."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("light", metavar="LIGHT", help="the id of a strip, or of a segment of it")
    add_config_option(parser)


def execute(arguments: argparse.Namespace) -> int:
    config, machine = load_config(arguments.config), Machine()
    strip = _strip_of(config, arguments.light)
    if is_running():
        raise PixelbridgeError(
            "The service drives the strips, and would spoil the patterns. Stop it first: "
            "sudo systemctl stop pixelbridge"
        )
    supply = next((supply for supply in config.supplies if supply.id == strip.supply), None)
    with supplied(config, strip) as powered:
        advices = [
            Advice(strip, part, number, supply, machine.board)
            for number, part in enumerate(parts_of(powered), 1)
            if is_wired(part)
        ]
        for advice in advices:
            check_budget(advice.part)
        say(_INTRODUCTION.format(id=strip.id))
        results = [_test(advice, machine) for advice in advices]

    fixes = [answer.fix for result in results for answer in result.answers if answer.fix]
    errors = [result.error for result in results if result.error]
    if fixes:
        say("Fix this, and run the test again:")
        for fix in dict.fromkeys(fixes):
            say(fix.advice)
            print(*(f"    {line}\n" for line in fix.lines), sep="", end="")
    elif not errors:
        say("Everything was as it should be.")
    say("Here is a report to paste into a bug report. It holds no password or address.")
    print(f"\n{report(strip, results, machine)}")
    if errors:
        raise errors[0]
    return 1 if fixes else 0


def _test(advice: Advice, machine: Machine) -> Result:
    part, result = advice.part, Result(advice.number, advice.part)
    wire = part.wire_configs[0]
    if len(advice.strip.outputs) > 1:
        say(f"Now look at the LEDs on output {advice.number} ({wire.output.place}).")
    result.bus = bus_facts(wire, machine)
    try:
        with closing(create_outputs([wire])[wire.id]) as output:
            output.open()
            patterns = Patterns(part, output, sleep)
            try:
                result.is_complete = Steps(patterns, advice, result.answers).run()
            finally:
                with suppress(OutputError):
                    patterns.darken()
    except OutputError as error:
        say("The output failed. The report says why.")
        result.error = error
    return result


def _strip_of(config: Config, light: str) -> StripConfig:
    strips = {light_id: strip for strip in config.strips for light_id in strip.light_ids}
    if light not in strips:
        raise ConfigError(f"There is no light {quoted(light)}. {did_you_mean(light, strips)}")
    if not is_wired(strips[light]):
        raise ConfigError(
            f"The light {light} is not wired to this computer, so there is nothing to test. "
            "Give it an spi or ws281x output."
        )
    return strips[light]
