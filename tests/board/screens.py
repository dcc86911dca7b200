"""The board as a user meets it, and a small site to show on it."""

import os
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.support.center import ROOT
from tests.support.waiting import PATIENCE

DESKTOP = {"viewport": {"width": 1440, "height": 900}}
PHONE = {"viewport": {"width": 390, "height": 800}, "is_mobile": True, "has_touch": True}
CUT_OFF = """() => [...document.querySelectorAll("#app :is(a, button, .badge, b, small, p, h2, h3, input, select)")]
  .filter((each) => each.checkVisibility() && !each.closest(".timeline, .matrix, .options"))
  .filter((each) => each.getBoundingClientRect().right > document.documentElement.clientWidth + 1
    || (!each.matches("input, select") && each.clientWidth > 0 && each.scrollWidth > each.clientWidth + 1))
  .map((each) => each.outerHTML.slice(0, 120))"""


def _axe():
    script = ROOT / "board/node_modules/axe-core/axe.min.js"
    if not script.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs the board's tools, which `make board` installs")
    return script.read_text()


def mechanics(site):
    """The one who has WO-1, and the other."""
    [busy] = site.planned()["WO-1"]["technicians"]
    return busy, "M2" if busy == "M1" else "M1"


def workshop(**sections):
    """Everybody is always at work, so it looks the same at any hour."""
    return {
        "timezone": "Asia/Kolkata",
        "technicians": [
            {"id": "M1", "name": "First mechanic", "skills": ["mechanical"]},
            {"id": "M2", "name": "Second mechanic", "skills": ["mechanical"]},
            {"id": "E1", "name": "Electrician", "skills": ["electrical"]},
        ],
        "assets": [{"id": "press", "weight": 5, "availability": 0.97}],
        "tasks": [
            {"id": "WO-1", "title": "Replace the seal", "skill": "mechanical", "duration": [60, 90, 150]},
            {"id": "WO-2", "title": "Test the guard", "skill": "electrical", "duration": 60},
        ],
    } | sections


class Screen:
    def __init__(self, browser, url, *, phone, locale):
        # A zone that is not the site's shows any time that is read on the browser's clock.
        context = browser.new_context(timezone_id="America/Denver", locale=locale, **(PHONE if phone else DESKTOP))
        self.page, self._url, self._errors, self._expected = context.new_page(), url, [], []
        self.page.set_default_timeout(PATIENCE * 1000)
        self.page.on("console", self._note_error)
        self.page.on("pageerror", lambda error: self._errors.append(f"{error}\n{error.stack}"))
        self.page.on("request", self._note_foreign)

    def open(self, **address):
        self.page.goto(f"{self._url}/#{urlencode(address)}")
        return self

    def expects_failed_requests(self, *causes):
        """Chromium itself logs each request that fails, such as with `409` or `net::ERR`."""
        self._expected += causes
        return self

    def unexpected_errors(self):
        def is_expected(error):
            return error.startswith("Failed to load resource") and any(cause in error for cause in self._expected)

        return [error for error in self._errors if not is_expected(error)]

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def region(self, name):
        return self.page.get_by_role("region", name=name, exact=True)

    @property
    def dialog(self):
        return self.page.get_by_role("dialog").last

    def fill(self, fields, within=None):
        """By their labels. Of several with the same label, the last is meant: the row that was just added."""
        for label, value in fields.items():
            field = (within or self.dialog).get_by_label(label, exact=True).last
            if isinstance(value, bool):
                field.set_checked(value)
            elif field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(value)
            else:
                field.fill(value)

    def press(self, *names):
        """Buttons of the dialog."""
        for name in names:
            self.dialog.get_by_role("button", name=name, exact=True).last.click()

    def submit(self, name, fields=None):
        """Fills the dialog in, and waits until it has been taken."""
        self.fill(fields or {})
        self.press(name)
        expect(self.page.get_by_role("dialog")).to_have_count(0)

    def turn_to(self, view, navigation="Views"):
        self.page.get_by_role("navigation", name=navigation).get_by_role("link", name=view).click()

    def serious_faults(self):
        """What axe-core finds on the page as it stands."""
        if not self.page.evaluate("Boolean(window.axe)"):
            self.page.evaluate(_axe())
        found = self.page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        return [f"{each['id']}: {node['html']}: {node['failureSummary']}" for each in serious for node in each["nodes"]]

    def cut_off(self):
        """The texts that reach past the side of the screen, but for those that are meant to scroll."""
        return self.page.evaluate(CUT_OFF)

    def nameplate(self, technician):
        return self.page.locator(f'.names [data-key="technician {technician}"]')

    def row(self, technician):
        return self.page.locator(f'.lanes [data-key="technician {technician}"]')

    def bar(self, task, technician=None):
        return (self.row(technician) if technician else self.page).locator(f'.bar[data-task="{task}"]')

    def drag(self, task, technician, pixels_later=0):
        self.bar(task).hover()
        bar, row = self.bar(task).bounding_box(), self.row(technician).bounding_box()
        self.page.mouse.down()
        self.page.mouse.move(bar["x"] + bar["width"] / 2 + pixels_later, row["y"] + row["height"] / 2, steps=4)
        self.page.mouse.up()

    def wait_until_kept_for_offline(self):
        self.page.evaluate("navigator.serviceWorker.ready.then(() => true)")

    def _note_error(self, message):
        # A proposal can be decided between the board's hearing of it and asking for it.
        overtaken = "404" in message.text and message.location["url"].endswith("/proposal")
        if message.type == "error" and not overtaken:
            self._errors.append(message.text)

    def _note_foreign(self, request):
        if not request.url.removeprefix("blob:").startswith(self._url) and not request.url.startswith("data:"):
            self._errors.append(f"asked another host for {request.url}")
