"""`doctor --fix` must never leave a Pi that does not start."""

import errno
import os
import subprocess
import sys
from itertools import count

import pytest

from pixelbridge.errors import PixelbridgeError
from pixelbridge.host import reboot_pending
from pixelbridge.host.boot_edits import plan_edits
from pixelbridge.host.boot_writing import apply_edits
from pixelbridge.host.checks import examine
from pixelbridge.host.machine import Machine
from tests.bridge.cli.running import pixelbridge
from tests.bridge.host.pis import PI_4, config_with, pi, put

STOCK = b"dtparam=audio=on\ndtoverlay=vc4-kms-v3d\n\n[cm4]\notg_mode=1\n\n[all]\n"
ROOT = b"console=tty1 root=PARTUUID=0a1b2c3d-02 rootwait"
BUFFER = b" spidev.bufsiz=65536"
LINES = [b"[all]", b"dtparam=spi=on", b"core_freq=500", b"core_freq_min=500"]
FIX = ("doctor", "--fix", "--large-buffer")


@pytest.fixture
def boot(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = pi(tmp_path, PI_4, buses=()) / "boot/firmware"
    (folder / "config.txt").write_bytes(STOCK)
    (folder / "cmdline.txt").write_bytes(ROOT + b"\n")
    return folder


def fix(boot):
    return pixelbridge(*FIX, "--yes", "--root", boot.parents[1])


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize(
    "config",
    [
        STOCK,
        STOCK.replace(b"\n", b"\r\n"),
        b"",
        b"arm_boost=1",
        b"# no last newline",
        b"\xef\xbb\xbf# K\xfcche\n[none]\ndtparam=spi=on\n",
        b"[pi5]\ncore_freq=500\ncore_freq_min=500\n[EDID=X]\n",
        b"core_freq=600\ndtparam=spi=off\ninclude extra.txt\ninclude gone.txt\n",
    ],
)
def test_config_txt_keeps_every_byte_and_a_second_run_changes_nothing(boot, config):
    (boot / "config.txt").write_bytes(config)
    (boot / "extra.txt").write_bytes(b"core_freq_min=250\n[pi3]\n")
    outcome = fix(boot)
    after = files(boot)
    assert outcome.status == 0 and "+core_freq=500" in outcome.out and "sudo reboot" in outcome.out
    assert after["config.txt"].startswith(config)
    assert after["config.txt"].split(b"\r\n" if b"\r" in config else b"\n")[-5:] == [*LINES, b""]
    assert after["config.txt.pixelbridge-1.bak"] == config
    again = fix(boot)
    assert (again.status, files(boot)) == (0, after)
    assert "nothing to change" in again.out and "Add " not in again.out


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (ROOT, ROOT + BUFFER),
        (ROOT + b" \r\n", ROOT + BUFFER + b" \r\n"),
        (ROOT + b"\nspidev.bufsiz=1\n", ROOT + BUFFER + b"\nspidev.bufsiz=1\n"),
        (b"a spidev.bufsiz=8192 " + ROOT, b"a" + BUFFER + b" " + ROOT),
        (ROOT + BUFFER + b" spidev.bufsiz=9\n", ROOT + BUFFER + BUFFER + b"\n"),
        (ROOT + b" -- single\n", ROOT + BUFFER + b" -- single\n"),
        (ROOT + b' run="a -- b" -- c', ROOT + b' run="a -- b" spidev.bufsiz=65536 -- c'),
        (
            ROOT + b' x="a spidev.bufsiz=65536"\n',
            ROOT + b' x="a spidev.bufsiz=65536"' + BUFFER + b"\n",
        ),
        (ROOT + b" spidev.bufsiz=131072\n", ROOT + b" spidev.bufsiz=131072\n"),
    ],
)
def test_cmdline_txt_stays_one_line(boot, before, after):
    (boot / "cmdline.txt").write_bytes(before)
    for _ in range(2):
        assert fix(boot).status == 0
        assert (boot / "cmdline.txt").read_bytes() == after


def test_it_edits_the_command_line_that_config_txt_names(boot):
    (boot / "config.txt").write_text("os_prefix=current/\ncmdline=linux.txt\n")
    named = put(boot, "current/linux.txt", ROOT.decode())
    fix(boot)
    assert (named.read_bytes(), files(boot)["cmdline.txt"]) == (ROOT + BUFFER, ROOT + b"\n")


@pytest.mark.parametrize(
    ("heading", "variables", "edited"),
    [
        ("boot_partition=2", {"partition": 2}, "b.txt"),
        ("boot_partition=2", {"partition": 1}, "cmdline.txt"),
        ("boot_partition>0x1", {"partition": 3}, "b.txt"),
        ("boot_partition<3", {"partition": 3}, "cmdline.txt"),
        ("boot_partition&2", {"partition": 3}, "b.txt"),
        ("boot_partition&1=0", {"partition": 3}, "cmdline.txt"),
        ("boot_partition=1]\n[boot_partition=2", {"partition": 2}, "b.txt"),
        ("tryboot", {"tryboot": 1}, "b.txt"),
        ("tryboot", {"tryboot": 0}, "cmdline.txt"),
        ("boot_partition=2", {}, None),
        ("boot_partition=two", {"partition": 2}, None),
        ("gpio4=1", {"partition": 2}, None),
    ],
)
def test_a_filter_decides_which_cmdline_is_edited(boot, heading, variables, edited):
    (boot / "config.txt").write_text(f"[{heading}]\ncmdline=b.txt\n")
    put(boot, "b.txt", ROOT.decode())
    for name, value in variables.items():
        file = put(boot.parents[1], f"/proc/device-tree/chosen/bootloader/{name}")
        file.write_bytes(value.to_bytes(4))
    told = " ".join(fix(boot).out.split())
    changed = [name for name, content in files(boot).items() if BUFFER in content]
    assert changed == ([edited] if edited else [])
    assert ("picks for this Pi" in told) is (edited is None)
    assert b"dtparam=spi=on" in files(boot)["config.txt"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("cmdline.txt", None),
        ("cmdline.txt", b""),
        ("cmdline.txt", ROOT + b' run="a'),
        ("cmdline.txt", b"\n" + ROOT),
        ("config.txt", STOCK.decode().encode("utf-16")),
        ("config.txt", STOCK.replace(b"\n", b"\r")),
        ("config.txt", None),
    ],
)
def test_a_file_that_is_missing_or_odd_stops_every_change(boot, name, content):
    (boot / name).unlink()
    if content is not None:
        (boot / name).write_bytes(content)
    before = files(boot), files(boot.parent)
    assert fix(boot).status == 1
    assert (files(boot), files(boot.parent)) == before


@pytest.mark.parametrize(("answers", "status"), [(["y"], 0), (["n"], 1), ([""], 1), ([], 2)])
def test_it_asks_first(boot, answers, status):
    outcome = pixelbridge(*FIX, "--root", boot.parents[1], answers=answers)
    assert outcome.status == status
    assert (files(boot)["config.txt"] != STOCK) == (status == 0)


def test_an_earlier_backup_is_kept(boot):
    fix(boot)
    (boot / "config.txt").write_bytes(b"later\n")
    fix(boot)
    backups = [files(boot)[f"config.txt.pixelbridge-{number}.bak"] for number in (1, 2)]
    assert backups == [STOCK, b"later\n"]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        ('mount -o remount,ro "$1"', "Read-only file system. Nothing was changed. Make it"),
        *(
            (f'cat /dev/zero >"$1/fill"; truncate -s -{free}K "$1/fill"', "Free some space")
            for free in (0, 12)
        ),
    ],
    ids=["read-only", "full", "full at the last file"],
)
def test_a_real_disk_that_takes_no_more(boot, spoil, words):
    script = f"""
        cp -r "$1" before && mount -t tmpfs -o size=64k none "$1" && cp before/* "$1" || exit 9
        {spoil}
        "$2" -m pixelbridge {" ".join(FIX)} --yes --root . && exit 8
        diff -r -x fill before "$1"
    """
    command = [
        "unshare",
        "--map-root-user",
        "--mount",
        "sh",
        "-c",
        script,
        "-",
        boot,
        sys.executable,
    ]
    outcome = subprocess.run(command, capture_output=True, text=True)
    assert outcome.returncode == 0 and words in outcome.stderr


@pytest.mark.parametrize("call", ["fsync", "replace"])
def test_a_failure_at_any_step_leaves_all_as_it_was(boot, monkeypatch, call):
    machine, before, real = Machine(boot.parents[1]), files(boot), getattr(os, call)
    edits = plan_edits(examine(config_with(length=1024).strips, machine), machine)
    for failing in count():
        calls = count()

        def flaky(*arguments, calls=calls, failing=failing):
            if next(calls) == failing:
                raise OSError(errno.EIO, "Input/output error")
            return real(*arguments)

        monkeypatch.setattr(os, call, flaky)
        try:
            apply_edits(edits)
        except PixelbridgeError as error:
            assert "Nothing was changed" in str(error) and files(boot) == before
        else:
            break
    assert failing >= 4


def test_a_file_that_changed_during_the_question_is_left_alone(boot):
    machine = Machine(boot.parents[1])
    edits = plan_edits(examine(config_with().strips, machine), machine)
    (boot / "config.txt").write_bytes(b"mine\n")
    with pytest.raises(PixelbridgeError, match="changed meanwhile"):
        apply_edits(edits)
    assert files(boot) == {"config.txt": b"mine\n", "cmdline.txt": ROOT + b"\n"}


def test_a_reboot_is_asked_for_only_until_it_has_happened(boot):
    root, strips = boot.parents[1], config_with().strips
    fix(boot)
    put(root, "/proc/stat", "btime 1\n")
    assert reboot_pending(strips, Machine(root))
    put(root, "/proc/stat", f"btime {2**40}\n")
    assert not reboot_pending(strips, Machine(root))
    assert "dmesg" in pixelbridge("doctor", "--root", root).out
