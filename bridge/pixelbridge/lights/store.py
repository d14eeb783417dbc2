"""Keeps one bridge's state in a file, so that a power cut leaves the old state or the new."""

import fcntl
import logging
import os
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from itertools import count
from pathlib import Path

from pixelbridge._disk import _sync_folder
from pixelbridge.errors import PixelbridgeError
from pixelbridge.lights.clip import Clip
from pixelbridge.lights.saved import SavedStrip, UnreadableStateError, decode_state, encode_state

_LOG = logging.getLogger(__name__)


class StoreError(PixelbridgeError):
    """The state cannot be read or saved. The lights go on without it."""


class Store:
    def __init__(self, folder: Path, bridge_id: str) -> None:
        self.path = folder / f"{bridge_id}.json"
        self._clip_folder = folder / f"{bridge_id}.images"
        self._holds_unread_file = False

    def load(self) -> dict[str, SavedStrip]:
        """What was saved, by strip id. Raises StoreError, having kept the file aside."""
        try:
            return decode_state(self.path.read_bytes(), cache(self._load_clip))
        except (FileNotFoundError, NotADirectoryError):
            return {}
        except OSError as error:
            flaw = f"cannot be read ({error.strerror})"
        except UnreadableStateError as error:
            flaw = str(error)
        self._holds_unread_file = True
        try:
            outcome = f"It is kept as {self._keep_aside().name}"
        except OSError as error:
            outcome = f"It cannot be moved ({error.strerror}) and will not be overwritten"
        raise StoreError(
            f"The state file {self.path} {flaw}. {outcome}, and the lights start from defaults."
        )

    def save(self, strips: Mapping[str, SavedStrip]) -> None:
        """Raises StoreError, and then the file is as it was."""
        try:
            self._make_folder(self.path.parent)
            if self._holds_unread_file:
                with suppress(FileNotFoundError):
                    self._keep_aside()
            # Each picture is a file of its own, so that a save does not write it again.
            clips = self._save_clips(strips)
            self._replace(self.path, encode_state(strips))
            self._remove_clips_but(clips)
            self._holds_unread_file = False
        except OSError as error:
            raise StoreError(
                f"The state cannot be saved in {self.path.parent} ({error.strerror}), so a restart "
                "would lose it. Free some space, or set bridge.state_dir to a writable folder."
            ) from None

    def _keep_aside(self) -> Path:
        names = (self.path.with_name(f"{self.path.name}.damaged-{serial}") for serial in count(1))
        kept = self.path.rename(next(name for name in names if not os.path.lexists(name)))
        self._holds_unread_file = False
        return kept

    def _load_clip(self, digest: str) -> Clip | None:
        path = self._clip_folder / digest
        with suppress(OSError, ValueError):
            clip = Clip.unpacked(path.read_bytes())
            if clip.digest == digest:
                return clip
        _LOG.warning("The saved picture %s is missing or damaged. Send it again.", path)
        with suppress(OSError):
            path.unlink()
        return None

    def _save_clips(self, strips: Mapping[str, SavedStrip]) -> set[Path]:
        lights = (light for saved in strips.values() for light in saved.state.lights.values())
        clips = {self._clip_folder / each.image.digest: each.image for each in lights if each.image}
        for path, clip in clips.items():
            if not path.exists():
                self._make_folder(self._clip_folder)
                self._replace(path, clip.packed())
        return set(clips)

    def _remove_clips_but(self, kept: set[Path]) -> None:
        with suppress(OSError):
            for path in set(self._clip_folder.iterdir()) - kept:
                path.unlink()

    def _replace(self, path: Path, data: bytes) -> None:
        draft = path.with_name(f"{path.name}.new")
        folder = os.open(path.parent, os.O_RDONLY | os.O_DIRECTORY)
        try:
            # A second bridge with this id would write the same draft. Not every disk has locks.
            with suppress(OSError):
                fcntl.flock(folder, fcntl.LOCK_EX)
            with draft.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
            os.fsync(folder)
        except OSError:
            with suppress(OSError):
                draft.unlink()
            raise
        finally:
            os.close(folder)

    def _make_folder(self, folder: Path) -> None:
        if folder.is_dir():
            return
        self._make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        _sync_folder(folder.parent)
