"""Who is told what, and when."""

from tests.support.day import Day

TEAM = [{"id": "T1", "skills": ["mechanical", "electrical"]}, {"id": "T2", "skills": ["mechanical"]}]


def queue_of_three(**policy):
    tasks = [{"id": name, "duration": 60, "due": due} for name, due in (("A", 541), ("B", 601), ("C", 661))]
    day = Day("08:00", technicians=TEAM[:1], tasks=tasks, policy=policy)
    day.news()
    return day


def test_an_order_goes_out_when_its_start_comes_within_notice():
    day = Day(
        "08:00", technicians=TEAM[:1], tasks=[{"id": "A", "duration": 60, "release": 900}], policy={"notice": "2h"}
    )

    assert (day.at("12:59").orders(), day.status("A")) == ([], "planned")
    assert (day.at("13:00").orders(), day.status("A")) == (["assigned A T1"], "sent")


def test_a_corrective_order_is_sent_at_once():
    day = Day("08:00", technicians=TEAM[:1], policy={"notice": "1h"})

    day.report("breakdown.reported", task="X", duration=30, release="+2d", title="Leak", asset="pump", notes="Oil")

    assert day.orders() == ["assigned X T1"]
    assert day.notices[0].data.items() >= {
        "site": "plant",
        "task": "X",
        "technician": "T1",
        "revision": 1,
        "planned_start": "2026-03-04T08:00:01+00:00",
        "planned_finish": "2026-03-04T08:30:01+00:00",
        "title": "Leak",
        "asset": "pump",
        "notes": "Oil",
    }.items()  # fmt: skip


def test_an_order_changes_only_beyond_the_tolerance():
    day = queue_of_three()
    day.report("task.started", task="A")

    day.report("task.updated", task="A", duration=70)
    assert day.orders() == []

    day.report("task.updated", task="A", duration=80)
    assert day.orders() == ["updated A T1", "updated B T1"]


def test_a_later_job_gets_its_new_times_when_it_becomes_the_next():
    day = queue_of_three()
    day.report("task.started", task="A")
    day.report("task.updated", task="A", duration=120)
    day.at("10:00").report("task.completed", task="A")
    day.news()

    day.report("task.started", task="B")

    assert day.orders() == ["updated C T1"]
    assert day.sent("work_order")[-1]["planned_start"][11:16] == "11:00"


def test_a_breakdown_that_pushes_a_whole_queue_back_tells_of_the_job_that_was_next():
    day = queue_of_three()

    day.report("breakdown.reported", task="X", duration=30, weight=50)

    assert day.orders() == ["assigned X T1", "updated A T1"]


def test_of_a_crew_only_those_whose_next_job_it_is_hear_of_new_times():
    tasks = [
        {"id": "A", "duration": 60, "pin": {"technicians": ["T1"]}},
        {"id": "B", "duration": 60, "pin": {"technicians": ["T1"]}, "after": ["A"]},
        {"id": "both", "duration": 60, "crew": 2, "after": ["B"]},
    ]
    day = Day("08:00", technicians=TEAM, tasks=tasks)
    day.report("task.started", task="A")
    day.report("task.updated", task="A", duration=120)
    assert [each for each in day.orders() if each.startswith("updated both")] == ["updated both T2"]

    day.at("10:00").report("task.completed", task="A")
    day.report("task.started", task="B")

    assert day.orders() == ["updated both T1"]


def test_drift_of_the_clock_alone_updates_only_the_next_order():
    day = queue_of_three()

    assert day.at("08:20").orders() == ["updated A T1"]


def test_a_job_that_does_not_start_is_put_off_ever_more_seldom():
    day = Day("08:00", technicians=TEAM[:1], tasks=[{"id": "A", "duration": 60}], iterations=100).at("11:00")

    assert [each.time[11:16] for each in day.notices] == ["08:00", "08:16", "09:17"]


def test_on_a_reassignment_the_two_concerned_get_one_message_each_and_nobody_else_any():
    team = [*TEAM, {"id": "T3", "skills": ["welding"]}]
    tasks = [
        {"id": "A", "skill": "mechanical", "duration": 120, "due": 601, "weight": 5},
        {"id": "W", "skill": "welding", "duration": 60},
    ]
    day = Day("08:00", technicians=team, tasks=tasks, plan={"T1": ["A"], "T3": ["W"]})
    day.news()

    day.report("breakdown.reported", task="X", skill="electrical", duration=60, weight=10)

    assert sorted(day.orders()) == ["assigned A T2", "assigned X T1", "withdrawn A T1"]
    revisions = [each.data["revision"] for each in day.notices if each.subject == "A" and each.technician]
    assert revisions == sorted(set(revisions))


def test_a_small_gain_does_not_take_an_order_from_its_technician():
    tasks = [{"id": "A", "skill": "mechanical", "duration": 60, "due": 545}]
    day = Day("08:00", technicians=TEAM, tasks=tasks, plan={"T1": ["A"]})

    day.report("breakdown.reported", task="X", skill="electrical", duration=15, weight=10)

    assert day.crew("A") == "T1"


def test_each_member_of_a_crew_is_told():
    day = Day("08:00", technicians=TEAM)

    day.report("task.requested", task="A", duration=60, crew=2)
    day.report("task.cancelled", task="A")

    assert day.orders() == ["assigned A T1", "assigned A T2", "withdrawn A T1", "withdrawn A T2"]


def test_new_notes_reach_the_technician_without_a_round():
    day = queue_of_three()

    rounds = day.rounds

    day.report("task.updated", task="B", notes="Bring the long ladder")

    assert (day.orders(), day.rounds) == (["updated B T1"], rounds)
