"""The system's Chromium, logged in to Home Assistant."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from playwright.sync_api import Browser, Page, expect, sync_playwright

from tests.e2e.harness.client import TIMEOUT_S, Client

NEVER_MS = 2**50


@contextmanager
def launch_chromium() -> Iterator[Browser]:
    # With neither, Playwright looks for its own.
    executable = shutil.which("chromium") or shutil.which("google-chrome")
    expect.set_options(timeout=TIMEOUT_S * 1000)
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=executable) as browser,
    ):
        yield browser


def logged_in_page(browser: Browser, home_assistant: Client, **options: Any) -> Page:
    """A page with an empty cache. `options` are Playwright's, such as viewport or color_scheme."""
    tokens = {
        "hassUrl": home_assistant.url,
        "clientId": f"{home_assistant.url}/",
        "access_token": home_assistant.token,
        "expires": NEVER_MS,
    }
    storage = [{"name": "hassTokens", "value": json.dumps(tokens)}]
    defaults: dict[str, Any] = {
        "base_url": home_assistant.url,
        "locale": "en-GB",
        "viewport": {"width": 1280, "height": 900},
        # The frontend reloads the page when its service worker takes over.
        "service_workers": "block",
        "storage_state": {"origins": [{"origin": home_assistant.url, "localStorage": storage}]},
    }
    page = browser.new_page(**defaults | options)
    page.set_default_timeout(TIMEOUT_S * 1000)
    return page


def visit(page: Page, address: str) -> None:
    """Waits for the launch screen to go: while it fades, it takes every click and touch."""
    page.goto(address)
    expect(page.locator("#ha-launch-screen")).to_have_count(0)
