"""The simulated plant, on a clock of the test's own."""

import random
from datetime import UTC, datetime, timedelta
from importlib.resources import files

import pytest

from wrenchtime.demo.desktop import has_desktop
from wrenchtime.demo.past import earlier_work
from wrenchtime.demo.shop_floor import ShopFloor
from wrenchtime.domain.sitefile import read_site

NOON = datetime(2026, 3, 2, 12, tzinfo=UTC)


def task(name, status, start, *crew):
    times = {"planned_start": NOON + timedelta(minutes=start), "planned_finish": NOON + timedelta(minutes=start + 30)}
    fields = {"id": name, "status": status, "technicians": list(crew), "kind": "preventive"}
    return fields | {key: time.isoformat() for key, time in times.items()}


def progress(floor, tasks, minutes):
    reports = floor.reports(tasks, NOON + timedelta(minutes=minutes))
    return [(each.type, each.data["task"]) for each in reports if each.type != "breakdown.reported"]


def test_technicians_start_only_their_next_order_and_only_when_free():
    tasks = [
        task("at work", "started", -5, "A"),
        task("with a busy mate", "sent", 0, "A", "B"),
        task("second", "sent", 0, "C"),
        task("first", "sent", -1, "C"),
        task("later", "sent", 20, "D"),
    ]
    assert progress(ShopFloor(random.Random(0), NOON), tasks, 0) == [("task.started", "first")]


def test_work_ends_near_its_planned_finish():
    floor, tasks = ShopFloor(random.Random(0), NOON), [task("job", "started", 0, "A")]
    assert progress(floor, tasks, 0) == progress(floor, tasks, 20) == []
    assert progress(floor, tasks, 35) == [("task.completed", "job")]


def test_breakdowns_do_not_pile_up_and_spare_the_filler():
    floor, repairs = ShopFloor(random.Random(0), NOON), []
    for minute in range(600):
        reports = floor.reports(repairs, NOON + timedelta(minutes=minute))
        repairs += [
            each.data | {"kind": "corrective", "urgency": "emergency", "status": "open", "technicians": []}
            for each in list(reports)
        ]
    assets = [each["asset"] for each in repairs]
    assert len(assets) == len(set(assets)) == 4
    assert "filler" not in assets


@pytest.mark.parametrize("time", ["00:40", "05:59", "06:00", "06:03", "11:45", "17:58", "18:00", "23:59"])
@pytest.mark.parametrize("day", ["02", "07", "08"])
def test_at_any_hour_whoever_is_at_work_is_on_one_job(day, time):
    now = datetime.fromisoformat(f"2026-03-{day}T{time}:20Z")
    site = read_site((files("wrenchtime.demo") / "plant.yaml").read_bytes(), now=now)
    team = [
        {
            "id": each.id,
            "levels": {name: skill.level for name, skill in each.skills.items()},
            "working": site.working_time(each, (-1440, 1440)),
        }
        for each in site.technicians
    ]
    reports = list(earlier_work({"origin": now.isoformat(), "technicians": team}, random.Random(0), now))

    done = {each.data["task"] for each in reports if each.type == "task.completed"}
    busy = [
        each.data["technicians"][0] for each in reports if each.type == "task.started" and each.data["task"] not in done
    ]
    assert busy == [each.id for each in site.technicians if site.working_time(each, (0, 0.01))]
    assert len(busy) >= 3
    assert done
    assert all(each.time <= now for each in reports)


@pytest.mark.parametrize(
    ("platform", "environment", "on_terminal", "opens"),
    [
        ("linux", {"DISPLAY": ":0"}, True, True),
        ("linux", {"WAYLAND_DISPLAY": "wayland-0"}, True, True),
        ("darwin", {}, True, True),
        ("linux", {}, True, False),
        ("linux", {"DISPLAY": ":0"}, False, False),
        ("darwin", {"SSH_CONNECTION": "from afar"}, True, False),
    ],
)
def test_a_browser_opens_only_for_somebody_at_the_machine(platform, environment, on_terminal, opens):
    assert has_desktop(platform, environment, on_terminal=on_terminal) == opens
