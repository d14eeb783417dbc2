"""The `pixelbridge` command.

Each subcommand is a module with `add_arguments(parser)` and `execute(arguments)`. Only the chosen
one is imported, so the bridge does not carry the terminal libraries in memory.
"""

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module

from pixelbridge import __version__
from pixelbridge.errors import PixelbridgeError
from pixelbridge.wording import did_you_mean, printable, quoted

_COMMANDS = {
    "demo": "watch simulated strips and a screen, with no Pi and no broker",
    "chips": "list the chips and what each can do",
    "setup": "go from a wired strip to a running service, step by step",
    "init": "write a config file from a few answers",
    "check": "check a config file and print its settings",
    "doctor": "check this Pi and the broker, and say how to fix each fault",
    "identify": "find colour order, length and wiring from test patterns",
    "selftest": "show what a strip should do, ask what you see, and print a report",
    "run": "run the bridge",
    "service": "print, install or remove the systemd unit that runs the bridge",
}

_EPILOG = """\
On a new Pi, run setup. It goes through init, doctor --fix, identify and service.
'pixelbridge COMMAND --help' lists a command's options.
Exit status: 0 for success, 2 for a bad config or usage, 1 for anything else."""


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(lambda: dispatch(sys.argv[1:] if argv is None else argv))


def run_command(command: Callable[[], int]) -> int:
    """Returns the exit status, and shows an error as its sentence."""
    # numpy would start a thread for each core, and the bridge has no work for them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.stdin is None:
        # It was closed, which to a question is an input that has ended.
        sys.stdin = io.StringIO()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            return command()
        finally:
            print(end="", flush=True)
    except PixelbridgeError as error:
        show_error(error)
        return error.exit_status
    except KeyboardInterrupt:
        print("\nInterrupted.", file=sys.stderr)
        return 1
    except BrokenPipeError:
        # Python flushes again at exit, and would complain of the same pipe.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def show_error(error: PixelbridgeError) -> None:
    print(*map(printable, str(error).split("\n")), sep="\n", file=sys.stderr)


def dispatch(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="pixelbridge",
        description="Drives addressable LED strips from MQTT and Home Assistant.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"pixelbridge {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    chosen = words[0] if words and not words[0].startswith("-") else None
    for name, summary in _COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=description)
        if name == chosen:
            module = import_module(f"{__name__}.{name}")
            module.add_arguments(command)
            command.set_defaults(execute=module.execute)
    if chosen is not None and chosen not in _COMMANDS:
        parser.error(f"{quoted(chosen)} is not a command. {did_you_mean(chosen, _COMMANDS)}")
    arguments = parser.parse_args(words)
    if "execute" not in arguments:
        parser.print_help(sys.stderr)
        return 2
    status: int = arguments.execute(arguments)
    return status
