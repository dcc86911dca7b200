"""When work starts and finishes: shifts, breaks, absences, clocks and the rules of `split`."""

import pytest

from tests.support.generated_sites import site_of
from wrenchtime.domain.plans import Situation, Step
from wrenchtime.engine import score
from wrenchtime.engine.solver import Problem

DAYS = [{"from": "08:00", "to": "16:00", "breaks": [{"from": "12:00", "to": "13:00"}]}]
DAY = 1440


def timed(task, technician=None, **site):
    """The assignment of one task that one technician does, from 08:00 on a Monday."""
    technicians = [{"id": "T", "shifts": DAYS} | (technician or {})]
    option = score(site_of(technicians=technicians, tasks=[{"id": "A"} | task], plan={"T": ["A"]}, **site)).options[0]
    return option.assignments[0]


def span(assignment):
    return assignment.likely_start, assignment.likely_finish


def test_five_hour_job_spans_lunch():
    assert span(timed({"duration": 300})) == (0, 360)


def test_work_that_ends_with_the_shift_is_not_pushed_over_the_night_by_rounding():
    pace = {"skills": {"any": {"pace": 0.1 + 0.2}}}
    assert span(timed({"duration": 1400, "skill": "any"}, pace)) == (0, 480)


@pytest.mark.parametrize(
    ("split", "release", "expected"),
    [
        ("any", 420, (420, DAY + 60)),
        ("breaks", 420, (DAY, DAY + 120)),
        ("breaks", 180, (180, 360)),
        ("never", 180, (300, 420)),
    ],
)
def test_split_says_which_pauses_work_may_span(split, release, expected):
    assert span(timed({"duration": 120, "release": release, "split": split})) == expected


def test_work_too_long_for_any_window_is_split_with_a_warning():
    tasks = [{"id": "A", "duration": 300, "split": "never"}]
    (option,) = score(site_of(technicians=[{"id": "T", "shifts": DAYS}], tasks=tasks, plan={"T": ["A"]})).options
    assert span(option.assignments[0]) == (0, 360)
    assert option.warnings == ("A is too long for any stretch of working time of its crew, so it is split",)


def test_work_pauses_in_an_absence():
    assert span(timed({"duration": 120}, {"absences": [{"from": 60, "to": 90}]})) == (0, 150)


def test_overtime_is_working_time():
    assert span(timed({"duration": 480}, {"overtime": [{"from": 480, "to": 600}]})) == (0, 540)


def test_no_shift_opens_on_a_holiday():
    assert span(timed({"duration": 60}, holidays=["2026-03-02"])) == (DAY, DAY + 60)


def test_the_night_is_an_hour_shorter_when_the_clocks_go_forward():
    assignment = timed({"duration": 480}, timezone="Europe/Paris", origin="2026-03-28T08:00:00+01:00")
    assert assignment.planned_finish == "2026-03-29T09:00:00+02:00"
    assert assignment.likely_finish == DAY


def test_the_horizon_grows_with_the_work():
    assert timed({"duration": 420 * 700, "release": 300 * DAY}).likely_finish == 999 * DAY + 480


def test_a_crew_works_only_while_all_its_members_do_and_at_the_slowest_pace():
    technicians = [
        {"id": "early", "shifts": DAYS, "skills": {"any": {"pace": 2}}},
        {"id": "late", "shifts": [{"from": "14:00", "to": "22:00"}], "skills": ["any"]},
    ]
    tasks = [{"id": "A", "skill": "any", "crew": 2, "duration": 90}]
    (option,) = score(site_of(technicians=technicians, tasks=tasks, plan={"early": ["A"], "late": ["A"]})).options
    assert span(option.assignments[0]) == (360, DAY + 420)


def test_the_present_may_be_years_after_the_origin():
    site = site_of(technicians=[{"id": "T", "shifts": DAYS}], tasks=[{"id": "A", "duration": 60}])
    now = 3000 * DAY + 470.5
    (option,) = Problem(site, Situation(now=now)).evaluate([(Step(task="A", technicians=("T",)),)], runs=0)
    assert span(option.assignments[0]) == (now, 3001 * DAY + 50.5)
