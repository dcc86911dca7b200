"""A real Chromium, and a center that asks for tokens."""

import json
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.board.screens import Screen
from tests.support.center import Process, wrenchtime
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

    def open_screen(center, *, phone=False, **address):
        screens.append(screen := Screen(browser, center.url, phone=phone))
        return screen.open(**address)

    yield open_screen
    errors = [error for screen in screens for error in screen.unexpected_errors()]
    for screen in screens:
        screen.page.context.close()
    assert not errors


@pytest.fixture(scope="session")
def guarded(tmp_path_factory, compiled):
    with Process(
        tmp_path_factory.mktemp("guarded"), "up", "--workers", "1", token="admin-token-of-the-tests"
    ) as center:
        yield center


@pytest.fixture
def new_token(guarded):
    def create(role, site, *more):
        made = wrenchtime("token", "create", "--role", role, "--site", site, *more, "--json", cwd=guarded.folder)
        assert made.returncode == 0, made.stderr
        return json.loads(made.stdout)

    return create
