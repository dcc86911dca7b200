"""The main job, as a user meets it. It runs against every kind of install and of server."""

import json

from tests.support.center import EXAMPLES, event
from tests.support.waiting import until

PUMA = json.loads((EXAMPLES / "puma.json").read_text())


def breakdown_to_order_and_back_from_a_kill(center, receiver):
    puma = center.site("puma", PUMA | {"channels": [receiver.channel()]})
    visit = {task["id"] for task in PUMA["tasks"]}
    puma.wait_until_planned(*visit)

    breakdown = event("breakdown.reported", task="WO/7", title="Hydraulic leak", duration=[30, 60, 90, 240], weight=50)
    assert puma.post(breakdown) == {"accepted": 1, "duplicates": 0}
    order = receiver.wait_for("WO/7")
    assert order["technician"] in puma.planned()["WO/7"]["technicians"]
    assert (order["site"], order["title"], order["revision"]) == ("puma", "Hydraulic leak", 1)

    assert puma.post(breakdown) == {"accepted": 0, "duplicates": 1}
    assert [line["type"] for line in puma.get("tasks/WO/7")["history"]].count("breakdown.reported") == 1

    puma.report("diagnosis.completed", task="WO/7", duration="10h")
    until(lambda: receiver.about("WO/7")[-1]["data"]["planned_finish"] > order["planned_finish"])
    diagnosed = puma.planned()["WO/7"]
    assert diagnosed["likely_finish"] - diagnosed["likely_start"] >= 599.99

    puma.report("task.requested", task="last", duration=5)
    center.kill()
    center.start().wait_until_ready()

    assert puma.wait_until_planned("last").keys() == visit | {"WO/7", "last"}
    assert puma.post(breakdown) == {"accepted": 0, "duplicates": 1}
    assert puma.get("tasks/WO/7")["duration"] == 600
