"""The installer, as an ordinary user, beside a sudo that runs nothing."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from tests.bridge.host.pis import NOBODY
from tests.support.waiting import TIMEOUT, wait_until

PROJECT = Path(__file__).parents[3]
STAND_INS = {
    # apt outlasts three renewals of the password, and then fails.
    "sudo": """
        echo "$*" >> "$HOME/calls"
        case "$*" in *"apt-get install"*)
          while [ "$(grep -cxe '-n -v' "$HOME/calls")" -lt 3 ]; do /bin/sleep 0.01; done; exit 1
        esac""",
    "sleep": 'echo $PPID > "$HOME/draft"; mv "$HOME/draft" "$HOME/keeper"; /bin/sleep 0.01',
    "dpkg-query": "exit 1",
    "apt-get": "exit 1",
}


def has_ended(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().split()[2] == "Z"
    except OSError:
        return True


def test_sudo_is_kept_from_forgetting_the_password_until_the_script_ends():
    # pytest's own folders are closed to other users.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o777)
        (folder / "scripts").mkdir()
        (folder / "pyproject.toml").touch()
        script = shutil.copy(PROJECT / "scripts/install", folder / "scripts")
        for program, text in STAND_INS.items():
            (folder / program).write_text(f"#!/bin/sh\n{text}\n")
            (folder / program).chmod(0o755)
        result = subprocess.run(
            ["bash", script],
            env={"PATH": f"{folder}:{os.defpath}", "HOME": name},
            user=NOBODY if os.geteuid() == 0 else None,
            cwd=folder,
            capture_output=True,
            text=True,
            timeout=TIMEOUT,
        )
        assert "apt failed" in result.stderr
        keeper = int((folder / "keeper").read_text())
        wait_until(lambda: has_ended(keeper))
