"""A real Chromium, and a center that asks for tokens."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.board.screens import Screen, workshop
from tests.support.center import Process
from tests.support.programs import need
from tests.support.waiting import PATIENCE

expect.set_options(timeout=PATIENCE * 1000)


@pytest.fixture(scope="module")
def browser():
    """Not for the whole session, as Playwright holds the thread's event loop, which other tests need."""
    # The shell is the same engine without the browser's own windows, which take over a second for each visit.
    chromium = shutil.which("chromium-headless-shell") or need("chromium", "chromium-headless-shell")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser):
    """Opens the board in a browser of its own. The test fails if that logs an error which was not expected."""
    screens = []

    def open_screen(center, *, phone=False, locale="en-GB", **address):
        screens.append(screen := Screen(browser, center.url, phone=phone, locale=locale))
        return screen.open(**address)

    yield open_screen
    errors = [error for screen in screens for error in screen.unexpected_errors()]
    for screen in screens:
        screen.page.context.close()
    assert not errors


@pytest.fixture
def planned_site(new_site):
    def create(**sections):
        site = new_site(workshop(**sections))
        site.wait_until_planned("WO-1", "WO-2")
        return site

    return create


@pytest.fixture(scope="session")
def guarded(tmp_path_factory, compiled):
    with Process(
        tmp_path_factory.mktemp("guarded"), "up", "--workers", "1", token="admin-token-of-the-tests"
    ) as center:
        yield center


@pytest.fixture
def new_token(guarded):
    def create(role, site, technician=None):
        made = guarded.http.post(f"/v1/sites/{site}/tokens", json={"role": role, "technician": technician})
        assert made.status_code == 201, made.text
        return made.json()

    return create
