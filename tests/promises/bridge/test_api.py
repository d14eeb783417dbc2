"""The bridge's Python API against each release's, and what the comparison takes for a break."""

import pytest

from tests.promises.api import breaks
from tests.support.released import RELEASES, ROOT, released_tree

PAINT = "def paint(strip, color, fade=0.3): ..."
OLD = f"""
from dataclasses import dataclass
from typing import NamedTuple

__all__ = ["paint"]
VERSION = 1
_SECRET = 1

{PAINT}

@dataclass(frozen=True)
class Segment:
    start: int
    length: int

    def reverse(self): ...

class Packet(NamedTuple):
    offset: int
    data: bytes
"""


@pytest.mark.parametrize("version", RELEASES)
def test_the_bridge_keeps_the_released_api(version):
    assert breaks("pixelbridge", released_tree(version) / "bridge", ROOT / "bridge") == []


def breaks_by(folder, before, after):
    assert OLD.count(before) == 1
    for version, source in (("old", OLD), ("new", OLD.replace(before, after))):
        package = folder / version / "lamp"
        package.mkdir(parents=True)
        (package / "__init__.py").write_text(source)
        (package / "moved.py").write_text(f"{PAINT}\ndef draw(strip): ...")
    return breaks("lamp", folder / "old", folder / "new")


@pytest.mark.parametrize(
    ("before", "after", "named"),
    [
        ("def paint", "def draw", "lamp.paint"),
        ("VERSION = 1", "", "lamp.VERSION"),
        ("def reverse", "def _reverse", "lamp.Segment.reverse"),
        ("color,", "colour,", "lamp.paint"),
        ("strip, color", "color, strip", "lamp.paint"),
        ("fade=0.3", "fade=0.3, *, gain", "lamp.paint"),
        ("fade=0.3", "*, fade=0.3", "lamp.paint"),
        ("fade=0.3", "fade=VERSION", "lamp.paint"),
        ("start: int\n    length: int", "length: int\n    start: int", "lamp.Segment.__init__"),
        ("length: int", "length: int\n    name: str", "lamp.Segment.__init__"),
        ("frozen=True", "frozen=True, kw_only=True", "lamp.Segment.__init__"),
        ("offset: int\n    data: bytes", "data: bytes\n    offset: int", "lamp.Packet.__init__"),
        (PAINT, "from lamp.lost import paint", "lamp.paint"),
        (PAINT, "def draw(strip): ...\npaint = draw", "lamp.draw"),
        (PAINT, "from lamp.moved import draw as paint", "lamp.moved.draw"),
    ],
)
def test_a_break_is_found(tmp_path, before, after, named):
    assert {line.split(":")[0] for line in breaks_by(tmp_path, before, after)} == {named}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("VERSION = 1", "VERSION = 2"),
        ("_SECRET = 1", ""),
        ("fade=0.3", "fade=0.3, gain=None"),
        ("def paint(strip, color, fade=0.3)", "FADE = 0.3\ndef paint(strip, color, fade=FADE)"),
        ("length: int", "length: int\n    name: str = ''"),
        (PAINT, "from lamp.moved import paint"),
        (PAINT, "def draw(strip, color, fade=0.3): ...\npaint = draw"),
    ],
)
def test_a_harmless_change_passes(tmp_path, before, after):
    assert breaks_by(tmp_path, before, after) == []
