"""The board as a user meets it, and a small site to show on it."""

from urllib.parse import urlencode

from tests.support.waiting import PATIENCE

DESKTOP = {"viewport": {"width": 1440, "height": 900}}
PHONE = {"viewport": {"width": 390, "height": 800}, "is_mobile": True, "has_touch": True}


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
    def __init__(self, browser, url, *, phone):
        # A zone that is not the site's shows any time that is read on the browser's clock.
        context = browser.new_context(timezone_id="America/Denver", **(PHONE if phone else DESKTOP))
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

    def turn_to(self, view):
        self.page.get_by_role("navigation").get_by_role("link", name=view).click()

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
