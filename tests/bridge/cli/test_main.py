"""The command itself, and the two subcommands that only print."""

import os
import signal
import subprocess
import sys

import pytest

from pixelbridge import __version__
from pixelbridge.chips import CHIPS
from tests.bridge.cli.running import pixelbridge, write_config

COMMAND = [sys.executable, "-m", "pixelbridge"]


def test_version():
    assert pixelbridge("--version").out == f"pixelbridge {__version__}\n"


@pytest.mark.parametrize(
    "name",
    ["run", "check", "demo", "chips", "init", "doctor", "identify", "selftest", "service", "setup"],
)
def test_every_command_is_listed_and_has_help(name):
    assert f"\n    {name} " in pixelbridge("--help").out
    assert pixelbridge(name, "--help").out.startswith(f"usage: pixelbridge {name}")


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ((), "usage:"),
        (("docter",), "Did you mean doctor?"),
        (("check", "--nope"), "--nope"),
        (("check", "--config", "\x1b[2J"), "no config file at \\x1b[2J"),
    ],
)
def test_bad_usage_exits_with_2(words, told):
    outcome = pixelbridge(*words)
    assert (outcome.status, outcome.out) == (2, "")
    assert told in outcome.err


def test_check_prints_the_defaults_and_masks_the_password(tmp_path, monkeypatch):
    write_config(tmp_path)
    monkeypatch.chdir(tmp_path)
    outcome = pixelbridge("check")
    assert outcome.status == 0
    assert "chip: N0M68S40IC" in outcome.out and "color_order: GRB" in outcome.out
    assert "hunter2" not in outcome.out


def test_chips_fits_a_terminal():
    table = pixelbridge("chips").out
    assert all(name in table for chip in CHIPS for name in chip.names)
    assert max(map(len, table.splitlines())) <= 80


@pytest.mark.parametrize("name", ["chips", "check", "--help"])
def test_a_closed_pipe_is_quiet(tmp_path, name):
    write_config(tmp_path)
    reading, writing = os.pipe()
    os.close(reading)
    result = subprocess.run([*COMMAND, name], cwd=tmp_path, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert result.stderr == b""


def test_ctrl_c_at_a_question(tmp_path):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        [*COMMAND, "init"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONUNBUFFERED": ""},
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **pipes,
    ) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1].strip() == b"Interrupted."
    assert (process.returncode, list(tmp_path.iterdir())) == (1, [])


def test_a_closed_input_counts_as_one_that_has_ended(tmp_path):
    command = ["sh", "-c", 'exec "$@" <&-', "sh", *COMMAND, "init"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, result.stderr.startswith("The input ended")) == (2, True)


def test_the_bridge_loads_neither_rich_nor_numpy_threads():
    script = (
        "import os, sys; from pixelbridge.cli import main; main(['run', '--config', '/'])\n"
        "print('rich' in sys.modules, 'numpy' in sys.modules, len(os.listdir('/proc/self/task')))"
    )
    environment = {key: value for key, value in os.environ.items() if "NUM_THREADS" not in key}
    result = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert result.stdout == b"False True 1\n"
