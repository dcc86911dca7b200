"""One day at a plant, through the real services. What happened earlier is reported with its time."""

from datetime import UTC, datetime, timedelta

from tests.support.center import event
from tests.support.receiver import Receiver
from tests.support.rules import held_orders
from tests.support.waiting import until

TEAM = [{"id": name, "skills": ["mechanical", *["electrical"] * (name == "T1")]} for name in ("T1", "T2", "T3")]


def test_a_scripted_day(new_site, center, receiver):
    now = datetime.now(UTC).replace(microsecond=0)

    def ago(minutes):
        return (now - timedelta(minutes=minutes)).isoformat()

    def crews():
        return {task: each["technicians"] for task, each in plant.planned().items()}

    tasks = [{"id": name, "skill": "mechanical", "duration": 120} for name in "BCDE"]
    tasks.append({"id": "A", "skill": "mechanical", "duration": 60, "due": ago(150), "asset": "press"})
    with Receiver() as office:
        document = {
            "origin": ago(240),
            "technicians": TEAM,
            "assets": [{"id": "press", "weight": 9, "availability": 0.97, "defaults": {"skill": "electrical"}}],
            "tasks": tasks,
            "plan": {"T1": ["A", "B"], "T2": ["C", "D"], "T3": ["E"]},
            "channels": [receiver.channel(), office.channel("office", managers=True)],
        }
        plant = new_site(document)
        plant.wait_until_planned(*"ABCDE")

        # Overdue work closes, with its lateness recorded.
        morning = [
            ("task.started", "A", "T1", 180),
            ("task.completed", "A", "T1", 105),
            ("task.started", "C", "T2", 30),
        ]
        plant.post([event(kind, task=task, technicians=[name]) | {"time": ago(at)} for kind, task, name, at in morning])
        done = plant.get("tasks/A")
        assert (done["status"], done["late_by"], done["labour"]) == ("done", 45, 75)

        # A chattering sensor gets one task. Started work stays as it was, and a cancelled job is withdrawn.
        plant.post([event("breakdown.reported", asset="press") for _ in range(3)])
        plant.report("task.cancelled", task="E")
        assert receiver.wait_for("press-breakdown-1")["technician"] == "T1"
        receiver.wait_for("E", "withdrawn")
        assert (plant.planned()["C"]["planned_start"], crews()["C"]) == (ago(30), ["T2"])
        assert plant.get("assets/press")["down"]

        # One event moves all the work of a technician who falls ill, and the same file again undoes nothing.
        plant.report("diagnosis.completed", task="D", duration=45)
        plant.report("technician.absent", technician="T2")
        until(lambda: crews().keys() >= {"C", "D"} and ["T2"] not in crews().values())
        plant.put(document)
        assert (plant.get("tasks/D")["duration"], plant.get("tasks/C")["status"]) == (45, "paused")
        assert ["T2"] not in crews().values()

        # A manager who is slow to choose still gets the plan.
        plant.put({"policy": {"approval": "manual"}})
        plant.report("breakdown.reported", task="X", skill="mechanical", duration=30, weight=20)
        until(lambda: "X" in plant.wait_for_proposal()["options"][0]["summary"])
        proposal = plant.wait_for_proposal()
        for number in range(5):
            plant.report("task.requested", task=f"N{number}", duration=10)
            until(
                lambda n=number: any(
                    each["task"] == f"N{n}" for each in plant.get("proposal")["options"][0]["assignments"]
                )
            )
        assert receiver.about("X") == []
        reply = center.http.post(
            f"{plant.path}/proposals/{proposal['id']}/approve", json={"option": "1", "by": "planning"}
        )
        assert reply.status_code == 200
        receiver.wait_for("X")
        assert "planning" in {line["by"] for line in plant.get("history")["history"]}

        # A burst far beyond the team's capacity is planned a handful of times, and the manager hears what is late.
        plant.put({"policy": {"approval": "auto"}})
        burst = [f"B{number}" for number in range(200)]
        for first in range(0, 200, 20):
            plant.post([event("breakdown.reported", task=task, duration=20) for task in burst[first : first + 20]])
        late = {task for task, each in plant.wait_until_planned(*burst).items() if each["late_by"]}
        until(lambda: late <= {each["subject"] for each in office.received if each["type"] == "task.at_risk"})
        assert len(late) > 150
        assert "proposal.waiting" in {each["type"] for each in office.received}

    def orders_match_the_plan():
        once = {each["id"]: (each["type"], each["data"]) for each in receiver.received}
        held = {task: sorted(crew) for task, crew in held_orders(once.values()).items() if task != "A"}
        sent = plant.planned().items()
        return held == {task: sorted(each["technicians"]) for task, each in sent if each["status"] != "planned"}

    until(orders_match_the_plan)
