"""Boards are given what has changed, and managers can decline a proposal."""

from tests.support.waiting import until

SITE = {
    "technicians": [{"id": "T1"}, {"id": "T2"}],
    "tasks": [{"id": name, "duration": 60, "release": "2099-01-01 08:00"} for name in ("A", "B")],
}


def planned(center, name, **more):
    site = center.site(name, SITE | more)
    until(lambda: site.get("schedule")["assignments"])
    return site


def test_a_reader_is_given_everything_once_and_then_only_what_changes(center):
    site = planned(center, "changes")
    first = site.get("changes")
    assert (first["whole"], sorted(each["id"] for each in first["tasks"])) == (True, ["A", "B"])

    site.report("task.updated", task="A", notes="Bring a ladder")
    noted = until(lambda: (found := site.get("changes", since=first["cursor"]))["tasks"] and found)
    assert (noted["whole"], [each["task"] for each in noted["schedule"]["assignments"]]) == (False, ["A"])
    assert [(each["id"], each["notes"], each["status"]) for each in noted["tasks"]] == [
        ("A", "Bring a ladder", "planned")
    ]

    site.report("task.cancelled", task="B")
    closed = until(lambda: (found := site.get("changes", since=noted["cursor"]))["unassigned"] and found)
    assert (closed["gone"], closed["unassigned"], closed["schedule"]["awaiting_approval"]) == (["B"], ["B"], [])
    assert [site.get("changes", since=cursor)["whole"] for cursor in ("other-1", "x", "-", "a-²")] == [True] * 4


def test_a_proposal_is_declined_once(center):
    site = planned(center, "declining", policy={"approval": "manual"}, plan={"T1": ["A"], "T2": ["B"]})
    site.report("breakdown.reported", task="X", duration=30)
    proposal = until(lambda: site.get("schedule")["proposal"])

    answers = [center.http.post(f"{site.path}/proposals/{proposal}/decline", json={}) for _ in range(2)]

    assert [each.status_code for each in answers] == [200, 409]


def test_a_technicians_orders_name_busy_colleagues_and_what_has_just_been_done(center):
    tasks = [
        {"id": "A", "title": "Grease", "duration": 60},
        {"id": "B", "duration": 5},
        {"id": "both", "duration": 9, "crew": 2},
    ]
    site = planned(center, "phone", tasks=tasks)

    site.report("task.started", task="A", technicians=["T2"])
    site.report("task.completed", task="B", technicians=["T1"])

    orders = until(lambda: (found := site.get("technicians/T1/orders"))["done"] and found)
    assert ([each["id"] for each in orders["done"]], orders["colleagues"]["T2"]["busy_with"]) == (["B"], "Grease")
