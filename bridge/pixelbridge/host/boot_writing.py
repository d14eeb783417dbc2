"""Writes the boot files so that each is whole at every moment, and all change or none."""

import errno
import os
import shlex
import shutil
import sys
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path

from pixelbridge._disk import _sync_folder
from pixelbridge.errors import PixelbridgeError
from pixelbridge.host.boot_edits import Edit

_ADVICE = {
    errno.ENOSPC: "Free some space there, and try again.",
    errno.EROFS: "Make it writable (sudo mount -o remount,rw on its partition), and try again.",
}


def apply_edits(edits: Sequence[Edit]) -> list[Path]:
    """Returns the backups. Raises PixelbridgeError, having changed nothing."""
    backups: list[Path] = []
    try:
        with ExitStack() as undo:
            drafts = []
            for edit in edits:
                if edit.path.read_bytes() != edit.before:
                    raise PixelbridgeError(f"{edit.path} has changed meanwhile. Try again.")
                backups.append(_unused_backup(edit.path))
                undo.callback(_remove_if_spare, backups[-1], edit)
                _draft(edit.path, edit.before, undo).replace(backups[-1])
                drafts.append(_draft(edit.path, edit.after, undo))
                _sync_folder(edit.path.parent)
            for edit, draft, backup in zip(edits, drafts, backups, strict=True):
                draft.replace(edit.path)
                # A rename needs no free space.
                undo.callback(backup.replace, edit.path)
                _sync_folder(edit.path.parent)
            undo.pop_all()
    except OSError as error:
        # sudo has a PATH of its own, on which a virtual environment is not.
        sudo = shlex.join(("sudo", sys.executable, "-m", "pixelbridge", "doctor", "--fix"))
        denied = isinstance(error, PermissionError)
        advice = (
            f"Run it as root: {sudo}, with the same options."
            if denied
            else _ADVICE.get(error.errno or 0)
        )
        kept = [str(backup) for backup in backups if os.path.lexists(backup)]
        outcome = (
            f"Copy back {' and '.join(kept)} before a reboot." if kept else "Nothing was changed."
        )
        raise PixelbridgeError(
            f"Cannot write {edit.path}: {error.strerror}. {outcome} {advice or 'Check the card.'}"
        ) from None
    return backups


def _unused_backup(path: Path) -> Path:
    names = (f"{path.name}.pixelbridge-{number}.bak" for number in count(1))
    return next(path.with_name(name) for name in names if not os.path.lexists(path.with_name(name)))


def _draft(beside: Path, content: bytes, undo: ExitStack) -> Path:
    descriptor, name = tempfile.mkstemp(dir=beside.parent, prefix="pixelbridge-", suffix=".tmp")
    draft = Path(name)
    undo.callback(draft.unlink, missing_ok=True)
    with os.fdopen(descriptor, "wb") as file:
        file.write(content)
        file.flush()
        os.fsync(descriptor)
    with suppress(OSError):  # FAT has no modes.
        shutil.copymode(beside, draft)
    return draft


def _remove_if_spare(backup: Path, edit: Edit) -> None:
    with suppress(OSError):
        if edit.path.read_bytes() == edit.before:
            backup.unlink()
