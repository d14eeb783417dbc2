"""Released names. The bridge writes through `outputs.writer`."""

from pixelbridge.outputs.write_behind import Lane as Lane
from pixelbridge.outputs.writer import Beat as Beat
