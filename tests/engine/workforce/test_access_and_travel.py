"""Access windows, the wait outside them, and the way from one location to the next."""

import pytest

from tests.support.generated_sites import site_of
from tests.support.small_sites import DAY, DAYS, best, crews, hours, person, scored, step, task, times
from wrenchtime.domain.plans import Position, Situation
from wrenchtime.engine.search.priorities import insertion_order
from wrenchtime.engine.solver import Problem

NINE_TO_ELEVEN = hours("09:00", "11:00")
"""Minutes 60 to 180."""
LEGS = [{"from": "shop", "to": "yard", "minutes": 30}, {"from": "yard", "to": "quay", "minutes": 20}]


def on_the_track(wait=None, situation=None, **fields):
    assets = [{"id": "track", "access": NINE_TO_ELEVEN, "wait": wait}]
    crew = ["T"] * fields.get("crew", 1)
    sections = {"technicians": [person("T")], "assets": assets, "tasks": [task("A", asset="track", **fields)]}
    return scored(step("A", *crew), situation=situation, holidays=["2026-03-02"], **sections)


def test_work_pauses_outside_the_access_windows_which_holidays_do_not_close():
    assert times(on_the_track(duration=150)) == {"A": (60, DAY + 90)}


@pytest.mark.parametrize("split", ["breaks", "never"])
def test_work_with_a_split_rule_stays_within_one_window(split):
    assert times(on_the_track(release=150, split=split)) == {"A": (DAY + 60, DAY + 120)}


@pytest.mark.parametrize("wait", [None, 30])
def test_a_task_with_no_crew_needs_no_access(wait):
    assert times(on_the_track(wait, crew=0, duration=200)) == {"A": (0, 200)}


@pytest.mark.parametrize(("release", "start"), [(0, 40), (30, 60), (100, 100), (180, 220)])
def test_a_start_outside_the_windows_waits_but_not_beyond_the_next_opening(release, start):
    (only,) = on_the_track(40, duration=200, release=release).assignments
    assert (only.wait, only.likely_start, only.likely_finish) == (start - release, start, start + 200)


def test_an_uncertain_wait_shows_in_the_corners():
    assert on_the_track([10, 20, 40, 90]).assignments[0].start == (10, 20, 40, 60)


def test_an_uncertain_wait_shows_in_the_chances_and_each_task_draws_its_own():
    """Of two even draws from 0 to 60, one is under 30 in half of the runs, and their sum in an eighth."""
    assets = [{"id": "press", "access": hours("20:00", "21:00"), "wait": [0, 60]}]
    tasks = [task("A", 10, asset="press", due=40), task("B", 10, asset="press", due=50)]
    option = scored(step("A", "T"), step("B", "T"), technicians=[person("T")], assets=assets, tasks=tasks)
    assert [each.on_time_chance for each in option.assignments] == pytest.approx([1 / 2, 1 / 8], abs=0.05)


def test_a_wait_runs_on_the_clock_and_is_not_made_twice():
    assets = [{"id": "track", "access": NINE_TO_ELEVEN, "wait": 40}]
    tasks = [task("A", asset="track", release=470)]
    option = scored(step("A", "T"), technicians=[person("T", shifts=DAYS)], assets=assets, tasks=tasks)
    assert times(option) == {"A": (DAY, DAY + 60)}


def test_time_that_a_crew_has_already_waited_counts():
    assert times(on_the_track(40, Situation(now=10, waited={"A": 25}))) == {"A": (25, 85)}


@pytest.mark.parametrize(("wait", "finish"), [(None, 120), (40, 60)])
def test_work_underway_waits_no_more_but_still_pauses_without_access(wait, finish):
    assert times(on_the_track(wait, Situation(underway={"A": ("T",)})))["A"][1] == finish


def round_of(*locations, situation=None, **fields):
    tasks = [task(name, 10, location=location) for name, location in zip("ABC", locations, strict=False)]
    technicians = [person("T", base="shop", **fields)]
    steps = (step(each["id"], "T") for each in tasks)
    return scored(*steps, situation=situation, technicians=technicians, tasks=tasks, travel=LEGS)


def test_travel_comes_before_the_start_and_is_paid():
    option = round_of("yard", "quay", "shop", hourly_cost=60)
    assert times(option) == {"A": (30, 40), "B": (60, 70), "C": (120, 130)}
    assert [each.travel for each in option.assignments] == [{"T": 30}, {"T": 20}, {"T": 50}]
    assert option.scores.labour_cost == 130


def test_a_task_with_no_location_is_done_where_its_crew_is():
    assert times(round_of("yard", None, "quay")) == {"A": (30, 40), "B": (40, 50), "C": (70, 80)}


def test_travel_takes_working_time():
    assert times(round_of("yard", absences=[{"from": 20, "to": 100}])) == {"A": (110, 120)}


@pytest.mark.parametrize(("bound_for", "travelled", "start"), [("quay", 15, 5), ("quay", 45, 0), ("shop", 15, 20)])
def test_the_way_already_gone_counts_if_it_leads_there(bound_for, travelled, start):
    situation = Situation(positions={"T": Position(location="yard", bound_for=bound_for, travelled=travelled)})
    assert times(round_of("quay", situation=situation)) == {"A": (start, start + 10)}


def test_work_underway_puts_its_crew_at_its_location():
    option = round_of("quay", "yard", situation=Situation(underway={"A": ("T",)}))
    assert times(option) == {"A": (0, 10), "B": (30, 40)}


def test_a_crew_starts_when_its_last_member_has_reached_the_asset():
    technicians = [person("near", base="yard"), person("far", base="shop")]
    assets, tasks = [{"id": "pump", "location": "quay"}], [task("A", crew=2, asset="pump")]
    (only,) = best(technicians=technicians, assets=assets, tasks=tasks, travel=LEGS).assignments
    assert (only.likely_start, only.travel) == (50, {"near": 20, "far": 50})


def test_work_goes_to_whoever_is_nearest():
    technicians = [person("T1", base="shop"), person("T2", base="quay")]
    option = best(technicians=technicians, tasks=[task("A", location="quay"), task("B", location="shop")], travel=LEGS)
    assert crews(option) == {"A": {"T2"}, "B": {"T1"}}


def test_work_is_added_in_time_for_the_last_window_before_its_due_date():
    assets = [{"id": "line", "access": hours("08:00", "10:00", days=["mon"])}]
    tasks = [task("open", due=2 * DAY), task("shut", asset="line", due=5 * DAY)]
    problem = Problem(site_of(technicians=[person("T")], assets=assets, tasks=tasks), Situation())
    order = insertion_order(problem.timed(()), range(2))
    assert [problem.data.ids[each] for each in order] == ["shut", "open"]
