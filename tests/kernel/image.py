"""Adds this checkout's wheel, and the board's set-up, to the Debian that scripts/test built."""

import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent
PROJECT = HERE.parents[1]
DEBIAN_13 = PROJECT / "scripts/lib/debian-13"
PYTHON = "/opt/pixelbridge/bin/python"

_BUILT = PROJECT / ".venvs/kernel"
_UV = PROJECT / ".venvs/uv/bin/uv"
_SPI = "/soc/spi@7e204000"

_FILES = {
    "boot/firmware/config.txt": "dtparam=spi=on\ncore_freq=250\n",
    "opt/pixelbridge/pyvenv.cfg": "home = /usr/bin\n",
    "etc/mosquitto/mosquitto.conf": "user nobody\nlistener 1883 127.0.0.1\nallow_anonymous true\n",
    "etc/systemd/system/mosquitto.service": """\
[Service]
Type=notify
ExecStart=/usr/sbin/mosquitto -c /etc/mosquitto/mosquitto.conf
""",
    "etc/systemd/system/serial-commands.service": """\
[Unit]
Requires=systemd-journald.service mosquitto.service
After=systemd-journald.service mosquitto.service
[Service]
ExecStart=/usr/local/bin/serial-commands
StandardInput=tty
""",
}


@dataclass(frozen=True)
class Image:
    kernel: Path
    device_tree: Path
    initramfs: Path


def build_image(folder):
    root = folder / "root"
    for name, text in _FILES.items():
        _place(root, name).write_text(text)
    shutil.copy(HERE / "init", root)
    shutil.copy(HERE / "serial-commands", _place(root, "usr/local/bin/serial-commands"))
    _place(root, PYTHON.lstrip("/")).symlink_to("/usr/bin/python3")
    _install_wheel(folder, root / "opt/pixelbridge/lib/python3.13/site-packages")
    return Image(_BUILT / "vmlinuz", _device_tree(folder), _initramfs(folder, root))


def _place(root, name):
    (root / name).parent.mkdir(parents=True, exist_ok=True)
    return root / name


def _install_wheel(folder, libraries):
    _run(_UV, "build", "--quiet", "--wheel", "--out-dir", folder, PROJECT)
    [wheel] = folder.glob("*.whl")
    options = ["--quiet", "--no-deps", "--link-mode=copy", "--python", sys.executable]
    _run(_UV, "pip", "install", *options, "--target", libraries, wheel)
    _run(DEBIAN_13, "python3.13", "-m", "compileall", "-q", libraries)


def _device_tree(folder):
    overlay, tree = folder / "board.dtbo", folder / "board.dtb"
    _run("dtc", "--quiet", "--symbols", "--out", overlay, HERE / "board.dts")
    _run("fdtoverlay", "--input", _BUILT / "board.dtb", "--output", tree, overlay)
    # QEMU hangs at the first write that the driver gives to DMA.
    _run("fdtput", "--delete", tree, _SPI, "dmas", "dma-names")
    return tree


def _initramfs(folder, root):
    """Linux unpacks archives that follow each other into one tree."""
    # The bridge's user must be able to read them, whatever the umask here.
    _run("chmod", "-R", "a+rX", root)
    names = "\n".join([".", *(str(path.relative_to(root)) for path in sorted(root.rglob("*")))])
    archive = shutil.copy(_BUILT / "guest.cpio", folder / "initramfs")
    with archive.open("ab") as end:
        options = ["--create", "--format=newc", "--owner=0:0", "--quiet"]
        _run("cpio", *options, input=names.encode(), stdout=end, cwd=root)
    return archive


def _run(*command, **options):
    subprocess.run(command, check=True, **options)
