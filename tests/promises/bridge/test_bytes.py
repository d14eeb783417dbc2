"""A released config puts the same bytes on the wire as the release did."""

import json
import os
import subprocess
import sys
from pathlib import Path

from tests.support.released import ROOT, released_tree

# Version 0.2.0 sent this part gain 0, and so left it dark.
MENDED = {"N0M68S99IC spi+ws281x, output 1"}
# It left out the dark frame that these chips want first.
DARK_FIRST = {"N0M68S99IC ws281x, output 1", "N0M68S99IC spi+ws281x, output 2"}


def python_in(tree, *arguments):
    environment = os.environ | {"PYTHONPATH": str(tree / "bridge")}
    return subprocess.check_output([sys.executable, *arguments], env=environment, text=True)


def writes_of(tree, *arguments):
    where = python_in(tree, "-c", "import pixelbridge; print(pixelbridge.__file__)")
    assert where.startswith(str(tree / "bridge"))
    return json.loads(python_in(tree, Path(__file__).with_name("writes.py"), *arguments))


def test_colours_paintings_and_effects_give_the_first_releases_bytes():
    released = writes_of(released_tree("0.1.0"), "0.1.0")
    assert len(released) == 15
    assert all(writes > 80 for writes, *_ in released.values())
    assert writes_of(ROOT, "0.1.0") == released


def test_every_chip_output_and_effect_gives_the_second_releases_bytes():
    tree = released_tree("0.2.0")
    names = python_in(tree, "-c", "from pixelbridge.render.effects import EFFECTS; print(*EFFECTS)")
    released = writes_of(tree, "0.2.0", *names.split())
    assert len(released) == 256
    assert all(writes for writes, *_ in released.values())

    today = writes_of(ROOT, "0.2.0", *names.split())
    for case in DARK_FIRST:
        (writes, checksum, _), (writes_today, _, rest) = released.pop(case), today[case]
        assert (writes_today, rest) == (writes + 1, checksum)
    assert {case for case in released if today.get(case) != released[case]} <= MENDED
