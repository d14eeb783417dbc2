"""Moved to pixelbridge.drive.dimming."""

from pixelbridge.config.model import StripConfig as StripConfig
from pixelbridge.drive.dimming import *  # noqa: F403
