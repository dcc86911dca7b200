"""Leave and skills, through the processes of a real center."""

import json
from datetime import UTC, datetime, timedelta

from tests.support.center import Process, event, wrenchtime
from tests.support.receiver import Receiver
from tests.support.waiting import until


def hours_on(count):
    return (datetime.now(UTC) + timedelta(hours=count)).isoformat()


def test_leave_and_a_confirmed_level_reach_their_people_and_outlive_a_kill(tmp_path, receiver, compiled):
    leave = {"id": "dentist", "duration": "2h", "from": hours_on(24), "to": hours_on(48)}
    technicians = [
        {
            "id": "M",
            "skills": {"pumps": 3},
            "hourly_cost": 61.25,
            "leave": [leave, leave | {"id": "x", "duration": "9d"}],
        },
        {"id": "P", "skills": {"pumps": 1.5}, "learning": {"gain": 0.3}},
    ]
    with Receiver() as office, Process(tmp_path, "up", token="admin") as center:
        document = {
            "technicians": technicians,
            "tasks": [{"id": "A", "skill": "pumps", "duration": "2h"}],
            "policy": {"training": True},
            "channels": [receiver.channel(), office.channel("office", managers=True)],
        }
        plant = center.site("plant", document)
        granted = receiver.wait_for("time-off/M/dentist", "time_off.granted")
        assert office.wait_for("time-off/M/x", "time_off.unplaced")["reason"]
        assert until(lambda: [each for each in receiver.about("A") if each["data"]["role"] == "trainee"])
        assert len(plant.get("hours")["technicians"][0]["away"]) == 1
        own = as_seen_by(center, "M")
        assert ("Leave: dentist" in own, "61.25" in own, "labour_cost" in own) == (True, False, False)

        plant.post([event("task.started", task="A") | {"time": hours_on(-2)}, event("task.completed", task="A")])
        suggestion = office.wait_for("levels/P/pumps", "level.suggested")["suggestion"]
        assert [each["technician"] for each in plant.get("skills")["warnings"]] == ["M"]
        route = f"{plant.path}/skills/suggestions/{suggestion}"
        assert [center.http.post(f"{route}/{verb}").status_code for verb in ("dismiss", "confirm", "confirm")] == [
            200,
            200,
            409,
        ]

        center.kill()
        center.start().wait_until_ready()
        plant.put(document)

        assert plant.get("skills")["technicians"][1]["skills"]["pumps"] == {"confirmed": 2, "estimated": 2.1}
        assert plant.get()["technicians"][1]["skills"]["pumps"]["level"] == 2
        assert plant.get("schedule")["time_off"][0]["planned_start"] == granted["planned_start"]
        assert len({each["id"] for each in receiver.about("time-off/M/dentist")}) == 1
        assert "Traceback" not in center.log()


def as_seen_by(center, technician):
    """All that a technician's token can read."""
    made = wrenchtime(
        "token",
        "create",
        "--role",
        "technician",
        "--site",
        "plant",
        "--technician",
        technician,
        "--json",
        cwd=center.folder,
    )
    headers = {"Authorization": f"Bearer {json.loads(made.stdout)['token']}"}
    routes = (
        "",
        "/schedule",
        "/skills",
        f"/technicians/{technician}/orders",
        f"/technicians/{technician}/calendar.ics",
    )
    return "".join(center.http.get(f"/v1/sites/plant{route}", headers=headers).text for route in routes)
