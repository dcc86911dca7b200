"""What completions teach a site, and what they must not."""

import pytest

from tests.support.day import DAY_SHIFT, MIDNIGHT, Day
from tests.support.generated_sites import site_of
from wrenchtime.domain.events import read_events
from wrenchtime.intake.routes.learned import learned_view
from wrenchtime.ledger.apply import apply_event
from wrenchtime.ledger.filing import apply_site_file
from wrenchtime.ledger.inputs import SiteFiled
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.live.problem_input import problem_input

TEAM = [{"id": name, "skills": ["pumps"]} for name in ("T1", "T2", "T3")]


class Plant:
    """A ledger with no planner."""

    def __init__(self, technicians=TEAM, **sections):
        site = site_of(origin=MIDNIGHT, technicians=technicians, **sections)
        self.state, self.day = SiteState.empty(site, 0), 0
        self.file(technicians=technicians, **sections)

    def file(self, **sections):
        apply_site_file(
            Turn(self.state, 0), SiteFiled(kind="site", site=site_of(origin=MIDNIGHT, **sections), received=0)
        )

    def tell(self, kind, at, **data):
        site = self.state.site
        (event,) = read_events({"id": "e", "source": "test", "type": kind, "data": data}, site, site.clock.instant(at))
        apply_event(Turn(self.state, at), event)

    def work(self, who, minutes, at=480, **fields):
        """A job that is estimated at an hour, on a day of its own."""
        self.day += 2
        task, start = str(self.day), self.day * 1440 + at
        self.tell("task.requested", start, task=task, skill="pumps", duration=60, **fields)
        self.tell("task.started", start, task=task, technicians=[who])
        self.tell("task.completed", start + minutes, task=task)

    def expects(self, who, **fields):
        state = self.state.copy()
        self.tell("task.requested", 0, task="next", skill="pumps", duration=60, **fields)
        site, self.state = problem_input(self.state, 0).site, state
        return site.tasks[-1].duration.mean * site.pace_of(site.tasks[-1], [who]).mean


def test_a_pace_is_pulled_towards_the_stated_one_while_data_is_thin():
    plant, expected = Plant(), []
    for _ in range(20):
        plant.work("T1", 84)
        plant.work("T2", 60)
        expected.append(plant.expects("T1"))
    assert expected[:2] == [60, 60]
    assert 65 < expected[2] < expected[-1] == pytest.approx(84, rel=0.06)
    assert plant.expects("T2") == pytest.approx(60, abs=3)


def test_a_job_that_takes_everybody_longer_is_not_blamed_on_them():
    plant = Plant()
    for who in ("T1", "T2") * 8:
        plant.work(who, 120, title="Replace the seal")
        plant.work(who, 60, title="Grease")
    assert plant.expects("T3", title="replace  the SEAL") == pytest.approx(120, rel=0.15)
    assert plant.expects("T1", title="Grease") == pytest.approx(60, rel=0.1)


@pytest.mark.parametrize(("shifts", "at", "minutes"), [([], 900, 17 * 60), (DAY_SHIFT, 900, 17 * 60 + 5), ([], 480, 1)])
def test_a_job_left_open_overnight_or_booked_after_the_fact_teaches_nothing(shifts, at, minutes):
    plant = Plant([TEAM[0] | {"shifts": shifts}])
    for _ in range(5):
        plant.work("T1", minutes, at)
    assert not plant.state.paces


def test_a_job_that_really_spans_a_night_counts_only_its_working_time():
    plant = Plant([TEAM[0] | {"shifts": DAY_SHIFT}])
    for _ in range(12):
        plant.work("T1", 30 + 15 * 60 + 60, at=16 * 60 + 30)
    assert plant.expects("T1") == pytest.approx(90, rel=0.06)


def test_one_bad_day_moves_little():
    plant = Plant()
    for minutes in [60] * 10 + [300]:
        plant.work("T1", minutes)
    assert plant.expects("T1") < 63


def test_a_start_that_is_reported_after_its_end_is_learned_from_once():
    plant = Plant()
    plant.tell("task.requested", 0, task="A", skill="pumps", duration=60)
    plant.tell("task.completed", 80, task="A")
    plant.tell("task.started", 10, task="A", technicians=["T1"])
    plant.tell("task.started", 20, task="A", technicians=["T1"])
    assert plant.state.paces["T1"].skills["pumps"].completions == 1


@pytest.mark.parametrize("filed_before", [0, 10])
def test_finished_tasks_of_a_site_file_teach_durations(filed_before):
    tasks = [{"id": number, "skill": "pumps", "duration": 60, "asset": "P1"} for number in range(10)]
    plant = Plant(tasks=tasks[:filed_before])
    plant.file(technicians=TEAM, tasks=[task | {"actual": 30, "status": "done"} for task in tasks])
    assert plant.expects("T1", asset="P1") == pytest.approx(30, rel=0.1)


def test_the_manager_sees_what_was_learned_and_can_turn_it_off_or_overrule_it():
    plant = Plant()
    for _ in range(10):
        plant.work("T1", 90)
    (pace,) = learned_view(plant.state, 0).paces
    assert (pace.technician, pace.stated, pace.completions) == ("T1", 1, 10)
    assert pace.learned > 1.3
    plant.file(technicians=TEAM, policy={"learn": False})
    assert plant.expects("T1") == 60
    assert learned_view(plant.state, 0).paces == (pace,)
    plant.file(technicians=[{"id": "T1", "skills": {"pumps": {"pace": 1.2}}}])
    assert not learned_view(plant.state, 0).paces


def test_progress_that_is_only_assumed_teaches_nothing():
    tasks = [{"id": "A", "skill": "pumps", "duration": 10}]
    day = Day(technicians=TEAM, tasks=tasks, policy={"progress": "assumed"}).at("08:15")
    assert (day.status("A"), day.state.jobs) == ("done", {})


def rates(plant, now):
    return {each.skill: each.per_day for each in learned_view(plant.state, now).breakdowns}


def test_breakdown_rates_follow_the_latest_history():
    plant = Plant()
    times = [*range(600, 60_000, 600), *range(60_000, 75_000, 120)]
    for at in times:
        plant.tell("breakdown.reported", at, task=at, skill="pumps", duration=30)
        plant.tell("task.completed", at + 30, task=at)
    assert rates(plant, 75_000) == {"pumps": pytest.approx(12, rel=0.02)}


def test_a_backlog_a_burst_and_false_alarms_are_no_rate():
    plant = Plant(tasks=[{"id": f"old{number}", "kind": "corrective", "duration": 5} for number in range(9)])
    for number in range(9):
        plant.tell("breakdown.reported", 1, task=number, duration=30)
    assert not rates(plant, 10)
    for number in range(9):
        plant.tell("task.cancelled", 20, task=number)
    assert not rates(plant, 1000)


def test_a_stated_rate_takes_the_place_of_an_assets_history():
    past = [
        {"id": f"{asset}{n}", "asset": asset, "skill": skill, "reported": -1440 * n}
        | {"kind": "corrective", "duration": 30, "status": "done"}
        for n in range(1, 11)
        for asset, skill in (("P", "pumps"), ("F", "fans"))
    ]
    plant = Plant(tasks=past, assets=[{"id": "P", "mtbf": "6h", "defaults": {"skill": "pumps"}}])
    assert rates(plant, 0) == {"pumps": 4, "fans": pytest.approx(0.9)}
