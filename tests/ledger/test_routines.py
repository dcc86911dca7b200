"""Routines on a running site: calendars, meters, covers, corrections and missed dates."""

from pathlib import Path

import pytest

from tests.support.day import Day
from wrenchtime.domain.documents import parse_document
from wrenchtime.domain.times import DAY, Reading, parse_end
from wrenchtime.intake.routes.routines import forecast_view

JOB = {"duration": 30}


def running(*routines, **site):
    return Day("08:00", iterations=50, technicians=[{"id": "T1"}], routines=list(routines), **site)


def forecast(day, to, routine=None):
    view = forecast_view(day.state, day.now, parse_end(to, Reading(day.state.site.clock)))
    return [each.release[5:16] for each in view.occurrences if routine in (None, each.routine)]


def releases(day):
    return {name: day.task(name).release[5:16] for name in day.state.open}


def jump(day, days):
    day.now += days * DAY
    day.turn()
    return day.settle()


def test_months_rules_clock_changes_and_nested_services_are_forecast():
    day = Day(iterations=50, **parse_document((Path(__file__).parents[1] / "data/plant/routines.yaml").read_text()))

    assert forecast(day, "2031-03-31", "month-end") == ["01-31T08:00", "02-28T08:00", "03-31T08:00"]
    assert forecast(day, "2031-03-31", "first-monday") == ["01-06T08:00", "02-03T08:00", "03-03T08:00"]
    assert forecast(day, "2031-03-31", "daily") == ["03-29T07:00", "03-30T07:00", "03-31T07:00"]
    assert forecast(day, "2032-04-15", "quarterly") == ["04-15T08:00", "07-15T08:00", "10-15T08:00", "04-15T08:00"]


def test_the_last_of_the_month_comes_back_after_february():
    day = running({"id": "R", "every": "1mo", "from": "schedule", "first": "2026-12-31", "task": JOB})
    seen = []
    for number in range(1, 5):
        seen.append(releases(day)[f"R-{number}"][:5])
        day.report("task.completed", task=f"R-{number}")

    assert seen == ["12-31", "01-31", "02-28", "03-31"]


def test_a_rule_that_runs_out_opens_no_more_work():
    day = running({"id": "R", "rule": "FREQ=WEEKLY;BYDAY=TU;UNTIL=20260310", "task": JOB})
    assert forecast(day, "2027-01-01") == ["03-03T00:00", "03-10T00:00"]

    day.report("task.completed", task="R-1")
    day.report("task.completed", task="R-2")

    assert not day.state.open


def test_a_corrected_routine_corrects_its_unstarted_occurrence():
    routine = {"id": "R", "every": "1w", "first": "2026-09-03 08:00", "task": JOB}
    day = running(routine)

    day.file(
        routines=[routine | {"first": "2026-03-09 08:00", "within": "1d", "task": {"duration": 45, "title": "Oil"}}]
    )

    task = day.task("R-1")
    assert (releases(day), task.due[5:16], task.duration, task.title) == (
        {"R-1": "03-09T08:00"},
        "03-10T08:00",
        45,
        "Oil",
    )


def test_a_shorter_interval_counts_from_the_last_completion():
    day = running({"id": "R", "every": "1y", "task": JOB})
    day.report("task.completed", task="R-1", time="08:00")

    day.file(routines=[{"id": "R", "every": "1mo", "task": JOB}])

    assert releases(day) == {"R-2": "04-02T08:00"}


def test_started_work_is_left_alone_by_a_correction_and_by_a_removal():
    day = running({"id": "R", "every": "1w", "task": JOB})
    day.report("task.started", task="R-1")

    day.file(routines=[{"id": "R", "every": "1w", "first": "2026-05-01", "task": {"duration": 99}}])
    day.file(routines=[])

    assert (day.status("R-1"), day.task("R-1").duration) == ("started", 30)


@pytest.mark.parametrize(
    "change",
    [{"routines": []}, {"assets": [{"id": "line", "retired": True}, {"id": "pump", "parent": "line"}]}],
    ids=["removed", "retired"],
)
def test_a_routine_that_ends_cancels_its_occurrence(change):
    assets = [{"id": "line"}, {"id": "pump", "parent": "line"}]
    day = running({"id": "R", "every": "1w", "task": JOB | {"asset": "pump"}}, assets=assets)

    day.file(**change)

    assert (day.status("R-1"), list(day.state.open), forecast(day, "2027-01-01")) == ("cancelled", [], [])


def test_dates_that_pass_while_the_work_is_open_are_recorded_as_missed():
    day = running({"id": "R", "every": "1d", "from": "schedule", "first": "2026-03-02 07:00", "task": JOB})

    jump(day, 2).report("task.completed", task="R-1")

    missed = forecast_view(day.state, day.now, day.now).missed
    assert [each.release[5:16] for each in missed] == ["03-03T07:00", "03-04T07:00"]
    assert [each.kind for each in day.log].count("routine.missed") == 1
    assert releases(day) == {"R-2": "03-05T07:00"}


NESTED = [
    {"id": "small", "every": "3mo", "from": "schedule", "first": "2026-04-01", "task": JOB},
    {"id": "big", "every": "1y", "from": "schedule", "first": "2026-04-03", "covers": ["small"], "task": JOB},
]


@pytest.mark.parametrize(("event", "small"), [("task.completed", "07-01T00:00"), ("task.cancelled", "04-01T00:00")])
def test_a_covered_service_comes_back_if_the_one_that_covers_it_is_cancelled(event, small):
    day = running(*NESTED)
    assert releases(day)["small-1"] == "07-01T00:00"

    day.report(event, task="big-1")

    assert releases(day)["small-1"] == small


def by_meter(name="R", every=500, **more):
    return {"id": name, "meter": {"id": "hours", "every": every}, "task": JOB} | more


def read(day, *values):
    for value in values:
        assert day.report("meter.read", meter="hours", value=value).status == "applied"
    return sorted(day.state.open)


@pytest.mark.parametrize(("counts_from", "next_at"), [("completion", 11_700), ("schedule", 11_500)])
def test_a_service_comes_due_when_its_meter_passes_and_once_if_it_jumps(counts_from, next_at):
    day = running(by_meter(**{"from": counts_from}))
    assert read(day, 10_000, 10_499) == []
    assert read(day, 11_200) == ["R-1"]
    assert day.state.open["R-1"].task.release.most <= day.now

    day.report("task.completed", task="R-1")

    assert (read(day, next_at - 1), read(day, next_at)) == ([], ["R-2"])


def test_the_meter_or_the_calendar_calls_for_it_whichever_is_sooner():
    day = running(by_meter() | {"every": "6mo"})
    assert releases(day) == {"R-1": "09-02T08:00"}

    read(day, 0, 500)

    assert releases(day) == {"R-1": "03-02T08:00"}


def test_a_meters_dates_are_forecast_from_its_readings():
    day = running(by_meter())
    read(day, 0)
    read(jump(day, 10), 100)

    assert [date[:5] for date in forecast(day, "2026-07-01")] == ["04-21", "06-10"]


def test_a_mistyped_reading_is_corrected_by_the_next():
    day = running(by_meter())
    assert read(day, 1000, 1100, 11_100) == ["R-1"]

    assert (read(day, 1110), day.status("R-1"), read(day, 1500)) == ([], "cancelled", ["R-2"])


def test_a_replaced_meter_counts_on():
    day = running(by_meter())

    assert (read(day, 1000, 1400, 20, 99), read(day, 100)) == ([], ["R-1"])


def test_the_larger_service_by_the_same_meter_covers_the_smaller():
    day = running(by_meter("small"), by_meter("big", 1000, covers=["small"]))
    assert read(day, 0, 500) == ["small-1"]
    day.report("task.completed", task="small-1")

    assert read(day, 1000) == ["big-1"]
    day.report("task.completed", task="big-1")

    assert (read(day, 1499), read(day, 1500)) == ([], ["small-2"])


def test_an_occurrence_that_was_closed_by_mistake_is_the_open_one_again():
    day = running({"id": "R", "every": "1w", "task": JOB})
    day.report("task.completed", task="R-1")

    day.report("task.reopened", task="R-1")
    assert (list(day.state.open), day.status("R-2")) == (["R-1"], "cancelled")

    jump(day, 1).report("task.completed", task="R-1")
    assert releases(day) == {"R-3": "03-10T08:00"}


def test_a_routine_that_comes_to_stop_its_asset_says_so_of_its_occurrence():
    day = running({"id": "R", "every": "1w", "task": JOB | {"asset": "fan"}})

    day.file(routines=[{"id": "R", "every": "1w", "task": JOB | {"asset": "fan", "stops_asset": True}}])

    assert day.state.open["R-1"].task.takes_asset_down
