"""Which code may import which."""

import ast
import graphlib
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BRIDGE = ROOT / "bridge/pixelbridge"
INTEGRATION = ROOT / "custom_components/pixelbridge"
# This Python cannot parse the rest of the integration, which is written for a newer one.
IMPORT = re.compile(r"^ *(from [\w.]+ import (?:\([^)]*\)|.+)|import [\w.]+(?: as \w+)?$)", re.M)
LAYERS = [
    *("chips", "simulator", "config", "layout", "host", "outputs", "lights", "screens"),
    *("drive", "render", "realtime", "mqtt", "runtime", "demo", "cli"),
]


def imports_in(package):
    """What each module imports of the package, also in a function or for type checking."""
    paths = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts): path
        for path in package.rglob("*.py")
    }
    modules = {name.removesuffix(".__init__") for name in paths}
    graph = {}
    for name, path in paths.items():
        found = set()
        for node in ast.parse("\n".join(IMPORT.findall(path.read_text()))).body:
            if isinstance(node, ast.Import):
                found |= {each.name for each in node.names}
            elif isinstance(node, ast.ImportFrom):
                parents = name.split(".")[: -node.level] if node.level else []
                source = ".".join(filter(None, (*parents, node.module)))
                members = (f"{source}.{each.name}" for each in node.names)
                found |= {member if member in modules else source for member in members}
        graph[name.removesuffix(".__init__")] = found & modules
    return graph


def packages_imported_by(package):
    return {
        imported.split(".")[1]
        for name, all_imported in imports_in(BRIDGE).items()
        for imported in all_imported
        if name.split(".")[1:2] == [package] and "." in imported
    } & set(LAYERS)


def test_every_package_has_a_layer():
    assert set(LAYERS) == {path.parent.name for path in BRIDGE.glob("*/__init__.py")}


@pytest.mark.parametrize("package", LAYERS)
def test_a_package_imports_only_from_those_before_it(package):
    assert packages_imported_by(package) <= set(LAYERS[: LAYERS.index(package) + 1])


def test_the_simulator_shares_no_code_with_the_codecs():
    assert packages_imported_by("simulator") == {"simulator"}


@pytest.mark.parametrize("package", [BRIDGE, INTEGRATION], ids=["bridge", "integration"])
def test_no_modules_import_each_other_in_a_circle(package):
    graphlib.TopologicalSorter(imports_in(package)).prepare()


def test_a_circle_that_is_hidden_from_python_is_found(tmp_path):
    (tmp_path / "lamp").mkdir()
    (tmp_path / "lamp/plug.py").write_text("if TYPE_CHECKING:\n    from .wire import Wire")
    (tmp_path / "lamp/wire.py").write_text("def late():\n    from lamp import plug")
    with pytest.raises(graphlib.CycleError):
        graphlib.TopologicalSorter(imports_in(tmp_path / "lamp")).prepare()


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_and_version_do_not_load_numpy(flag):
    command = [sys.executable, "-X", "importtime", "-m", "pixelbridge", flag]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "pixelbridge.cli" in loaded
    assert "numpy" not in loaded


FIRST_FRAME = """
import os, sys
from pixelbridge.cli import main
from pixelbridge.outputs.simulated import SimulatedOutput

def write(*_):
    print(*sys.modules, flush=True)
    os._exit(0)

SimulatedOutput.write = write
main(["run"])
"""


def test_the_first_frame_does_not_wait_for_what_it_does_not_need(tmp_path):
    (tmp_path / "pixelbridge.yaml").write_text(
        "bridge: {id: loft, state_dir: state}\nmqtt: {host: 127.0.0.1, port: 1}\n"
        "strips: [{id: shelf, chip: WS2812B, length: 3, output: simulated}]"
    )
    options = {"cwd": tmp_path, "text": True, "timeout": 60}
    loaded = subprocess.check_output([sys.executable, "-c", FIRST_FRAME], **options).split()
    unneeded = ("mqtt", "realtime", "screens.fonts", "render.screens", "render.effects.washes")
    assert "pixelbridge.runtime.strip" in loaded
    assert not {"paho", "ssl", "rich", *(f"pixelbridge.{name}" for name in unneeded)} & set(loaded)
