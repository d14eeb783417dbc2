"""Prints the table of docs/performance.md. scripts/benchmark installs what it needs."""

import argparse
import os
import platform
import tempfile
from importlib.metadata import version
from pathlib import Path

from benchmarks.speed import drawing, encoding, latency, load, starting
from benchmarks.speed.figures import header

PARTS = {
    "encode": encoding.encode_and_write,
    "frame": drawing.whole_frames,
    "segments": drawing.segments,
    "grid": drawing.grid_frames,
    "outputs": load.several_outputs,
    "rainbows": load.rainbows,
    "latency": latency.latencies,
    "rest": load.at_rest,
    "screens": load.still_screens,
    "scaling": drawing.scaling,
    "start": starting.start_up,
}

_PACKAGES = ("numpy", "spidev", "rpi5-ws2812", "adafruit-circuitpython-neopixel-spi", "Pi5Neo")


def main() -> None:
    parser = argparse.ArgumentParser(
        "scripts/benchmark", description="Measures Pixelbridge beside other LED libraries."
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(PARTS)}")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := [part for part in parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]!r}. Choose from: {', '.join(PARTS)}")

    print(_machine(), header(), sep="\n\n", flush=True)
    for part in parts:
        with tempfile.TemporaryDirectory() as folder:
            for figure in PARTS[part](Path(folder)):
                print(figure.row(), flush=True)


def _machine() -> str:
    lines = (line.partition(":") for line in Path("/proc/cpuinfo").read_text().splitlines())
    facts = {name.strip(): value.strip() for name, _, value in lines}
    processor = facts.get("Model") or facts.get("model name") or platform.machine()
    packages = ", ".join(f"{name} {version(name)}" for name in _PACKAGES)
    return (
        f"{processor}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f} at the start. "
        f"Python {platform.python_version()},\n{packages}."
    )


if __name__ == "__main__":
    main()
