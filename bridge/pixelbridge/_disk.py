"""The step that every writer of a file ends with."""

import os
from pathlib import Path


def _sync_folder(folder: Path) -> None:
    """A new name, of a file or a folder, survives a power cut only once this is done."""
    descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
