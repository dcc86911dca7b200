"""What cannot be done is reported by name, and the rest is planned."""

import pytest

from tests.support.small_sites import DAY, DAYS, best, dates, hours, person, reasons, task, times

STAFF = [person("T1", "welding", "rigging", shifts=DAYS), person("T2", shifts=DAYS)]
TRACK = [{"id": "track", "access": hours("09:00", "11:00")}]


def reason_for(fields, technicians=STAFF, **sections):
    """Why A is not planned. What waits for it falls with it, and other work does not."""
    tasks = [task("A", **fields), task("follower", after={"task": "A", "done": 0.5}), task("other")]
    option = best(technicians=technicians, tasks=tasks, **sections)
    assert times(option).keys() == {"other"}
    assert "A" in reasons(option)["follower"]
    return reasons(option)["A"]


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"needs": ["welding", "diving"]}, "diving"),
        ({"needs": {"skill": "welding", "count": 2}}, "welding"),
        ({"needs": {"skill": "welding", "level": 3}}, "welding at level 3"),
        ({"needs": ["welding", "rigging"], "one_skill_each": True}, "rigging"),
        ({"needs": "welding", "crew": 3}, "3"),
        ({"needs": "welding", "crew": 0}, "0"),
        ({"modes": [{"skill": "diving"}, {"needs": ["diving", "welding"]}]}, "diving"),
    ],
)
def test_a_need_that_no_crew_can_meet_in_any_mode_is_unplanned(fields, named):
    assert named in reason_for(fields)


def test_needs_whose_holders_are_never_at_work_together_are_unplanned():
    technicians = [person("day", "welding", shifts=DAYS), person("night", "rigging", shifts=hours("22:00", "06:00"))]
    assert "together" in reason_for({"needs": ["welding", "rigging"]}, technicians)


@pytest.mark.parametrize("split", ["breaks", "never"])
def test_work_with_a_split_rule_that_is_longer_than_every_access_window_is_unplanned(split):
    reason = reason_for({"duration": [121, 150], "asset": "track", "split": split}, assets=TRACK)
    assert "track" in reason
    assert "access" in reason


def test_work_that_fits_an_access_window_in_its_least_corner_is_planned_with_a_warning():
    option = best(technicians=STAFF, assets=TRACK, tasks=[task("A", [120, 150], asset="track", split="never")])
    assert option.assignments[0].finish == (180, 180, DAY + 90, DAY + 90)
    assert [each.split()[0] for each in option.warnings] == ["A"]


def test_a_mode_that_fits_the_access_window_is_taken_over_one_that_does_not():
    tasks = [task("A", asset="track", split="never", modes=[{"duration": 150}, {"duration": 100, "crew": 2}])]
    technicians = [each | {"hourly_cost": 10} for each in STAFF]
    assert best("labour_cost", technicians=technicians, assets=TRACK, tasks=tasks).assignments[0].mode == 1


def test_work_is_unplanned_if_nobody_able_is_ever_at_work_while_there_is_access():
    assert "access" in reason_for({"asset": "track"}, assets=[{"id": "track", "access": hours("23:00", "04:00")}])


@pytest.mark.parametrize(("level", "learning"), [(2, {"loss": 0.1}), (1, {"gain": 0.1})])
def test_work_is_unplanned_if_nobody_has_the_level_by_the_time_that_it_could_start(level, learning):
    technicians = [person("T", levels={"welding": level}, learning=learning)]
    assert "welding" in reason_for({"skill": "welding", "release": 120}, technicians, policy={"training": True})


@pytest.mark.parametrize("window", [dates(0, DAY), dates(-2 * DAY, 0)], ids=["too short", "past"])
def test_leave_that_fits_nowhere_is_refused_with_a_warning(window):
    technicians = [person("T", shifts=DAYS, leave=[{"id": "course", "duration": 481} | window])]
    option = best(technicians=technicians, tasks=[task("A")])
    (course,) = option.time_off
    assert (course.granted, bool(course.reason), times(option)) == (False, True, {"A": (0, 60)})
    assert any("course" in each for each in option.warnings)


def test_access_outside_every_shift_is_named_for_a_crew_of_one():
    reason = reason_for({"asset": "line"}, assets=[{"id": "line", "access": hours("22:00", "23:00")}])
    assert reason == "nobody who could do it is ever at work while there is access to line"
