"""Writes the files that the set-up commands make."""

import os
import stat
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from pixelbridge._disk import _sync_folder
from pixelbridge.errors import PixelbridgeError


def rewrite_file(path: Path, text: str) -> None:
    """The file keeps its mode and owner, and a link to it stays a link."""
    status = path.stat()
    if not os.access(path, os.W_OK):
        raise PixelbridgeError(f"Cannot write {path}. Check its owner and mode, or use sudo.")
    mode = stat.S_IMODE(status.st_mode)
    write_files({path.resolve(): (text, mode)}, owner=(status.st_uid, status.st_gid))


def write_files(
    files: Mapping[Path, tuple[str, int]], owner: tuple[int, int] | None = None
) -> None:
    """Takes each file's text and mode. No file changes until all are safely on the disk."""
    drafts: dict[Path, Path] = {}
    try:
        for path, (text, mode) in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=".pixelbridge-")
            drafts[path] = Path(name)
            with os.fdopen(descriptor, "w", encoding="utf-8") as file:
                if owner:
                    # Only root may give a file away.
                    with suppress(PermissionError):
                        os.fchown(descriptor, *owner)
                os.fchmod(descriptor, mode)
                file.write(text)
                file.flush()
                os.fsync(descriptor)
        for path, draft in drafts.items():
            draft.replace(path)
        for path in drafts:
            _sync_folder(path.parent)
    except OSError as error:
        raise PixelbridgeError(
            f"Cannot write {path}: {error.strerror}. Check the folder and your rights to it."
        ) from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
