"""Needs, modes and overlaps in a running site."""

import pytest

from tests.support.day import Day
from tests.support.rules import check_rules
from wrenchtime.domain.errors import InputError
from wrenchtime.ledger.export import site_file_of

TEAM = [
    {"id": "W", "skills": {"welding": 3}},
    {"id": "R", "skills": ["rigging"]},
    {"id": "E", "skills": ["electrical"]},
]
PAIR = [{"id": "T1"}, {"id": "T2"}]
BOTH = ["welding", "rigging"]
PUMP = {"id": "pump", "due": 600, "modes": [{"crew": 1, "duration": 240}, {"name": "two", "crew": 2, "duration": 100}]}
CHAIN = [{"id": "A", "duration": 100}, {"id": "B", "duration": 20, "after": [{"task": "A", "done": 0.5}], "due": 0}]


def day_of(technicians, **site):
    return Day("08:00", technicians=technicians, watch=check_rules, iterations=500, **site)


def crew(day, task):
    return set(day.crew(task).split())


def test_a_breakdown_with_needs_goes_to_a_crew_that_holds_them():
    day = day_of(TEAM)

    day.report("breakdown.reported", task="X", needs=BOTH, duration=60)

    assert sorted(day.orders()) == ["assigned X R", "assigned X W"]
    assert day.task("X").crew == 2


@pytest.mark.parametrize("diagnosis_comes_first", [False, True])
@pytest.mark.parametrize(
    ("reported", "diagnosed", "expected"),
    [({"needs": BOTH}, {"skill": "electrical"}, {"E"}), ({"skill": "electrical"}, {"needs": BOTH}, {"W", "R"})],
)
def test_a_diagnosis_of_skill_or_needs_clears_the_other(reported, diagnosed, expected, diagnosis_comes_first):
    day = day_of(TEAM)
    day.report("breakdown.reported", task="X", duration=60)
    events = [("breakdown.reported", reported), ("diagnosis.completed", diagnosed)]

    for kind, fields in events[:: -1 if diagnosis_comes_first else 1]:
        day.report(kind, task="X", **fields)

    assert crew(day, "X") == expected
    assert bool(day.task("X").needs) != bool(day.task("X").skill)


@pytest.mark.parametrize("kind", ["breakdown.reported", "diagnosis.completed"])
def test_needs_take_the_place_of_the_skill_and_crew_in_an_assets_defaults(kind):
    day = day_of(TEAM, assets=[{"id": "press", "defaults": {"skill": "electrical", "crew": 1}}])
    if kind == "diagnosis.completed":
        day.report("breakdown.reported", task="X", asset="press")

    day.report(kind, task="X", asset="press", needs=BOTH)

    assert crew(day, "X") == {"W", "R"}


def test_a_file_that_drops_the_crew_of_a_task_with_needs_leaves_its_size_to_the_planner():
    task = {"id": "A", "duration": 60, "needs": BOTH}
    day = day_of(TEAM, tasks=[task | {"crew": 1}])
    assert day.task("A").unplanned

    assert crew(day.file(tasks=[task]), "A") == {"W", "R"}
    assert "crew" not in site_file_of(day.state)["tasks"][0]


def test_one_of_a_mixed_crew_reports_the_start_for_all():
    day = day_of(TEAM, tasks=[{"id": "A", "duration": 60, "needs": BOTH}])

    day.report("task.started", task="A", technicians=["R"])

    assert (day.status("A"), crew(day, "A")) == ("started", {"W", "R"})


def test_an_order_names_its_mode_and_the_work_keeps_it_once_begun():
    day = day_of(PAIR, tasks=[PUMP])
    assert {(each["mode"], each["mode_name"]) for each in day.sent("work_order")} == {(1, "two")}

    day.report("task.started", task="pump", technicians=["T1"])
    day.at("08:40").report("task.paused", task="pump")

    assert day.slot("pump").endswith("08:40-09:40")
    assert (day.schedule.assignments[0].mode, day.task("pump").mode, len(crew(day, "pump"))) == (1, 1, 2)
    assert site_file_of(day.state)["plan"][0]["mode"] == 1


def test_a_start_in_another_mode_is_believed_and_the_other_technician_is_told():
    day = day_of(PAIR, tasks=[PUMP])
    day.news()

    day.report("task.started", task="pump", technicians=["T1"], mode=0)

    assert (day.slot("pump"), day.task("pump").mode) == ("T1 08:00-12:00", 0)
    assert sorted(day.orders()) == ["updated pump T1", "withdrawn pump T2"]


def test_work_taken_up_in_another_mode_keeps_the_share_that_is_done():
    day = day_of(PAIR, tasks=[PUMP])
    day.report("task.started", task="pump", mode="two")
    day.at("08:50").report("task.paused", task="pump")

    day.report("task.started", task="pump", technicians=["T2"], mode=0)

    assert day.slot("pump") == "T2 08:50-10:50"


def test_a_duration_given_after_the_start_overrules_the_modes():
    day = day_of(PAIR, tasks=[PUMP])
    day.report("task.started", task="pump")

    day.at("08:30").report("task.updated", task="pump", duration=150)

    assert day.slot("pump").endswith("08:00-10:30")


def test_a_mode_that_the_task_lacks_is_refused_by_name():
    day = day_of(PAIR, tasks=[PUMP])

    assert day.report("task.started", task="pump", mode=2).reason == "pump has no mode 2; it has 0, 1 (two)"
    with pytest.raises(InputError, match="must be a mode's number"):
        day.report("task.started", task="pump", mode=-1)


def test_an_absence_changes_the_mode_and_the_proposal_says_so():
    day = day_of(PAIR, tasks=[PUMP | {"release": 490}], policy={"approval": "manual"})
    assert 'in the mode "two"' in day.proposal.options[0].summary
    day.approve()

    day.report("technician.absent", technician="T2")

    assert "pump moves from" in day.proposal.options[0].summary
    assert "mode 0" in day.proposal.options[0].summary


def test_a_move_by_hand_is_checked_against_needs_and_finds_its_mode():
    tasks = [{"id": "A", "duration": 60, "needs": BOTH, "crew": 2}, PUMP | {"due": None, "release": 900}]
    day = day_of([*TEAM, {"id": "R2", "skills": ["rigging"]}], tasks=tasks)

    assert day.move("A", "E").reason.startswith("no crew with E in it holds what A needs: 1 with welding")
    assert day.move("A", "R2").verdict == day.move("pump", ["E", "R"]).verdict == "ok"
    assert (crew(day, "A"), crew(day, "pump"), day.task("pump").mode) == ({"W", "R2"}, {"E", "R"}, 1)
    assert day.move("pump", ["E", "R", "W"]).reason == "pump has a crew of 2, not 3"


def test_the_reasons_name_the_needs_and_the_mode():
    day = day_of(TEAM[:2], tasks=[{"id": "A", "duration": 60, "needs": BOTH}, PUMP])

    assert "it needs 1 with welding at level 2 and 1 with rigging" in day.inquire("A")["reasons"]["technician"]
    assert 'the mode "two"' in day.inquire("pump")["reasons"]["mode"]


def test_an_overlap_counts_the_work_that_is_done_already():
    day = day_of(PAIR, tasks=[CHAIN[0] | {"pin": {"technicians": "T1"}}, CHAIN[1] | {"duration": 70}])
    day.report("task.started", task="A")

    assert day.at("08:30").slot("B") == "T2 08:50-10:00"
    assert day.at("08:55:10").slot("B") == "T2 08:55-10:05"


def test_assumed_work_starts_at_its_overlap_and_does_not_end_before_its_predecessor():
    tasks = [CHAIN[0] | {"pin": {"technicians": "T1"}}, CHAIN[1] | {"pin": {"technicians": "T2"}}]
    day = day_of(PAIR, tasks=tasks, policy={"progress": "assumed"}).at("09:00")
    rounds = day.rounds

    assert (day.at("09:35").status("B"), day.slot("B"), day.rounds) == ("started", "T2 08:50-09:40", rounds)
    assert day.at("09:41").task("B").closed_at == day.task("A").closed_at


def test_an_assumed_start_is_taken_back_when_a_diagnosis_brings_needs_that_its_crew_lacks():
    day = day_of(TEAM, policy={"progress": "assumed"})
    day.report("breakdown.reported", task="X", skill="electrical", duration=60)

    day.at("08:10").report("diagnosis.completed", task="X", needs=BOTH)

    assert (crew(day, "X"), day.slot("X")[-11:]) == ({"W", "R"}, "08:10-09:10")


def test_learned_durations_scale_every_mode():
    day = day_of(PAIR)
    for number in range(5):
        day.report("task.requested", task=number, title="Swap", modes=[{"duration": 60}])
        day.report("task.started", task=number)
        day.at(day.now + 90).report("task.completed", task=number)

    day.report("task.requested", task="next", title="Swap", modes=[{"duration": 60}])

    (planned,) = day.schedule.assignments
    assert planned.likely_finish - planned.likely_start > 75


@pytest.mark.parametrize("kind", ["breakdown.reported", "diagnosis.completed"])
def test_the_modes_of_an_asset_give_way_to_what_is_known_of_its_breakdown(kind):
    day = day_of(PAIR, assets=[{"id": "pump", "defaults": {"modes": PUMP["modes"]}}])
    if kind == "diagnosis.completed":
        day.report("breakdown.reported", task="X", asset="pump", title="It leaks")
        assert crew(day, "X") == {"T1", "T2"}

    day.report(kind, task="X", asset="pump", duration=15)

    planned = day.state.schedule.by_task["X"]
    assert (planned.mode, len(planned.technicians), planned.likely_finish - planned.likely_start) == (None, 1, 15)
