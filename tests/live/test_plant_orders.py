"""What technicians and managers are told of holds, parts, handovers and call-outs."""

from tests.support.day import DAY_SHIFT, Day
from tests.support.rules import check_rules
from wrenchtime.notifier.wording import message_of

EARLY, LATE = [{"from": "06:00", "to": "14:00"}], [{"from": "14:00", "to": "22:00"}]
ON_CALL = {"id": "T1", "shifts": DAY_SHIFT, "on_call": {"notice": "45m", "cost": 300}}


def two_steps(**site):
    tasks = [{"id": "A", "duration": 60}, {"id": "B", "duration": 30, "after": ["A"]}]
    day = Day("08:00", technicians=[{"id": "T1"}], tasks=tasks, watch=check_rules, **site)
    day.news()
    return day


def long_job(**policy):
    team = [{"id": "T1", "shifts": EARLY}, {"id": "T2", "shifts": LATE}]
    task = {"id": "A", "duration": "1h", "handover": 15, "due": 900, "weight": 5}
    return Day("13:40", technicians=team, tasks=[task], policy=policy, watch=check_rules)


def test_a_hold_withdraws_its_order_and_those_that_come_after_it_and_alarms_nobody():
    day = two_steps()
    day.report("task.started", task="A")

    day.report("task.held", task="A", reason="waiting for a part")

    assert day.at("12:00").news() == ["withdrawn A T1", "withdrawn B T1"]
    assert (day.status("A"), day.status("B"), day.schedule.assignments) == ("held", "held", ())

    day.report("task.released", task="A")
    assert day.news() == ["assigned A T1", "assigned B T1"]


def test_work_that_is_held_until_a_time_is_planned_from_then_and_sent_then():
    day = two_steps()

    day.report("task.held", task="A", reason="permit", until=day.text("10:00"))

    assert (day.slot("A"), "withdrawn A T1" in day.at("09:59").orders()) == ("T1 10:00-11:00", True)
    assert "assigned A T1" in day.at("10:01").orders()


def test_work_waits_for_its_delivery_and_says_so():
    parts = [{"id": "seal", "stock": 1, "deliveries": [{"at": 720, "quantity": 1}]}]
    tasks = [{"id": name, "duration": 60, "parts": {"seal": 1}, "due": due} for name, due in (("A", 600), ("B", 900))]
    day = Day("08:00", technicians=[{"id": "T1"}], parts=parts, tasks=tasks, watch=check_rules)

    day.report("task.started", task="A")

    assert day.slot("B") == "T1 12:00-13:00"
    assert "the delivery of seal" in day.inquire("B")["reasons"]["waits_for"]


def test_each_crew_of_a_handover_is_told_of_its_own_leg():
    day = long_job()

    legs = [
        (each["technician"], each["planned_start"][11:16], each["planned_finish"][11:16]) for each in day.sent("work")
    ]

    assert legs == [("T1", "13:40", "14:00"), ("T2", "14:00", "14:55")]
    assert [message_of(each).body.splitlines()[1] for each in day.notices] == ["Hand over to T2", "Take over from T1"]
    assert day.inquire("A")["reasons"]["handover"].startswith("it is handed over to T2 at Mon 2 Mar 14:00")


def test_the_next_shift_takes_the_job_over_as_planned():
    day = long_job()
    day.report("task.started", task="A")

    day.at("14:00").report("task.started", task="A", technicians=["T2"])

    assert day.slot("A") == "T2 14:00-14:55"
    assert day.sent("work_order.withdrawn")[-1]["reason"] == "it has been handed over to T2"


def test_a_team_that_does_not_report_is_taken_to_hand_over_as_planned():
    day = long_job(progress="assumed")

    assert (day.at("14:20").crew("A"), day.at("14:54").status("A"), day.at("14:57").status("A")) == (
        "T2",
        "started",
        "done",
    )


def test_a_call_out_wakes_its_technician_and_its_notice_runs_once():
    channels = [{"id": "sms", "url": "json://localhost/team"}]
    day = Day("22:00", technicians=[ON_CALL], channels=channels, watch=check_rules)

    day.report("breakdown.reported", task="X", duration=60, weight=10)

    assert message_of(next(each for each in day.notices if each.type == "digest")).body.startswith("You are called in.")
    assert day.inquire("X")["reasons"]["call_out"] == "calling T1 in costs 300 weighted minutes"
    assert day.at("22:40").slot("X") == "T1 22:45-23:45"


def test_a_machine_that_a_finished_operation_left_down_is_not_kept_waiting():
    order = {"asset": "pump", "work_order": "WO"}
    tasks = [
        {"id": "isolate", "duration": 30, "stops_asset": True} | order,
        {"id": "restore", "duration": 120, "after": ["isolate"]} | order,
    ]
    day = Day("08:00", technicians=[{"id": "T1"}], assets=[{"id": "pump", "downtime_cost": 9}], tasks=tasks)
    day.report("task.started", task="isolate")
    day.at("08:30").report("task.completed", task="isolate")

    day.report("task.requested", task="other", duration=60, due="+1h")

    assert day.slot("restore") == "T1 08:30-10:30"
