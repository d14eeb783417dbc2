"""Moved to pixelbridge.drive.display."""

from pixelbridge.config.model import StripConfig as StripConfig
from pixelbridge.drive.display import *  # noqa: F403
