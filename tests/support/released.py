"""The released commits' files, for tests of what they promised."""

import functools
import os
import subprocess
import tempfile
from pathlib import Path

# By version, the oldest first.
RELEASES = {
    "0.1.0": "90f021ddfc1701d9672263b49cad55bd129a7953",
    "0.2.0": "7c1bba13c88c3ca859b84d60c71ad4651e587a9a",
}
ROOT = Path(__file__).parents[2]


@functools.cache
def released_tree(version="0.1.0"):
    """A folder laid out as the repository was. Every test shares it, so none may change it."""
    tree = ROOT / ".venvs" / "released" / RELEASES[version]
    if not tree.exists():
        _unpack(RELEASES[version], tree)
    return tree


def released_environment(environment=os.environ, version="0.1.0"):
    """A Python that is started with this imports the released `pixelbridge`."""
    return {**environment, "PYTHONPATH": str(released_tree(version) / "bridge")}


def _unpack(commit, tree):
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    assert archive.returncode == 0, (
        f"This test needs a git clone that holds the released commit, {commit[:7]}. "
        f"In a shallow one, run `git fetch --unshallow`. Git said: {archive.stderr.decode()}"
    )
    tree.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=tree.parent) as scratch:
        unpacked = Path(scratch, "tree")
        unpacked.mkdir()
        subprocess.run(["tar", "-x"], cwd=unpacked, input=archive.stdout, check=True)
        try:
            unpacked.rename(tree)
        except OSError:
            # A test that runs beside this one may have been quicker.
            if not tree.exists():
                raise
