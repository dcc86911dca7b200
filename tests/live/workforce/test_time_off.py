"""Leave and wishes in a running site."""

import pytest
from icalendar import Calendar

from tests.support.day import DAY_SHIFT, Day, minute
from tests.support.rules import check_rules
from wrenchtime.intake.calendar_feed import calendar_of
from wrenchtime.ledger.export import site_file_of
from wrenchtime.ledger.presence import site_as_staffed

LEAVE = {"id": "dentist", "duration": "2h", "from": minute("09:00"), "to": minute("17:00")}
WISH = {"id": "school", "choices": [{"from": minute("09:00"), "to": minute("11:00")}]}
PRESSING = {"id": "A", "duration": 240, "due": minute("12:00")}
MANUAL = {"approval": "manual"}


def team(**more):
    return [{"id": "T1", "shifts": DAY_SHIFT} | more]


def day_of(technicians, at="08:00", **site):
    return Day(at, technicians=technicians, watch=check_rules, iterations=500, **site)


def told(day):
    return [each.type.partition(".")[2] for each in day.notices if each.type.startswith("time_off")]


def test_leave_is_placed_where_it_hurts_least_and_the_technician_is_told_once():
    day = day_of(team(leave=[LEAVE]), tasks=[PRESSING]).at("08:01")

    (shown,), (message,) = day.schedule.time_off, day.sent("time_off")
    assert (shown.granted, shown.start >= minute("12:00"), day.schedule.scores.time_off) == (True, True, 1)
    assert (message["technician"], message["id"], message["planned_start"]) == ("T1", "dentist", shown.planned_start)


def test_a_promise_stands_against_a_breakdown_and_a_nightly_file():
    day = day_of(team(wishes=[WISH]))
    promised = day.schedule.time_off

    day.at("08:30").report("breakdown.reported", task="X", duration=60, weight=100)
    day.file(technicians=team(wishes=[WISH]))

    assert (day.schedule.time_off, told(day), day.slot("X")) == (promised, ["granted"], "T1 08:30-11:30")


def test_promised_time_off_is_no_working_time_and_pauses_started_work():
    day = day_of(team(wishes=[WISH]), tasks=[{"id": "A", "duration": 90}])
    day.report("task.started", task="A")

    assert (day.at("10:00").status("A"), round(day.task("A").worked)) == ("paused", 60)
    assert day.slot("A") == "T1 11:00-11:30"
    assert site_as_staffed(day.state).technicians[0].absences[0].span == (minute("09:00"), minute("11:00"))


def test_one_who_starts_a_job_in_their_time_off_keeps_the_rest_of_it():
    day = day_of(team(wishes=[WISH]), tasks=[{"id": name, "duration": 20, "release": 550} for name in "AB"])

    day.at("09:30").report("task.started", task="A")

    assert (day.at("09:40").slot("A"), day.slot("B")) == ("T1 09:30-09:50", "T1 11:00-11:20")


def test_a_return_ends_time_off():
    day = day_of(team(wishes=[WISH]), tasks=[{"id": "A", "duration": 20, "release": 550}])

    day.at("09:30").report("technician.returned", technician="T1")

    assert day.slot("A") == "T1 09:30-09:50"


def test_an_entry_that_changes_is_withdrawn_and_placed_afresh_and_one_that_goes_is_withdrawn():
    day = day_of(team(leave=[LEAVE]))

    day.file(technicians=team(leave=[LEAVE | {"from": minute("1d 09:00"), "to": minute("1d 17:00")}]))
    assert day.schedule.time_off[0].start >= minute("1d 09:00")
    day.file(technicians=team())

    assert (told(day), day.schedule.time_off) == (["granted", "withdrawn", "granted", "withdrawn"], ())
    assert [each["revision"] for each in day.sent("time_off")] == [1, 2, 3, 4]


def test_a_declined_wish_is_told_once_and_granted_when_it_becomes_free():
    day = day_of(team(wishes=[WISH]), tasks=[PRESSING])
    day.report("task.requested", task="B", duration=10)
    assert (told(day), day.at("08:05").schedule.time_off[0].reason) == (["declined"], day.sent("time_off")[0]["reason"])

    day.report("task.cancelled", task="A")

    assert told(day) == ["declined", "granted"]


@pytest.mark.parametrize("policy", [{}, MANUAL])
def test_managers_hear_by_name_of_leave_that_fits_nowhere_and_the_rest_is_planned(policy):
    day = day_of(team(leave=[LEAVE | {"duration": "20h"}]), tasks=[PRESSING], policy=policy)
    day.report("task.requested", task="B", duration=10)

    (notice,) = [each for each in day.notices if each.type == "time_off.unplaced"]
    assert (notice.technician, notice.data["technician"], notice.data["id"]) == (None, "T1", "dentist")
    assert len((day.proposal.options[0] if policy else day.schedule).assignments) == 2


def test_under_manual_approval_time_off_alone_makes_a_proposal_and_nothing_is_promised_before_it_is_approved():
    day = day_of(team(), tasks=[PRESSING], policy=MANUAL)
    day.approve()

    day.file(technicians=team(leave=[LEAVE]))
    assert ("T1 is off from" in day.proposal.options[0].summary, told(day)) == (True, [])
    assert not day.schedule.time_off[0].granted
    day.approve()

    assert (told(day), day.at("08:10").proposal) == (["granted"], None)


def test_leave_that_could_begin_at_once_can_still_be_approved_an_hour_later():
    day = day_of(team(leave=[LEAVE | {"from": 0}]), policy=MANUAL).at("09:07")

    day.approve()

    assert (told(day), day.schedule.time_off[0].start >= day.now) == (["granted"], True)


def test_an_old_proposal_does_not_grant_what_the_file_has_changed_since():
    day = day_of(team(leave=[LEAVE]), policy=MANUAL)
    old = day.proposal.id

    day.file(technicians=team(leave=[LEAVE | {"duration": "1h"}]))
    day.approve(proposal=old)
    assert told(day) == []
    day.approve()

    assert told(day) == ["granted"]


def test_time_off_that_is_over_is_no_error():
    past = LEAVE | {"id": "last week", "from": -9000, "to": -8000}
    day = day_of(team(leave=[LEAVE, past], wishes=[WISH])).at("1d 08:00")

    day.report("task.requested", task="A", duration=10)
    day.file(technicians=team())

    assert (told(day), day.schedule.warnings, day.schedule.scores.time_off) == (["granted"] * 2, (), 1)


def test_an_export_gives_a_new_center_the_same_time_off_and_a_later_file_moves_none():
    day = day_of(team(leave=[LEAVE], wishes=[WISH | {"choices": [{"from": 2000, "to": 2100}]}]), tasks=[PRESSING])
    exported = site_file_of(day.state)
    exported["time_off"][0]["start"] = day.text("14:30")

    twin = Day("08:00", **exported | {"policy": MANUAL})
    day.file(**exported)

    assert [each.start for each in twin.schedule.time_off] == [minute("14:30"), 2000]
    assert ("absences" in exported["technicians"][0], told(day)) == (False, ["granted"] * 2)


def test_time_off_is_in_its_technicians_calendar_alone():
    day = day_of([*team(wishes=[WISH]), {"id": "T2"}])

    own, other = (Calendar.from_ical(calendar_of(day.state, name)).walk("VEVENT") for name in ("T1", "T2"))

    assert ([(each["summary"], each.start.hour, each.end.hour) for each in own], other) == (
        [("Time off: school", 9, 11)],
        [],
    )


def test_the_schedule_warns_of_leave_that_fits_nowhere_but_not_of_leave_that_awaits_approval():
    day = day_of(team(leave=[LEAVE, LEAVE | {"id": "trip", "duration": "40h"}]), policy=MANUAL)

    (warning,) = day.schedule.warnings
    assert warning.startswith("the leave trip of T1 is not placed: it takes 40 h of working time")
