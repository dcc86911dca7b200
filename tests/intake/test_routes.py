"""The HTTP contract, against a real center."""

import json

import pytest

from tests.support.center import event
from tests.support.receiver import SECRET

SITE = {
    "timezone": "Europe/Paris",
    "technicians": [{"id": "T1", "skills": ["mechanical"]}, {"id": "T2", "skills": ["mechanical"]}],
    "tasks": [{"id": "WO/1", "skill": "mechanical", "duration": 60}],
}


@pytest.fixture
def plant(new_site):
    plant = new_site(SITE)
    plant.wait_until_planned("WO/1")
    return plant


def problem(reply, status):
    assert (reply.status_code, reply.headers["content-type"]) == (status, "application/problem+json"), reply.text
    assert reply.json()["status"] == status
    return reply.json()["detail"]


@pytest.mark.parametrize(
    ("bad", "detail"),
    [
        (event("breakdown.reported", task="Y", duration=[90, 60]), "data.duration [90, 60] must rise"),
        (event("breakdown.reported", task="Y", durration=5), 'unknown field "durration"; did you mean "duration"?'),
        (event("breakdown.reported", task="Y", weight=float("nan")), "data.weight must be a finite number"),
        (event("breakdown.reported", task="Y", due=120), "data.due 120 is a bare number"),
        (event("breakdown.reported", task="Y", after=["Y"]), "forms a cycle"),
        (event("breakdown.reportd", task="Y"), 'did you mean "breakdown.reported"?'),
        (event("technician.absent", technician="T3"), 'names the unknown technician "T3"'),
        (event("task.requested", task="Y"), "data.duration is required"),
        (event("task.requested", task="\ud800", duration=1), "data.task"),
    ],
)
def test_one_invalid_event_is_named_and_nothing_of_the_request_is_stored(center, plant, bad, detail):
    good = event("breakdown.reported", task="X", duration=30)

    reply = center.http.post(f"{plant.path}/events", content=json.dumps([good, bad]))

    assert detail in problem(reply, 422)
    assert plant.post(good) == {"accepted": 1, "duplicates": 0}


def test_a_bad_site_file_is_named_and_not_stored(center):
    reply = center.http.put("/v1/sites/bad", json={"tasks": [{"id": "A", "duration": 5, "after": ["B"]}]})

    assert problem(reply, 422) == 'tasks[0] (A): after names the unknown task "B"'
    assert "no site" in problem(center.http.post("/v1/sites/bad/events", json=event("task.completed", task="A")), 404)


def test_an_event_is_checked_against_the_newest_file(plant):
    plant.report("technician.absent", technician="T2")
    plant.put({"technicians": [*SITE["technicians"], {"id": "T3"}]})

    assert plant.post(event("technician.absent", technician="T3"))["accepted"] == 1


def test_a_site_comes_back_without_secrets_and_keeps_them_when_it_is_sent_again(center, new_site, receiver):
    with_password = receiver.channel(url=receiver.url.replace("//", "//user:hunter2@"))
    plant = new_site(SITE | {"channels": [with_password]})

    document = plant.get()
    assert "hunter2" not in json.dumps(document)
    assert SECRET not in json.dumps(document)
    plant.put(document).report("breakdown.reported", task="X", duration=5)

    receiver.wait_for("X")
    assert receiver.headers[-1]["authorization"] == "Basic dXNlcjpodW50ZXIy"
    assert "hunter2" not in center.log()


def test_a_later_file_may_wait_for_a_task_that_an_event_gave(plant):
    plant.report("task.requested", task="X", duration=5)

    plant.put({"tasks": [{"id": "Y", "duration": 5, "after": ["X"]}]})

    assert plant.get("tasks/Y")["after"] == ["X"]


def test_tasks_come_in_pages_and_by_status(plant):
    plant.post([event("task.requested", task=f"N{number}", duration=5) for number in range(4)])
    plant.report("task.completed", task="N2")

    first = plant.get("tasks", limit=3)
    second = plant.get("tasks", limit=3, after=first["next"])

    assert [task["id"] for task in first["tasks"] + second["tasks"]] == ["N0", "N1", "N2", "N3", "WO/1"]
    assert second["next"] is None
    assert [task["id"] for task in plant.get("tasks", status="done")["tasks"]] == ["N2"]


def test_a_task_has_its_status_history_reasons_and_promise(plant):
    task = plant.get("tasks/WO%2F1")

    assert (task["id"], task["status"], task["history"][0]["text"]) == ("WO/1", "sent", "came with the site file")
    assert task["reasons"].keys() >= {"technician", "waits_for", "next_best"}
    assert task["planned_start"] < task["promise"]["p50"] <= task["promise"]["p90"]


def test_an_event_that_cannot_be_applied_can_be_looked_up(plant):
    plant.report("task.completed", task="WO/1")
    late = plant.report("task.started", task="WO/1")

    outcome = plant.get(f"events/{late['id']}")

    assert (outcome["status"], outcome["reason"]) == ("refused", "WO/1 is already done")


def test_a_task_is_moved_refused_and_unpinned(center, plant):
    task = f"{plant.path}/tasks/WO/1"
    other = "T1" if plant.planned()["WO/1"]["technicians"] == ["T2"] else "T2"

    assert center.http.post(f"{task}/move", json={"technicians": [other]}).json()["assignment"]["technicians"] == [
        other
    ]
    assert "in the past" in problem(center.http.put(f"{task}/pin", json={"start": "2020-01-01 08:00"}), 409)
    assert plant.get("tasks/WO/1")["pin"]["technicians"] == [other]
    assert center.http.delete(f"{task}/pin").is_success
    assert plant.get("tasks/WO/1")["pin"] is None


def test_what_if_answers_with_options_and_stores_nothing(center, plant):
    breakdown = event("breakdown.reported", task="X", duration=30)

    answer = center.http.post(f"{plant.path}/what-if", json=breakdown).json()

    assert answer["options"][0]["promises"][0]["task"] == "X"
    problem(center.http.get(f"{plant.path}/tasks/X"), 404)
    assert plant.post(breakdown)["accepted"] == 1


@pytest.mark.parametrize(
    ("method", "route", "body", "status"),
    [
        ("GET", "proposal", None, 404),
        ("GET", "nothing", None, 404),
        ("GET", "tasks?limit=0", None, 422),
        ("DELETE", "schedule", None, 405),
        ("POST", "events", b"{", 422),
        ("POST", "events", b"[" * 100_000, 422),
        ("POST", "events", b" " * 17_000_000, 413),
        ("POST", "proposals/77/approve", b"{}", 404),
        ("POST", "tasks/WO/1/move", b"{}", 422),
    ],
    ids=lambda value: str(value)[:24],
)
def test_every_error_is_a_problem_document(center, plant, method, route, body, status):
    assert problem(center.http.request(method, f"{plant.path}/{route}", content=body), status)


def test_the_history_comes_in_pages_the_newest_first(plant):
    plant.report("technician.absent", technician="T2")
    whole = plant.get("history")["history"]

    first = plant.get("history", limit=1)
    rest = plant.get("history", after=first["next"])

    assert (first["history"] + rest["history"])[-len(whole) :] == whole
    assert whole[-1]["type"] == "site.filed"


def test_the_one_port_speaks_for_all_services(center, plant):
    lines = [line for line in center.http.get("/metrics").text.splitlines() if not line.startswith("#")]

    assert all(line.startswith("wrenchtime_") for line in lines)
    assert center.metric("open_tasks", site=plant.name) == 1
    assert center.metric("evaluations_total", process="evaluator-1") > 0
    assert center.metric("leases", process="notifier") == 16


def test_the_openapi_document_resolves(center):
    text = center.http.get("/openapi.json").text
    named = {part.split('"')[0] for part in text.split("#/components/schemas/")[1:]}

    assert named <= json.loads(text)["components"]["schemas"].keys()
    assert "GivenCloudEvent" in named


def test_a_site_gives_its_tasks_back_in_the_order_of_its_file(new_site):
    names = [f"WO-{number * 7 % 40}" for number in range(40)]
    site = new_site({"tasks": [{"id": name, "duration": 5, "notes": "x" * 100} for name in names]})

    assert [task["id"] for task in site.get()["tasks"]] == names


def test_a_bad_parameter_is_named_even_if_it_may_be_repeated(plant):
    reply = plant.http.get(f"{plant.path}/tasks", params={"status": ["open", "nope"]})

    assert (reply.status_code, reply.json()["errors"][0]["place"]) == (422, "status")


@pytest.mark.parametrize(
    ("method", "route", "lines"),
    [
        ("PUT", "", ["# The team", "technicians:", "  - id: T1"]),
        ("PUT", "", ["timezone: UTC", "technicians:", "  - id: T1"]),
        ("POST", "/import", ["Work order,Title,Hours,Notes", "A1,Seal,1,"]),
    ],
)
def test_a_file_whose_line_breaks_curl_has_dropped_is_refused_with_the_remedy(new_site, method, route, lines):
    site, form = new_site({}), {"content-type": "application/x-www-form-urlencoded"}

    joined, whole = (
        site.http.request(method, site.path + route, content=joint.join(lines), headers=form) for joint in ("", "\n")
    )

    assert (joined.status_code, "--data-binary" in joined.json()["detail"], whole.status_code) == (422, True, 202)
