"""`pixelbridge check`: reads the config, and touches neither hardware nor network."""

import argparse
import sys

from pixelbridge.cli.check_wiring import wiring_comments
from pixelbridge.cli.options import add_config_option
from pixelbridge.config.loader import load_config
from pixelbridge.config.resolved import resolved_yaml
from pixelbridge.runtime.installation import load_extras
from pixelbridge.wording import printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_config_option(parser)


def execute(arguments: argparse.Namespace) -> int:
    config = load_config(arguments.config)
    load_extras(config, lambda sentence: print(printable(sentence), file=sys.stderr))
    print("# The config is valid. These are its settings, with the defaults filled in.")
    print(resolved_yaml(config), end="")
    for strip in config.strips:
        if comments := list(wiring_comments(strip)):
            print("", *comments, sep="\n")
    return 0
