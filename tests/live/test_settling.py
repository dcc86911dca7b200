"""A load settles before its orders go out."""

import random

import pytest

from tests.support.day import Day
from tests.support.rules import check_rules
from wrenchtime.domain.times import SECOND

TEAM = [{"id": f"T{number}"} for number in (1, 2, 3)]


def backlog(count=40, first=0):
    luck = random.Random(first)
    return [
        {"id": f"W{n}", "duration": luck.randint(10, 60), "due": 600, "weight": luck.randint(1, 9)}
        for n in range(first, first + count)
    ]


@pytest.fixture
def loading():
    """A site that has its first plan, and whose long search has not run."""
    day = Day("08:00", technicians=TEAM, policy={"notice": "2d"}, watch=check_rules)
    day.polishing = False
    return day.file(technicians=TEAM, tasks=backlog())


def test_after_a_load_each_order_is_sent_once(loading):
    assert (len(loading.schedule.assignments), loading.news()) == (40, [])

    loading.polishing = True

    assert sorted(line.split()[:2] for line in loading.at("08:01").orders()) == sorted(
        ["assigned", each["id"]] for each in backlog()
    )


def test_an_emergency_does_not_wait_for_a_site_to_settle(loading):
    loading.report("breakdown.reported", task="X", duration=30, weight=50)

    assert loading.orders() == [f"assigned X {loading.crew('X')}"]


def test_nor_does_one_that_comes_with_the_file():
    day = Day("08:00", technicians=TEAM)
    day.polishing = False

    day.file(technicians=TEAM, tasks=[*backlog(), {"id": "X", "kind": "corrective", "duration": 30, "weight": 50}])

    assert day.orders() == [f"assigned X {day.crew('X')}"]


def test_a_site_that_is_too_busy_to_settle_gets_its_orders_all_the_same(loading):
    assert len(loading.at(loading.now + 16 * SECOND).orders()) == 40


def test_a_reloaded_site_settles_too():
    day = Day("08:00", technicians=TEAM, tasks=backlog())
    day.news()
    day.polishing = False

    day.file(technicians=TEAM, tasks=[*backlog(), *backlog(5, first=40)])

    assert (len(day.schedule.assignments), day.orders()) == (45, [])
