"""Real Chromium, where it is installed."""

import shutil
from contextlib import contextmanager

import pytest

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "msedge"))), None)
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


@contextmanager
def opened(path):
    """The page, which must ask for no other file and report no error."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        page, events = playwright.chromium.launch(executable_path=CHROMIUM, args=quiet).new_page(), []
        for event in ("request", "console", "pageerror", "dialog"):
            page.on(event, lambda happened: events.append(happened))
        page.goto(path.as_uri())
        yield page
        assert [getattr(event, "url", event) for event in events] == [path.as_uri()]
