"""A dashboard with our card on it, and what the card shows."""

import re
from typing import Any

from playwright.sync_api import Locator, Page

from tests.e2e.harness.browser import visit
from tests.e2e.harness.client import Client

URL_PATH = "led-strips"

_READ_LEDS = """(canvas, [columns, rows]) => Array.from({length: columns * rows}, (_, index) => {
    const x = (((index % columns) + 0.5) * canvas.width) / columns;
    const y = ((Math.floor(index / columns) + 0.5) * canvas.height) / rows;
    const [red, green, blue, alpha] = canvas.getContext("2d").getImageData(x, y, 1, 1).data;
    return alpha ? [red, green, blue] : null;
})"""


def card_for(entity_id: str, **options: Any) -> dict[str, Any]:
    return {"type": "custom:pixelbridge-card", "entity": entity_id, **options}


def sections_view(*sections: list[dict[str, Any]]) -> dict[str, Any]:
    return {"type": "sections", "sections": [{"type": "grid", "cards": each} for each in sections]}


def save_dashboard(home_assistant: Client, *views: dict[str, Any]) -> str:
    """Replaces the dashboard's views, and returns the address of the first."""
    known = [each["url_path"] for each in home_assistant.command("lovelace/dashboards/list")]
    if URL_PATH not in known:
        home_assistant.command("lovelace/dashboards/create", url_path=URL_PATH, title="LED strips")
    home_assistant.command("lovelace/config/save", url_path=URL_PATH, config={"views": views})
    return f"/{URL_PATH}/0"


def show_cards(page: Page, home_assistant: Client, *cards: dict[str, Any]) -> list[Locator]:
    visit(page, save_dashboard(home_assistant, sections_view(list(cards))))
    return [page.locator("pixelbridge-card").nth(index) for index in range(len(cards))]


def leds_of(card: Locator, columns: int, rows: int = 1) -> list[list[int] | None]:
    """The colour in the middle of each LED that the card has drawn, and None where it drew none."""
    canvas = card.locator("canvas.leds")
    colors: list[list[int] | None] = canvas.evaluate(_READ_LEDS, [columns, rows])
    return colors


def slider(card: Locator, name: str) -> Locator:
    return card.get_by_role("slider", name=name, exact=True)


def names_of_controls(card: Locator) -> list[str]:
    return re.findall(r'(?:switch|slider|combobox) "([^"]+)"', card.aria_snapshot())
