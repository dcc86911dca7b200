"""Travel, access and fixed teams in a running site."""

import pytest

from tests.support.day import DAY_SHIFT, Day
from tests.support.rules import check_rules

LEGS = [{"from": "shop", "to": "north", "minutes": 30}, {"from": "shop", "to": "south", "minutes": 20}]
ONE = [{"id": "T1", "base": "shop"}]
NORTH = {"id": "A", "duration": 60, "location": "north"}
MORNING = [{"from": "06:00", "to": "09:00"}, {"from": "11:00", "to": "13:00"}]
ASSUMED = {"progress": "assumed"}
TEAMS = {"fixed_teams": True}


def day_of(technicians=ONE, at="08:00", **site):
    return Day(at, technicians=technicians, watch=check_rules, iterations=500, **site)


def stir(day, until):
    """Retimes the plan every few minutes, as other people's events would."""
    for minute in range(int(day.now) + 4, until, 4):
        day.at(minute).report("task.requested", task=f"wait-{minute}", crew=0, duration=1)
    return day


def test_an_order_says_where_it_is_and_how_far():
    day = day_of(travel=LEGS, tasks=[NORTH])

    (order,) = day.sent("work_order")
    assert (day.slot("A"), order["location"], order["travel"]) == ("T1 08:30-09:30", "north", 30)


@pytest.mark.parametrize("policy", [{}, ASSUMED])
def test_a_journey_does_not_begin_anew_at_each_retiming(policy):
    day = stir(day_of(travel=LEGS, tasks=[NORTH], policy=policy), until=509)

    assert day.slot("A") == "T1 08:30-09:30"
    assert day.at("08:40").slot("A") == ("T1 08:30-09:30" if policy else "T1 08:40-09:40")


def test_the_next_journey_sets_out_from_the_last_task():
    day = day_of(travel=LEGS, tasks=[NORTH], policy=ASSUMED).at("10:00")

    day.report("breakdown.reported", task="X", duration=30, location="south")

    assert day.slot("X") == "T1 10:50-11:20"


def test_a_task_that_was_completed_with_no_start_has_moved_its_crew_too():
    day = day_of(travel=LEGS, tasks=[NORTH])
    day.at("08:05").report("task.completed", task="A")

    day.report("breakdown.reported", task="X", duration=30, location="north")

    assert day.slot("X") == "T1 08:05-08:35"


def test_nobody_is_taken_to_have_left_for_work_that_is_hours_off():
    day = day_of(travel=LEGS, tasks=[NORTH | {"release": 900}]).at("10:00")

    day.report("breakdown.reported", task="X", duration=30, location="shop")

    assert day.slot("X") == "T1 10:00-10:30"


def test_one_who_has_arrived_is_sent_on_from_there():
    day = day_of(travel=LEGS, tasks=[NORTH]).at("08:35")

    day.report("breakdown.reported", task="X", duration=30, location="south", weight=50)

    assert stir(day, until=540).slot("X") == "T1 09:25-09:55"


@pytest.mark.parametrize(("at", "expected"), [("08:00", "T1 08:20-09:20"), ("08:40", "T1 09:30-10:30")])
def test_a_task_that_turns_out_to_be_elsewhere_takes_a_new_journey(at, expected):
    day = day_of(travel=LEGS, tasks=[NORTH]).at(at)

    day.report("diagnosis.completed", task="A", location="south")

    assert (day.slot("A"), day.sent("work_order")[-1]["location"]) == (expected, "south")


def test_an_order_leaves_in_time_for_a_journey_that_is_longer_than_the_notice():
    day = day_of(travel=LEGS, tasks=[NORTH | {"release": 600}], policy={"notice": 10})

    assert (day.at("09:19").status("A"), day.at("09:21").status("A")) == ("planned", "sent")


def test_a_file_that_adds_travel_replans_from_where_people_last_worked():
    day = day_of(tasks=[NORTH, {"id": "B", "duration": 10, "location": "shop", "after": "A"}])
    day.report("task.completed", task="A")

    assert day.file(travel=LEGS).slot("B") == "T1 08:30-08:40"


@pytest.mark.parametrize("policy", [{}, ASSUMED])
def test_a_wait_for_access_does_not_begin_anew_at_each_retiming(policy):
    line = {"id": "line", "access": [{"from": "22:00", "to": "04:00"}], "wait": [20, 40], "location": "north"}
    day = day_of(travel=LEGS, assets=[line], tasks=[{"id": "A", "asset": "line", "duration": 60}], policy=policy)

    assert stir(day, until=539).slot("A") == "T1 09:00-10:00"
    assert day.at("09:10").slot("A") == ("T1 09:00-10:00" if policy else "T1 09:10-10:10")


def test_no_work_is_counted_while_there_is_no_access():
    day = day_of(assets=[{"id": "line", "access": MORNING}], tasks=[{"id": "A", "asset": "line", "duration": 90}])
    day.report("task.started", task="A")

    assert (day.at("10:30").slot("A"), round(day.task("A").worked)) == ("T1 08:00-11:30", 60)


def test_a_start_outside_the_access_windows_is_believed():
    site = {"assets": [{"id": "line", "access": MORNING}], "tasks": [{"id": "A", "asset": "line", "duration": 30}]}
    day = day_of(at="09:30", **site)
    assert day.move("A", start="10:00").reason == "there is no access to line at Mon 2 Mar 10:00"

    day.report("task.started", task="A")

    assert day.at("09:45").slot("A") == "T1 09:30-10:00"


def test_a_file_that_changes_access_moves_the_work():
    day = day_of(at="09:30", assets=[{"id": "line"}], tasks=[{"id": "A", "asset": "line", "duration": 30}])

    assert day.file(assets=[{"id": "line", "access": MORNING}]).slot("A") == "T1 11:00-11:30"


def worked_as_a_pair():
    pair = [{"id": name, "shifts": DAY_SHIFT} for name in ("T1", "T2")]
    day = day_of(pair, tasks=[{"id": "A", "duration": 30, "crew": 2}], policy=TEAMS)
    day.report("task.started", task="A")
    day.at("08:30").report("task.completed", task="A")
    return day


def test_a_team_that_has_worked_together_stays_together_for_the_shift():
    day = worked_as_a_pair()

    day.report("task.requested", task="alone", duration=30)
    day.report("task.requested", task="together", duration=30, crew=2)

    assert (day.slot("alone")[3:], day.slot("together")[6:]) == ("1d 08:00-1d 08:30", "08:30-09:00")


def test_a_team_that_loses_a_member_frees_the_other():
    day = worked_as_a_pair()
    day.report("technician.absent", technician="T2")

    day.report("task.requested", task="alone", duration=30)

    assert day.slot("alone") == "T1 08:30-09:00"
