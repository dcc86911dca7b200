"""The workforce fields on the board, in Chromium against the real services."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.support.waiting import until


def from_now(hours):
    return (datetime.now(UTC) + timedelta(hours=hours)).isoformat(timespec="seconds")


def depot():
    trainee = {"id": "A1", "name": "Apprentice", "skills": {"welding": 1.9}, "learning": {"gain": 1}}
    welder = {"id": "W1", "name": "Welder", "skills": {"welding": 3}, "base": "shop", "hourly_cost": 60}
    rigger = {"id": "R1", "name": "Rigger", "skills": ["rigging"]}
    rigger["wishes"] = [{"id": "dentist", "choices": [{"from": from_now(4), "to": from_now(5)}]}]
    ways = [{"name": "by hand", "duration": 600}, {"name": "with the hoist", "duration": 40, "equipment": {"hoist": 1}}]
    return {
        "policy": {"training": True, "goals": {"makespan": {"target": "1h", "limit": "2d"}}},
        "technicians": [trainee, welder, rigger],
        "equipment": [{"id": "hoist"}],
        "travel": [{"from": "shop", "to": "yard", "minutes": 20}],
        "projects": [{"id": "overhaul", "due": from_now(6)}],
        "tasks": [
            {
                "id": "WO-1",
                "title": "Weld the frame",
                "needs": [{"skill": "welding", "level": 3}],
                "duration": [60, 90, 150],
                "location": "yard",
                "project": "overhaul",
            },
            {
                "id": "WO-2",
                "title": "Lift the pump",
                "skill": "rigging",
                "modes": ways,
                "after": [{"task": "WO-1", "done": 0.8}],
                "project": "overhaul",
            },
        ],
    }


@pytest.fixture
def site(new_site):
    site = new_site(depot())
    site.wait_until_planned("WO-1", "WO-2")
    until(lambda: site.planned()["WO-1"]["trainees"] and site.get("schedule")["time_off"][0]["granted"])
    return site


def test_the_timeline_and_the_task_panel_show_trainees_time_off_needs_modes_and_projects(center, site, visit):
    board = visit(center, site=site.name)

    expect(board.bar("WO-1", "A1")).to_contain_text("trainee")
    expect(board.row("R1")).to_contain_text("Time off")
    expect(board.row("R1")).not_to_contain_text("Away")
    expect(board.region("Projects")).to_contain_text("overhaul")
    board.bar("WO-1", "A1").click()
    for words in ("1 with welding at level 3", "Apprentice", "yard", "Welder, 20 min", "overhaul · likely done"):
        expect(board.region("Task")).to_contain_text(words)
    board.bar("WO-2").click()
    for words in ("with the hoist · one of 2 ways", "80% of Weld the frame", "rigging, level 2 · hoist"):
        expect(board.region("Task")).to_contain_text(words)
    board.turn_to("Workload")
    expect(board.region("Equipment").get_by_role("row", name="hoist")).to_contain_text("0.7 h")


def test_the_phone_shows_a_trainee_their_role_and_a_technician_their_mode_and_time_off(center, site, visit):
    trainee, rigger = (visit(center, phone=True, site=site.name, technician=name) for name in ("A1", "R1"))

    for words in ("As a trainee", "yard", "overhaul"):
        expect(trainee.region("Up next")).to_contain_text(words)
    expect(trainee.button("Start")).to_have_count(0)
    expect(rigger.region("Up next")).to_contain_text("with the hoist")
    expect(rigger.region("Up next")).to_contain_text("40 min")
    expect(rigger.region("Time off")).to_contain_text("dentist")


def test_options_show_the_scores_that_the_site_uses(center, site, visit):
    site.put({"policy": depot()["policy"] | {"approval": "manual"}})
    site.report("breakdown.reported", task="BD-1", skill="rigging", duration=30)

    card = visit(center, site=site.name).region("Options").get_by_role("article").first

    for words in ("in wages", "training", "of time off", "desirable"):
        expect(card).to_contain_text(words)
    expect(card).not_to_contain_text("levelling")


def test_a_manager_dismisses_and_then_confirms_a_level_that_practice_suggests(center, site, visit):
    board = visit(center, site=site.name, view="skills")
    expect(board.region("Held by one person")).to_contain_text("Only Welder can do this work alone")
    site.put({"technicians": [each | {"learning": {"gain": 1e6}} for each in depot()["technicians"][:2]]})

    site.report("task.started", task="WO-1", technicians=["W1"], trainees=["A1"])
    until(lambda: site.get("tasks/WO-1")["worked"])
    site.report("task.completed", task="WO-1")
    board.button("Dismiss welding for Apprentice").click()
    board.page.get_by_text("1 dismissed suggestion").click()
    board.button("Confirm welding for Apprentice").click()

    expect(board.region("Suggested levels")).to_be_hidden()
    expect(board.region("Held by one person")).to_be_hidden()
