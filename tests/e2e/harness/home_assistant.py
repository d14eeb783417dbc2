"""The newest Home Assistant as a process, with the integration installed."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlencode

from tests.e2e.harness.client import TIMEOUT_S, Client, RefusedError, open_url

ROOT = Path(__file__).parents[3]
HASS = ROOT / ".venvs/home-assistant/bin/hass"
USERNAME = "demo"
PASSWORD = "demo"
START_TIMEOUT_S = 240

CONFIGURATION = """\
homeassistant:
  name: Home
  country: GB
  time_zone: UTC
  media_dirs:
    local: {media}
frontend:
config:
history:
logbook:
energy:
media_source:
diagnostics:
alexa:
  smart_home:
automation: !include automations.yaml
scene: !include scenes.yaml
script: !include scripts.yaml
"""

# The onboarding steps after the first would add integrations that need the internet.
ONBOARDING = {"version": 4, "data": {"done": ["core_config", "analytics", "integration"]}}


class HomeAssistant(Client):
    """A context manager. Its first start makes the owner, as whom every request is sent."""

    def __init__(self, config_dir: Path, port: int = 8123) -> None:
        super().__init__(port)
        self.config_dir = config_dir
        self.log_path = config_dir / "output.log"
        self.media = config_dir.absolute() / "media"
        self._process: subprocess.Popen[bytes] | None = None
        self._log_read = 0
        files = {
            "configuration.yaml": CONFIGURATION.format(media=json.dumps(str(self.media))),
            "automations.yaml": "[]",
            "scenes.yaml": "[]",
            "scripts.yaml": "{}",
            ".storage/onboarding": json.dumps(ONBOARDING),
        }
        (config_dir / ".storage").mkdir(parents=True)
        self.media.mkdir()
        for name, text in files.items():
            (config_dir / name).write_text(text)
        (config_dir / "custom_components").symlink_to(ROOT / "custom_components")

    @property
    def log(self) -> str:
        """Everything logged since the first start."""
        return self.log_path.read_text(errors="replace")

    @property
    def exit_status(self) -> int | None:
        """None unless it has ended by itself."""
        return self._process.poll() if self._process else None

    def unread_log(self) -> str:
        """What has been logged since the last call."""
        unread = self.log[self._log_read :]
        self._log_read += len(unread)
        return unread

    def start(self) -> None:
        _require_isolation()
        if not HASS.exists():
            raise RuntimeError("Home Assistant is not installed. Run scripts/test install.")
        with self.log_path.open("ab") as log:
            self._process = subprocess.Popen(
                [HASS, "--config", self.config_dir, "--skip-pip", "--log-no-color"],
                env={**os.environ, "SETUP_PORT": str(self.port)},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        if not self.token:
            self.wait_until(lambda: self._get("/api/onboarding"), "onboarding", START_TIMEOUT_S)
            self._make_owner()
        self.wait_until(
            lambda: self._get("/api/core/state").get("state") == "RUNNING",
            "Home Assistant to start",
            START_TIMEOUT_S,
        )

    def stop(self) -> None:
        if self._process is None:
            return
        self._process.terminate()
        try:
            self._process.wait(TIMEOUT_S)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._process = None

    def restart(self) -> None:
        self.stop()
        self.start()

    def __enter__(self) -> Self:
        try:
            self.start()
        except BaseException:
            self.stop()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def add_mqtt(self, port: int) -> None:
        result = self.answer_flow(
            self.start_flow("mqtt"),
            broker="127.0.0.1",
            port=port,
            other_settings={"set_client_cert": False, "set_ca_cert": "off"},
        )
        _entry_id(result)

    def discovered_bridges(self) -> dict[str, Any]:
        """The flows that wait for a click, by the bridge's id."""
        return {
            flow["context"]["unique_id"].rpartition("/")[2]: flow
            for flow in self.command("config_entries/flow/progress")
            if flow["handler"] == "pixelbridge" and flow["context"]["source"] == "mqtt"
        }

    def add_bridge(self, bridge_id: str) -> str:
        """Waits for a bridge to be discovered, confirms it and waits for its lights.

        Returns the entry's id.
        """
        flow = self.wait_until(
            lambda: self.discovered_bridges().get(bridge_id), f"the discovery of {bridge_id}"
        )
        entry_id = _entry_id(self.answer_flow(flow))
        self.wait_until(lambda: self._lights_are_available(entry_id), f"the lights of {bridge_id}")
        return entry_id

    def entities(self, entry_id: str) -> dict[str, Any]:
        """An entry's part of the entity registry, by entity id."""
        return {
            entity["entity_id"]: entity
            for entity in self.command("config/entity_registry/list")
            if entity["config_entry_id"] == entry_id
        }

    def as_the_scene_editor_stores(self, device_id: str) -> dict[str, Any]:
        """A scene's `entities`, once this device has been added to it."""
        states = self.states()
        return {
            name: states[name]["attributes"] | {"state": states[name]["state"]}
            for entity in self.command("config/entity_registry/list")
            if entity["device_id"] == device_id
            and not (entity["entity_category"] or entity["hidden_by"] or entity["disabled_by"])
            and not (name := entity["entity_id"]).startswith(("sensor.", "binary_", "scene."))
        }

    def _lights_are_available(self, entry_id: str) -> bool:
        lights = [self.state(name) for name in self.entities(entry_id) if name.startswith("light.")]
        return bool(lights) and all(light and light["state"] in ("on", "off") for light in lights)

    def _get(self, path: str) -> Any:
        """What a starting instance answers, which is nothing at first."""
        if self.exit_status is not None:
            raise RuntimeError(f"Home Assistant ended as it started:\n{self.log}")
        try:
            return self.rest("GET", path)
        except (OSError, RefusedError):
            return {}

    def _make_owner(self) -> None:
        client_id = f"{self.url}/"
        owner = {"name": "Demo", "username": USERNAME, "password": PASSWORD, "language": "en"}
        answer = self.rest("POST", "/api/onboarding/users", {**owner, "client_id": client_id})
        grant = {
            "grant_type": "authorization_code",
            "code": answer["auth_code"],
            "client_id": client_id,
        }
        with open_url(f"{self.url}/auth/token", urlencode(grant).encode(), TIMEOUT_S) as response:
            self.token = json.load(response)["access_token"]
        self.token = self.command("auth/long_lived_access_token", client_name="Tests", lifespan=365)


def _entry_id(result: Any) -> str:
    if result["type"] != "create_entry":
        raise RuntimeError(f"The flow made no entry: {result}")
    return str(result["result"]["entry_id"])


def _require_isolation() -> None:
    # Some kernels put idle tunnel devices into every namespace, so look at the routes instead.
    routes = Path("/proc/net/route").read_text().splitlines()[1:]
    if any(not route.startswith("lo\t") for route in routes):
        raise RuntimeError(
            "Home Assistant would reach the network. Put scripts/isolated before this command."
        )
