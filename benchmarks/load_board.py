"""How soon the board draws a large site, and how smoothly it scrolls, beside a plain page with a box for each task.

Run as `python -m benchmarks.load_board`. It needs Chromium on the path, and starts a center of its own.
"""

import argparse
import os
import random
import shutil
import statistics
import tempfile
from datetime import UTC, datetime
from typing import Any

from playwright.sync_api import Browser, Page, sync_playwright

from tests.support.center import Process, SiteClient
from tests.support.waiting import until

SKILLS = ("mechanical", "electrical", "hydraulics", "controls", "welding")
SETTLING_SECONDS = 40
FRAMES = 180
LATE_FRAME_MILLISECONDS = 25

# Notes when the first frame has been drawn in which tasks have their titles.
WATCH = """
window.firstDrawing = new Promise((resolve) => {
  new MutationObserver((_, observer) => {
    if (![...document.querySelectorAll(".bar")].some((bar) => bar.textContent.includes(" part "))) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
  }).observe(document, { childList: true, characterData: true, subtree: true });
});
"""
KILOBYTES = """() => performance.getEntriesByType("resource")
  .filter(({ name }) => name.includes("/v1/")).reduce((total, each) => total + each.decodedBodySize, 0) / 1000"""
SCROLL = """
async ([across, down, frames]) => {
  const timeline = document.querySelector(".timeline");
  const frame = () => new Promise(requestAnimationFrame);
  const gaps = [];
  for (let count = 0, last = await frame(); count < frames; count++) {
    timeline.scrollBy(across, down);
    const time = await frame();
    gaps.push(time - last);
    last = time;
  }
  return gaps;
}
"""
PLAIN_PAGE = """
<body style="margin: 0"><div class="timeline" style="position: relative; height: 100vh; overflow: auto"></div>
<script type="module">
  const plan = await (await fetch("/v1/sites/large/schedule")).json();
  for (const { task, technicians, likely_start: start, likely_finish: finish } of plan.assignments) {
    const bar = Object.assign(document.createElement("div"), { className: "bar", textContent: task });
    bar.style = `position: absolute; top: ${50 * technicians[0].slice(1)}px; left: ${2.2 * start}px;
      width: ${2.2 * (finish - start)}px; height: 34px; overflow: hidden; background: lightblue`;
    document.querySelector(".timeline").append(bar);
  }
  const titles = new Map();
  for (let after = ""; after !== null; ) {
    const { tasks, next } = await (await fetch(`/v1/sites/large/tasks?${after}`)).json();
    for (const { id, title } of tasks) titles.set(id, title);
    after = next && `after=${next}`;
  }
  for (const bar of document.querySelectorAll(".bar")) bar.textContent = titles.get(bar.textContent);
</script>
"""


def large_site(technicians: int, tasks: int) -> dict[str, Any]:
    """One of three shifts has just begun, whatever the time: at a shift's end, no bar is long enough for its title."""
    draw, hour = random.Random(0), datetime.now(UTC).hour

    def technician(number: int) -> dict[str, Any]:
        start, pause, end = ((hour + 8 * number + later) % 24 for later in (0, 4, 8))
        breaks = [{"from": f"{pause:02}:00", "to": f"{pause:02}:30"}]
        shift = {"from": f"{start:02}:00", "to": f"{end:02}:00", "breaks": breaks}
        return {"id": f"T{number}", "name": f"Technician {number}", "skills": draw.sample(SKILLS, 2), "shifts": [shift]}

    def task(number: int) -> dict[str, Any]:
        likely = draw.randint(30, 120)
        return {
            "id": f"WO-{number}",
            "title": f"{draw.choice(['Replace', 'Inspect', 'Clean'])} part {draw.randrange(10**4)}",
            "asset": f"asset-{draw.randrange(200)}",
            "skill": draw.choice(SKILLS),
            "duration": [0.8 * likely, likely, 1.5 * likely],
            "due": draw.randint(240, 7 * 1440),
        }

    return {"technicians": list(map(technician, range(technicians))), "tasks": list(map(task, range(tasks)))}


def opened(browser: Browser, url: str) -> Page:
    """With nothing in the browser's cache."""
    page = browser.new_context(viewport={"width": 1920, "height": 1080}).new_page()
    if url.endswith("/plain"):
        page.route(url, lambda route: route.fulfill(body=PLAIN_PAGE, content_type="text/html"))
    page.add_init_script(WATCH)
    page.goto(url, wait_until="commit")
    return page


def smoothness(page: Page, across: int, down: int) -> str:
    gaps = page.evaluate(SCROLL, [across, down, FRAMES])
    return f"{1000 / statistics.mean(gaps):.0f}, {sum(gap > LATE_FRAME_MILLISECONDS for gap in gaps)} late"


def zoomed_out(page: Page) -> str:
    """Two days on the screen, so four times as many tasks. The plain page has no zoom."""
    if not page.get_by_role("button", name="Zoom out").count():
        return ""
    for name in ("Now", "Zoom out", "Zoom out", "Zoom out"):
        page.get_by_role("button", name=name, exact=True).click()
    return smoothness(page, 0, -20)


def measure(name: str, browser: Browser, url: str, runs: int) -> None:
    times, scrolling = [], []
    for run in range(runs):
        page = opened(browser, url)
        times.append(page.evaluate("firstDrawing"))
        if run == runs - 1:
            scrolling = [smoothness(page, 0, 20), smoothness(page, 30, 0), zoomed_out(page)]
        page.context.close()
    drawing = f"{statistics.median(times):.0f} ({max(times):.0f})"
    print(f"| {' | '.join([name, drawing, *scrolling])} |", flush=True)


def cost_of_an_event(browser: Browser, url: str, site: SiteClient) -> str:
    page = opened(browser, url)
    page.evaluate("firstDrawing")
    opening = page.evaluate(KILOBYTES)
    page.wait_for_timeout(2000)
    bar = page.locator(".bar:not(.short)").first
    page.evaluate("performance.clearResourceTimings()")
    site.report("task.updated", task=bar.get_attribute("data-task"), title="Retitled")
    page.locator(".bar", has_text="Retitled").first.wait_for()
    page.wait_for_timeout(1000)
    return (
        f"Opening the board reads {opening:.0f} kB of JSON, and a change to one task {page.evaluate(KILOBYTES):.0f} kB."
    )


def wait_until_settled(center: Process, site: SiteClient, tasks: int) -> bool:
    """The planner improves a new plan for a while, and is measured along with the board if it has not finished."""
    until(lambda: site.get("history") and len(site.planned()) == tasks, 300)
    planner = center.child("planner")
    return any(planner.cpu_percent(interval=2) < 10 for _ in range(SETTLING_SECONDS // 2))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--technicians", type=int, default=100)
    parser.add_argument("--tasks", type=int, default=2000)
    parser.add_argument("--runs", type=int, default=5)
    given = parser.parse_args()
    chromium = (
        shutil.which("chromium-headless-shell")
        or shutil.which("chromium")
        or parser.error("chromium is not on the path")
    )
    with tempfile.TemporaryDirectory() as folder, Process(folder, "up") as center, sync_playwright() as playwright:
        site = center.site("large", large_site(given.technicians, given.tasks))
        settled = wait_until_settled(center, site, given.tasks)
        browser = playwright.chromium.launch(executable_path=chromium)
        print(
            f"{given.technicians} technicians, {given.tasks} tasks; Chromium {browser.version}, 1920 by 1080; ", end=""
        )
        print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}; planner {'idle' if settled else 'busy'}\n")
        print(f"Milliseconds are the median (and the slowest) of {given.runs}. Each scroll lasts {FRAMES} frames.\n")
        print("| page | first drawing, ms | frames/s down | frames/s across | zoomed out |")
        print("|---|---|---|---|---|")
        measure("a plain box for each task", browser, f"{center.url}/plain", given.runs)
        measure("the board", browser, f"{center.url}/#site=large", given.runs)
        print(f"\n{cost_of_an_event(browser, f'{center.url}/#site=large', site)}")


if __name__ == "__main__":
    main()
