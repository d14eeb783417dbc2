"""Questions on the terminal. Piped answers work as well."""

import getpass
import sys
from collections.abc import Callable, Sequence
from typing import TypeVar

import voluptuous as vol

from pixelbridge.config import values
from pixelbridge.errors import ConfigError
from pixelbridge.wording import listed, printable

T = TypeVar("T")


def ask(question: str, read: Callable[[str], T], default: str | None = None) -> T:
    """Asks until `read` takes the answer. An empty one stands for the default."""
    prompt = printable(f"{question} [{default}]: " if default else f"{question}: ")
    while True:
        answer = _line(prompt).strip() or default
        if answer is None:
            print("  This needs an answer.")
            continue
        try:
            return read(answer)
        except vol.Invalid as error:
            print(f"  {printable(error.msg)}")


def ask_secret(question: str) -> str:
    return _line(f"{question}: ", getpass.getpass if sys.stdin.isatty() else _shown_input)


def choose(question: str, choices: Sequence[str], default: str | None = None) -> str:
    """A choice's first letters are enough."""

    def read(answer: str) -> str:
        matches = [choice for choice in choices if choice.startswith(answer.lower())]
        return matches[0] if len(matches) == 1 else values.choice(*choices)(answer)

    return ask(f"{question} ({listed(choices)})", read, default)


def confirm(question: str, default: bool) -> bool:
    return choose(question, ("yes", "no"), "yes" if default else "no") == "yes"


def _shown_input(prompt: str) -> str:
    # Given a prompt, input() flushes it, and drops a Ctrl-C that comes meanwhile.
    print(prompt, end="", flush=True)
    return input()


def _line(prompt: str, read: Callable[[str], str] = _shown_input) -> str:
    try:
        line = read(prompt)
    except EOFError:
        print()
        raise ConfigError(
            "The input ended before the questions did. Answer them in a terminal, or see --help."
        ) from None
    except UnicodeError:
        raise ConfigError("That answer is not UTF-8. Check the terminal's encoding.") from None
    if not sys.stdin.isatty():
        print()
    return line
