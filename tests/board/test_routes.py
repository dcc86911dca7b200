"""The routes that exist for the board: its files, the technicians' hours, and the stream of updates."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from tests.board.screens import workshop
from tests.support.center import event
from tests.support.waiting import until

NIGHTS = [{"from": "22:00", "to": "06:00", "breaks": [{"from": "02:00", "to": "02:30"}]}]


def test_the_page_is_served_with_a_strict_policy_and_revalidated(center):
    page = center.http.get("/")
    policy = page.headers["content-security-policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy
    assert center.http.get("/", headers={"If-None-Match": page.headers["etag"]}).status_code == 304
    assert center.http.get("/board/board.js").headers["content-type"].startswith("text/javascript")


def test_nothing_but_the_boards_files_is_served(center):
    for name in ("missing.js", "", "%2e%2e/service.py"):
        assert center.http.get(f"/board/{name}").status_code == 404


def test_hours_are_laid_out_in_the_sites_zone_less_breaks_and_reported_absences(new_site):
    zone = ZoneInfo("Asia/Kolkata")
    site = new_site(workshop(technicians=[{"id": "N1", "shifts": NIGHTS, "skills": ["mechanical", "electrical"]}]))
    site.report("technician.absent", technician="N1", **{"from": "+3d"})
    until(lambda: site.get("hours")["technicians"][0]["away"])
    hours = site.get("hours", days=5)
    [night] = hours["technicians"]

    def on_the_wall(*minutes):
        origin = datetime.fromisoformat(hours["origin"]).astimezone(zone)
        return [f"{origin + timedelta(seconds=round(60 * each)):%H:%M}" for each in minutes]

    assert on_the_wall(*hours["midnights"]) == ["00:00"] * 7
    assert on_the_wall(*night["on_site"][1]) == ["22:00", "06:00"]
    assert on_the_wall(*night["working"][2], *night["working"][3]) == ["22:00", "02:00", "02:30", "06:00"]
    [(leaves, end)] = night["away"]
    assert night["on_site"][-1][1] <= leaves < end == hours["midnights"][-1]


def test_hours_list_what_was_finished_since_yesterday_and_nothing_older(new_site):
    site = new_site(workshop())

    def worked(task, ago):
        start = datetime.now(UTC) - ago
        steps = [
            (event("task.requested", task=task, duration=20), start),
            (event("task.started", task=task, technicians=["M1"]), start),
            (event("task.completed", task=task), start + timedelta(minutes=20)),
        ]
        site.post([step | {"time": time.isoformat()} for step, time in steps])
        until(lambda: task in [each["id"] for each in site.get("tasks", status="done")["tasks"]])
        return [each["task"] for each in site.get("hours")["technicians"][0]["worked"]]

    assert worked("old", timedelta(days=3)) == []
    assert worked("recent", timedelta(hours=1)) == ["recent"]
    assert worked("earlier", timedelta(hours=2)) == ["earlier", "recent"]


def test_every_listener_hears_of_a_change(center, new_site):
    site = new_site(workshop())
    site.wait_until_planned("WO-1")
    path = f"{site.path}/updates"
    with center.http.stream("GET", path) as first, center.http.stream("GET", path) as second:
        streams = [(line for line in each.iter_lines() if line.startswith("event")) for each in (first, second)]
        assert [next(each) for each in streams] == ["event: changed"] * 2
        site.report("breakdown.reported", asset="press")
        assert [next(each) for each in streams] == ["event: changed"] * 2
    assert center.http.get("/v1/sites/no-such-site/updates").status_code == 404
