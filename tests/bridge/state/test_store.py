"""The state file: its format, and what happens when it or the disk is bad."""

import errno
import json
import os
import stat
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pixelbridge.lights.saved import SavedStrip, UnreadableStateError, decode_state, encode_state
from pixelbridge.lights.state import LightState, StripState
from pixelbridge.lights.store import Store, StoreError

VERSION_1 = Path(__file__).with_name("version-1.json").read_bytes()
SHELF = LightState(
    on=True,
    brightness=128,
    color=(255, 173, 89),
    kelvin=2703,
    effect="rainbow",
    palette="ocean",
    speed=10,
    intensity=200,
)
LEFT = LightState(color=(1, 2, 3), pixels=b"\xff\0\0\0\xff\0")
STATE = {
    "shelf": SavedStrip(
        "N0M68S99IC", StripState(lights={"shelf": SHELF, "left": LEFT}, gain=(12, 9, 6))
    )
}

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)
byte = st.integers(0, 255)
rgb = st.tuples(byte, byte, byte)
names = st.text(max_size=4)
lights = st.builds(
    LightState,
    on=st.booleans(),
    brightness=st.integers(1, 255),
    color=rgb,
    kelvin=st.none() | st.integers(1000, 10_000),
    pixels=st.none() | st.binary(max_size=4).map(lambda data: data * 3),
    effect=names,
    palette=names,
    speed=byte,
    intensity=byte,
)
states = st.builds(
    StripState,
    lights=st.dictionaries(names, lights, max_size=2),
    gain=st.none() | rgb,
    asleep=st.booleans(),
)


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path, "loft")


def failing(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


def test_a_version_1_file_is_read(store):
    store.path.write_bytes(VERSION_1)
    assert store.load() == STATE


@seeded
@given(st.dictionaries(names, st.builds(SavedStrip, names, states), max_size=2))
def test_any_state_comes_back_as_it_was(strips):
    assert decode_state(encode_state(strips)) == strips


@seeded
@given(st.integers(0, len(VERSION_1)), st.integers(0, 8), st.binary(max_size=4))
def test_a_changed_file_is_refused_or_gives_a_state_that_can_be_saved(start, length, noise):
    try:
        strips = decode_state(VERSION_1[:start] + noise + VERSION_1[start + length :])
    except UnreadableStateError:
        return
    assert decode_state(encode_state(strips)) == strips


def test_no_cut_file_passes_for_a_whole_one():
    for length in range(len(VERSION_1.rstrip())):
        with pytest.raises(UnreadableStateError):
            decode_state(VERSION_1[:length])


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("brightness", 0),
        ("brightness", True),
        ("speed", 1.5),
        ("color", [1, 2]),
        ("color", [1, 2, 256]),
        ("on", "yes"),
        ("pixels", "AA=="),
        ("pixels", "é"),
        ("effect", None),
    ],
)
def test_a_value_out_of_range_is_damage(key, value):
    document = json.loads(VERSION_1)
    document["strips"]["shelf"]["lights"]["left"][key] = value
    with pytest.raises(UnreadableStateError):
        decode_state(json.dumps(document).encode())


def test_bridges_share_a_folder_that_is_made_at_the_first_save(tmp_path):
    folder = tmp_path / "not" / "yet"
    assert Store(folder, "loft").load() == {}
    assert not folder.exists()
    Store(folder, "loft").save(STATE)
    Store(folder, "porch").save({})
    assert Store(folder, "loft").load() == STATE
    assert sorted(file.name for file in folder.iterdir()) == ["loft.json", "porch.json"]


def test_the_data_is_on_the_disk_before_the_rename_and_the_folder_after(store, monkeypatch):
    synced = []

    def record(descriptor):
        facts = os.fstat(descriptor)
        synced.append(("folder" if stat.S_ISDIR(facts.st_mode) else facts.st_size, store.load()))

    monkeypatch.setattr(os, "fsync", record)
    store.save(STATE)
    assert synced == [(store.path.stat().st_size, {}), ("folder", STATE)]


def test_only_a_painting_with_white_dies_needs_format_3():
    painted = LightState(pixels=b"\1\2\3", whites=b"\1\4")
    with_whites = {"desk": SavedStrip("WS2814", StripState(lights={"desk": painted}, gain=None))}
    assert [json.loads(encode_state(each))["version"] for each in (STATE, with_whites)] == [2, 3]
    assert decode_state(encode_state(with_whites)) == with_whites


def test_each_unreadable_file_is_kept_under_a_name_of_its_own(store):
    cases = [
        (b"", "is empty"),
        (VERSION_1[:100], "cut short"),
        (b"\0" * 4096, "damaged"),
        (b"[" * 100_000, "damaged"),
        (b'{"version": 4, "lamps": []}', "newer version"),
    ]
    for serial, (content, words) in enumerate(cases, 1):
        store.path.write_bytes(content)
        with pytest.raises(StoreError, match=f"{words}.* kept as loft.json.damaged-{serial}"):
            store.load()
        store.save(STATE)
    kept = sorted(store.path.parent.glob("*.damaged-*"))
    assert [file.read_bytes() for file in kept] == [content for content, _ in cases]


def test_a_damaged_file_on_a_read_only_disk_is_kept_once_the_disk_recovers(store, monkeypatch):
    store.path.write_bytes(b"{")
    with monkeypatch.context() as disk:
        disk.setattr(Path, "rename", failing(errno.EROFS))
        with pytest.raises(StoreError, match="will not be overwritten"):
            store.load()
        with pytest.raises(StoreError, match="Read-only"):
            store.save(STATE)
    store.save(STATE)
    assert store.path.with_name("loft.json.damaged-1").read_bytes() == b"{"
    assert store.load() == STATE


def test_a_full_disk_leaves_the_old_state_and_no_litter(store, monkeypatch):
    store.save(STATE)
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(StoreError, match=r"No space left.*bridge\.state_dir"):
        store.save({})
    assert store.load() == STATE
    assert list(store.path.parent.iterdir()) == [store.path]
