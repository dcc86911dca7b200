"""Backlog, holds, reopening, parts and work orders on a running site."""

import pytest

from tests.support.day import DAY_SHIFT, Day
from wrenchtime.intake.routes.parts import parts_view
from wrenchtime.intake.routes.work_orders import work_order_view
from wrenchtime.ledger.downtime import availabilities, kept_down
from wrenchtime.ledger.export import site_file_of
from wrenchtime.ledger.holds import holds_now
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.work import remaining
from wrenchtime.ledger.work_orders import operations_of

A = {"id": "A", "duration": 60}


def running(*tasks, technicians=({"id": "T1"}, {"id": "T2"}), **site):
    return Day("08:00", iterations=200, technicians=list(technicians), tasks=list(tasks), **site)


def left(day, task="A"):
    return round(remaining(site_as_staffed(day.state), day.state.open[task], day.now).mean)


def month(day, asset):
    found = availabilities(day.state, day.now, [asset])[asset]
    return found.down, round(found.downtime)


def test_a_planned_repair_has_no_due_date_and_its_asset_keeps_running():
    day = running(assets=[{"id": "press"}])
    day.report("breakdown.reported", task="A", asset="press", urgency="planned", duration=60)

    assert (day.task("A").due, month(day.at("09:00"), "press")) == (None, (False, 0))
    assert day.report("breakdown.reported", asset="press").task == "press-breakdown-1"


def test_a_hold_pauses_started_work_and_keeps_what_was_done():
    day = running(A)
    day.report("task.started", task="A", time="08:00")

    day.at("08:20").report("task.held", task="A", reason="waiting for a part")

    assert (day.status("A"), day.task("A").hold, left(day.at("10:00"))) == ("held", "waiting for a part", 40)
    day.report("task.released", task="A")
    assert (day.status("A"), day.task("A").hold) == ("paused", None)


@pytest.mark.parametrize("order", [1, -1], ids=["in order", "out of order"])
@pytest.mark.parametrize(
    ("first", "second", "status"),
    [
        ("held", "released", "sent"),
        ("released", "held", "held"),
        ("started", "held", "held"),
        ("held", "started", "started"),
    ],
)
def test_the_newer_word_on_a_hold_counts(first, second, status, order):
    day = running(A).at("08:10")
    events = [day.event(f"task.{first}", task="A", time="08:02"), day.event(f"task.{second}", task="A", time="08:05")]

    day.post(*events[::order])

    assert day.settle().status("A") == status


def test_a_nightly_file_does_not_undo_a_hold_or_a_release():
    day = running(A, A | {"id": "B", "hold": "permit"})
    day.report("task.held", task="A")
    day.report("task.released", task="B")

    day.file(tasks=[A | {"title": "new"}, A | {"id": "B", "hold": "permit", "title": "new"}])

    assert (day.status("A"), day.task("B").hold) == ("held", None)


@pytest.mark.parametrize(("given", "minutes"), [({}, 40), ({"remaining": "2h"}, 120)])
def test_work_closed_by_mistake_is_reopened_with_its_history(given, minutes):
    day = running(A)
    day.report("task.started", task="A", time="08:00")
    crew = day.crew("A")
    day.at("08:20").report("task.completed", task="A", notes="done")
    day.news()

    day.at("09:00").report("task.reopened", task="A", **given)

    assert (day.status("A"), left(day), day.orders()) == ("sent", minutes, [f"updated A {crew}"])
    kinds = [line.kind for line in day.state.open["A"].history]
    assert [each for each in kinds if each.startswith("task.")] == ["task.started", "task.completed", "task.reopened"]


def test_only_a_reopening_brings_closed_work_back_and_old_news_does_not_close_it_again():
    day = running(A | {"status": "cancelled"})
    assert day.report("task.started", task="A", technicians=["T1"]).status == "refused"

    day.at("09:00").report("task.reopened", task="A", remaining=15)
    day.file(tasks=[A | {"status": "cancelled", "title": "new"}])

    assert day.report("task.completed", task="A", time="08:30").status == "refused"
    assert (day.status("A"), left(day), day.report("task.reopened", task="A").status) == ("sent", 15, "refused")


def test_more_time_counts_from_the_word_at_the_crews_own_pace():
    day = running(A | {"skill": "m"}, technicians=[{"id": "T1", "skills": {"m": {"pace": 2}}}])
    day.report("task.started", task="A", time="08:00")

    day.at("11:00").report("task.extended", task="A", remaining=30)

    assert day.slot("A") == "T1 08:00-11:30"


def test_work_that_another_crew_takes_over_costs_its_handover():
    day = running(A | {"handover": 15})
    day.report("task.started", task="A", technicians=["T1"], time="08:00")

    day.at("08:30").report("task.started", task="A", technicians=["T2"])

    assert left(day) == 45


@pytest.mark.parametrize(("stay_on", "labour"), [(0, 60), (60, 90)])
def test_the_time_that_a_crew_stays_on_is_labour(stay_on, labour):
    day = running(technicians=[{"id": "T1", "shifts": DAY_SHIFT, "stay_on": stay_on}]).at("16:00")
    day.report("task.requested", task="A", duration=90)
    day.report("task.started", task="A", time="16:00")

    day.at("17:30").report("task.completed", task="A", time="17:30")

    assert day.task("A").labour == labour


def test_a_completion_with_no_start_records_its_labour_and_what_was_done():
    day = running(A | {"crew": 2, "notes": "Mind the step"})

    day.report("task.completed", task="A", actual="45m", notes="New seal")

    task = day.task("A")
    assert (task.labour, task.work_done, task.notes) == (90, "New seal", "Mind the step")


SEAL = {"id": "seal", "stock": 1, "deliveries": [{"at": "2026-03-04 09:00", "quantity": 1}]}
SEALING = [A | {"id": name, "parts": {"seal": 1}, "due": due} for name, due in (("C", None), ("B", 900), ("A", 600))]


def stores(day):
    """The stock, then the tasks that wait for a delivery, then those that are held."""
    holds = holds_now(day.state, day.now)
    return parts_view(day.state).parts[0].stock, "".join(holds.releases), "".join(sorted(holds.reasons))


def test_stock_goes_to_the_most_urgent_work_and_is_taken_when_it_begins():
    day = running(*SEALING, parts=[SEAL])
    assert stores(day) == (1, "B", "C")

    day.report("task.started", task="A", technicians=["T1"])
    day.file(parts=[SEAL | {"name": "Seal"}])
    assert stores(day) == (0, "B", "C")

    day.report("breakdown.reported", task="X", duration=30, parts={"seal": 1})
    assert stores(day) == (0, "X", "BC")


def test_a_delivery_that_is_received_counts_once():
    day = running(*SEALING, parts=[SEAL])

    day.report("part.received", part="seal", quantity=1)
    assert stores(day) == (2, "", "C")

    day.report("part.received", part="seal", quantity=1)
    assert stores(day) == (3, "", "")


def test_a_count_overrules_the_books_but_not_what_has_moved_since():
    day = running(*SEALING, parts=[SEAL]).at("09:00")
    day.report("task.completed", task="A")

    day.report("part.counted", part="seal", stock=5, time="08:30")
    assert stores(day)[0] == 4
    assert day.report("part.counted", part="seal", stock=9, time="08:10").status == "refused"

    day.file(parts=[SEAL | {"stock": 0}])
    assert stores(day) == (0, "B", "C")


def test_an_exported_site_does_not_ask_twice_for_parts_that_were_taken():
    day = running(*SEALING, parts=[SEAL])
    day.report("task.started", task="A", technicians=["T1"])

    assert stores(Day(day.now, iterations=200, **site_file_of(day.state))) == (0, "B", "C")


OPERATIONS = [
    {"id": "isolate", "work_order": "W", "asset": "line", "stops_asset": True, "duration": 30},
    {"id": "repair", "work_order": "W", "asset": "line", "duration": 90, "after": ["isolate"]},
]


def statuses(day):
    whole = work_order_view(day.state, "W", operations_of(day.state, "W"), day.now)
    return whole.status, [each.status for each in whole.operations]


def test_a_work_order_is_held_closed_and_reopened_as_one():
    day = running(*OPERATIONS)

    day.report("task.held", task="W", reason="permit")
    assert statuses(day) == ("held", ["held", "held"])

    day.report("task.released", task="W")
    day.report("task.completed", task="W", actual="4h")
    assert (statuses(day), day.task("repair").labour) == (("done", ["done", "done"]), 180)
    assert day.report("task.cancelled", task="W").reason == "the work order W is already closed"

    day.report("task.reopened", task="W")
    assert statuses(day) == ("sent", ["sent", "sent"])


def test_a_work_order_keeps_an_asset_and_its_children_down_between_its_operations_but_not_in_a_stop():
    assets = [{"id": "line", "stops": [{"from": 540, "to": 560}]}, {"id": "motor", "parent": "line"}]
    day = running(*OPERATIONS, assets=assets)
    day.report("task.started", task="isolate", time="08:00")
    day.at("08:30").report("task.completed", task="isolate")
    assert (month(day.at("10:00"), "motor"), kept_down(day.state)) == ((True, 100), {"W": ("line",)})

    day.report("task.completed", task="repair")

    assert month(day.at("12:00"), "line") == (False, 100)
    assert not kept_down(day.state)


def test_a_breakdown_with_the_number_of_another_open_job_overwrites_nothing():
    day = running(A | {"asset": "fan", "title": "Grease"})

    outcomes = [day.report("breakdown.reported", task="A", asset="press", title="Jam") for _ in range(2)]

    assert [(each.task, each.reason) for each in outcomes] == [("A~2", "A is another job, so this one is A~2")] * 2
    assert {name: (each.task.kind, each.task.asset) for name, each in day.state.open.items()} == {
        "A": ("preventive", "fan"),
        "A~2": ("corrective", "press"),
    }


def test_assets_and_skills_match_whatever_their_case_and_assets_by_name():
    day = running(technicians=[{"id": "T1", "skills": ["Welding"]}], assets=[{"id": "P-3", "name": "Big press"}])

    spellings = ("p-3", "big  PRESS", "Yard", "yard")
    tasks = [day.report("breakdown.reported", asset=each, skill="welding").task for each in spellings]

    assert tasks == ["P-3-breakdown-1"] * 2 + ["Yard-breakdown-1"] * 2
    day.file(technicians=[{"id": "T1", "skills": ["WELDING"]}])
    assert day.crew("P-3-breakdown-1") == "T1"


def away(day):
    return [each.span for each in site_as_staffed(day.state).technicians[0].absences]


def test_a_future_absence_is_withdrawn_whoever_gave_it():
    filed = [{"id": "T1", "absences": [{"from": "2026-03-04", "to": "2026-03-04"}]}]
    day = running(technicians=filed)
    day.report("technician.absent", technician="T1", **{"from": "2026-03-03", "to": "2026-03-03"})

    day.report("absence.withdrawn", technician="T1", **{"from": "2026-03-03"})
    assert away(day) == [(2880, 4320)]

    day.report("absence.withdrawn", technician="T1")
    day.file(technicians=filed)
    assert (away(day), day.report("absence.withdrawn", technician="T1").status) == ([], "refused")


def test_an_absence_can_be_corrected_after_the_site_was_read_and_put_back():
    day = running()
    day.report("technician.absent", technician="T1", **{"from": "2026-03-03", "to": "2026-03-06"})
    day.file(**site_file_of(day.state))

    day.report("technician.absent", technician="T1", **{"from": "2026-03-03", "to": "2026-03-03"})

    assert away(day) == [(1440, 2880)]


@pytest.mark.parametrize(("event", "data"), [("task.updated", {"urgency": "emergency"}), ("breakdown.reported", {})])
def test_backlog_that_breaks_down_is_down_and_due_from_then(event, data):
    day = running(A | {"kind": "corrective", "urgency": "planned", "asset": "press", "reported": -5000})

    day.at("10:00").report(event, task="A", **data)

    assert (day.task("A").due[11:16], month(day.at("10:30"), "press")) == ("11:00", (True, 30))


def test_a_hold_on_a_work_order_waits_for_its_operations():
    day = running()
    assert day.report("task.held", task="W").status == "waiting"

    day.file(tasks=OPERATIONS)

    assert statuses(day) == ("held", ["held", "held"])


def test_a_hold_on_work_that_was_only_assumed_to_be_done_brings_it_back():
    day = running(A, policy={"progress": "assumed"})
    assert day.at("10:00").status("A") == "done"

    day.post(day.event("task.held", task="A", reason="parts"))

    assert day.status("A") == "held"
