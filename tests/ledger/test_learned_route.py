from datetime import UTC, datetime, timedelta

from tests.support.center import event
from tests.support.waiting import until


def test_what_was_learned_is_stored_and_served(new_site):
    press = {"id": "press", "mtbf": "12h", "defaults": {"skill": "pumps", "duration": 45}}
    plant = new_site({"technicians": [{"id": "T1", "skills": ["pumps"]}], "assets": [press]})
    events = []
    for number in range(6):
        start = datetime.now(UTC) - timedelta(hours=20 - 2 * number)
        events += [
            event("task.requested", task=number, skill="pumps", duration=60),
            event("task.started", task=number, technicians=["T1"]) | {"time": start.isoformat()},
            event("task.completed", task=number) | {"time": (start + timedelta(minutes=90)).isoformat()},
        ]
    plant.post(events)
    learned = until(lambda: (body := plant.get("learned"))["paces"] and body)
    assert (learned["paces"][0]["completions"], learned["paces"][0]["learned"] > 1.3) == (6, True)
    assert learned["breakdowns"] == [{"skill": "pumps", "per_day": 2, "mean_duration": 45}]
