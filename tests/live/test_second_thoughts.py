"""What was assumed, started or proposed, and then turns out otherwise."""

import pytest

from tests.support.day import Day
from tests.support.rules import check_rules

TEAM = [{"id": "T1", "skills": ["mechanical"]}, {"id": "T2", "skills": ["electrical"]}]
ASSUMED = {"progress": "assumed"}


def job(name, duration=60, **fields):
    return {"id": name, "skill": "mechanical", "duration": duration} | fields


def checked_day(tasks=(), technicians=TEAM, **site):
    day = Day("08:00", technicians=technicians, tasks=list(tasks), watch=check_rules, **site)
    day.news()
    return day


@pytest.mark.parametrize(
    "reason", [{"release": "2026-03-02 12:00"}, {"after": ["part"]}, {"pin": {"start": "2026-03-02 12:00"}}]
)
def test_a_paused_job_can_be_put_off(reason):
    day = checked_day([job("A"), {"id": "part", "crew": 0, "duration": 240}])
    day.report("task.started", task="A")
    day.at("08:30").report("task.paused", task="A")

    day.report("task.updated", task="A", **reason)

    assert day.slot("A") == "T1 12:00-12:30"


def test_a_diagnosis_takes_back_an_assumed_start():
    day = checked_day([job("A")], policy=ASSUMED)

    day.at("08:10").report("diagnosis.completed", task="A", skill="electrical", release="2026-03-02 12:00")

    assert (day.at("10:00").status("A"), day.slot("A")) == ("sent", "T2 12:00-13:00")


def test_a_manager_may_move_work_that_is_only_assumed_to_have_started():
    day = checked_day([job("A")], policy=ASSUMED).at("08:10")

    assert day.move("A", start="11:00").verdict == "ok"
    assert day.slot("A") == "T1 11:00-12:00"


@pytest.mark.parametrize(
    ("news", "slot"), [({"release": "2026-03-02 13:00"}, "T1 14:00-15:00"), ({"duration": 300}, "T1 13:00-14:00")]
)
def test_a_late_delivery_takes_back_what_was_assumed_to_follow_it(news, slot):
    day = checked_day([{"id": "part", "crew": 0, "duration": 60}, job("A", after=["part"])], policy=ASSUMED)
    assert day.at("09:30").status("A") == "started"

    day.report("task.updated", task="part", **news)

    assert (day.status("A"), day.slot("A")) == ("sent", slot)


def test_work_that_was_assumed_during_an_absence_is_still_to_do():
    day = checked_day([job("A", due=541), job("B", due=601)], policy=ASSUMED).at("10:30")

    day.report("technician.absent", technician="T1", **{"from": "2026-03-02 08:30", "to": "2026-03-02 11:00"})

    assert (day.status("A"), day.status("B")) == ("paused", "sent")
    assert max(day.slot(task)[-5:] for task in "AB") == "12:30"


def test_more_work_on_a_task_that_was_assumed_done_gives_nobody_two_started_tasks():
    day = checked_day([job("A", due=541), job("B", due=601)], policy=ASSUMED).at("09:30")

    day.report("diagnosis.completed", task="A", duration=90)

    assert (day.slot("B"), day.slot("A")) == ("T1 09:00-10:00", "T1 10:00-10:30")


def test_a_breakdown_that_is_taken_up_at_once_is_not_late():
    day = checked_day()
    event = day.event("breakdown.reported", task="X", duration=30, time=day.now)
    day.now += 0.002

    day.post(event)

    assert (day.settle().schedule.scores.late_tasks, day.schedule.scores.robustness) == (0, 1)
    assert day.news() == ["assigned X T1"]


def test_an_event_that_overtakes_a_round_withdraws_no_order_that_comes_back():
    day = checked_day([job("A")])

    day.post(day.event("task.requested", task="B", skill="electrical", duration=5))
    day.post(day.event("technician.absent", technician="T1", to="+10m"))

    assert day.settle().orders() == ["assigned B T2"]


def test_the_clock_alone_updates_only_next_orders_even_when_it_leads_to_new_plans():
    trades = (("M", "mechanical"), ("E", "electrical"))
    day = checked_day(
        job(f"{name}{n}", 30, skill=skill, due=520 + 25 * n, weight=1 + n % 4)
        for name, skill in trades
        for n in range(6)
    )

    assert len(day.at("10:00").orders()) <= 2 * 10

    day.at("10:00:30").report("task.updated", task="E5", notes="Bring a ladder")
    assert [line for line in day.orders() if line.endswith("T1")] == []


@pytest.mark.parametrize("time", [None, "08:00"])
def test_a_return_and_then_an_absence_in_one_batch_is_an_absence(time):
    day = checked_day([job("A")])

    day.post(*(day.event(f"technician.{kind}", technician="T1", time=time) for kind in ("returned", "absent")))

    assert day.settle().task("A").unplanned


def test_a_start_outranks_an_older_absence_that_arrives_after_it():
    day = checked_day([job("A")]).at("09:00")
    day.report("task.started", task="A")

    day.report("technician.absent", technician="T1", time="08:10")

    assert (day.status("A"), day.crew("A")) == ("started", "T1")


def test_a_choice_is_refused_after_an_absence_that_came_by_site_file():
    team = [{"id": "T1"}, {"id": "T2", "shifts": [{"from": "10:00", "to": "18:00"}]}]
    day = checked_day(technicians=team, policy={"approval": "manual"})
    day.report("breakdown.reported", task="X", duration=30)
    seen = day.proposal.id

    day.file(technicians=[team[0] | {"absences": [{"from": 0, "to": 5000}]}, team[1]])

    assert day.approve("1", seen).verdict == "refused"


def test_an_old_choice_makes_no_pause_for_work_that_has_been_cancelled():
    day = checked_day([job("A", 240, interruptible=True)], plan={"T1": ["A"]}, policy={"approval": "manual"})
    day.report("task.started", task="A")
    day.report("task.requested", task="other", skill="electrical", duration=5)
    day.report("breakdown.reported", task="X", skill="mechanical", duration=30, weight=20)
    seen = day.proposal.id
    day.report("task.cancelled", task="X")

    assert (day.approve("1", seen).verdict, day.status("A")) == ("ok", "started")


def test_under_exceptions_a_diagnosis_gives_a_sent_order_to_nobody_else_unasked():
    day = checked_day([job("A")], policy={"approval": "exceptions"})

    day.report("diagnosis.completed", task="A", skill="electrical")
    day.report("task.requested", task="B", duration=5)

    assert "A" in day.schedule.awaiting_approval
    assert "assigned A T2" not in day.orders()


def test_a_sensor_that_says_an_asset_is_down_does_not_join_a_minor_repair_and_may_raise_the_weight():
    day = checked_day([job("leak", kind="corrective", asset="press", stops_asset=False, release=9000)])

    first, again = (day.report("breakdown.reported", asset="press", weight=weight).task for weight in (5, 50))

    assert first == again == "press-breakdown-1"
    assert day.task(first).weight == 50


def test_a_late_start_that_names_nobody_is_that_of_who_had_the_order_then():
    day = checked_day([job("A")], technicians=[TEAM[0], TEAM[0] | {"id": "T2"}], plan={"T1": ["A"]})
    day.at("08:10").move("A", to="T2")

    day.report("task.started", task="A", time="08:05")

    assert day.slot("A") == "T1 08:05-09:05"


def test_members_of_a_crew_may_each_report_their_start():
    day = checked_day([{"id": "A", "duration": 60, "crew": 2}])

    day.report("task.started", task="A", technicians=["T1"])
    day.at("08:05").report("task.started", task="A", technicians=["T2"])

    assert (day.slot("A"), day.orders()) == ("T1 T2 08:00-09:00", [])


def test_a_clock_that_runs_ahead_blocks_no_later_word():
    day = checked_day([job("A")])
    day.report("task.started", task="A", time="09:00")
    day.report("task.updated", task="A", weight=2, time="09:00")

    day.at("08:20").report("task.paused", task="A")
    day.report("task.updated", task="A", weight=3)

    assert (day.status("A"), day.task("A").weight) == ("paused", 3)


def test_planned_work_that_becomes_a_breakdown_is_down_from_then():
    day = checked_day([job("A", asset="press", release=9000)]).at("12:00")

    day.report("breakdown.reported", task="A")

    assert day.task("A").downtime < 1


def test_an_event_cannot_pin_more_technicians_than_the_crew():
    assert (
        checked_day([job("A")]).report("task.updated", task="A", pin={"technicians": ["T1", "T2"]}).status == "refused"
    )


def test_a_technician_can_leave_though_a_channel_that_is_kept_names_them():
    day = checked_day(channels=[{"id": "c", "url": "https://cmms.example", "technicians": ["T2"]}])

    assert list(day.file(technicians=TEAM[:1]).state.site.technician_by_id) == ["T1"]
