"""Alerts, from the real Alertmanager and as bodies of its form."""

import subprocess
from datetime import UTC, datetime

import httpx
import pytest

from tests.integrations.examples import text_of, values_of
from tests.support.programs import free_port, need, running
from tests.support.stored import filed_site, queued
from tests.support.waiting import until
from wrenchtime.intake.service import Intake


@pytest.fixture
def alertmanager(center, plant, tmp_path):
    """With the example's configuration, sped up."""
    program, port = need("prometheus-alertmanager"), free_port()
    faster = {"10s": "10ms", "30s": "100ms", "4h": "200ms"}
    address = {"http://127.0.0.1:8400/v1/sites/plant": center.url + plant.path}
    (tmp_path / "config.yml").write_text(text_of("alertmanager.yml", faster | address))
    flags = [f"--config.file={tmp_path}/config.yml", f"--storage.path={tmp_path}", "--cluster.listen-address="]
    with (
        running(program, *flags, f"--web.listen-address=127.0.0.1:{port}", port=port, stderr=subprocess.DEVNULL),
        httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False) as client,
    ):
        yield lambda **alert: client.post("/api/v2/alerts", json=[alert]).raise_for_status()


def now():
    return datetime.now(UTC).isoformat()


def alert(status="firing", starts="2026-03-02T05:10:00.123456789Z", **labels):
    labels = {"alertname": "Overheat", "asset": "press-3"} | labels
    return {"status": status, "labels": labels, "startsAt": starts, "endsAt": "0001-01-01T00:00:00Z"}


def notify(site, *alerts):
    reply = site.http.post(f"{site.path}/alertmanager", json={"version": "4", "alerts": alerts})
    assert reply.status_code == 202, reply.text


def tasks(site):
    return site.get("tasks")["tasks"]


def test_repeats_make_one_task_resolving_withdraws_it_and_the_next_incident_makes_another(center, plant, alertmanager):
    plant.put(values_of("alert-labels.yaml"))
    labels = {"alertname": "Overheat", "machine": "oven-1", "trade": "electrical", "severity": "critical"}
    began, repeats = now(), center.metric("events_total", result="duplicate")

    alertmanager(labels=labels, annotations={"summary": "The oven is too hot"}, startsAt=began)
    until(lambda: center.metric("events_total", result="duplicate") >= repeats + 2)
    (task,) = tasks(plant)
    assert [task[name] for name in ("asset", "skill", "weight")] == ["oven-1", "electrical", 10]
    assert task["title"] == "The oven is too hot"

    alertmanager(labels=labels, startsAt=began, endsAt=now())
    until(lambda: plant.get(f"tasks/{task['id']}")["status"] == "cancelled")

    alertmanager(labels=labels, startsAt=now())
    assert list(until(lambda: plant.planned().keys() - {task["id"]})) == list(plant.planned())


@pytest.mark.parametrize(
    ("kind", "data"), [("task.started", {"technicians": ["T1"]}), ("diagnosis.completed", {"duration": "2h"})]
)
def test_resolving_never_cancels_work_that_was_started_or_looked_at(plant, kind, data):
    notify(plant, alert())
    (task,) = tasks(plant)
    plant.report(kind, task=task["id"], **data)

    notify(plant, alert("resolved"))

    assert plant.get(f"tasks/{task['id']}")["status"] != "cancelled"


def test_a_firing_that_comes_after_its_resolution_opens_nothing(plant):
    notify(plant, alert("resolved"))
    notify(plant, alert(starts="2026-03-02T06:10:00.123+01:00"))

    assert [each["status"] for each in plant.get("tasks")["tasks"]] == ["cancelled"]


def test_a_bad_or_missing_label_costs_neither_its_alert_nor_the_others(center, plant):
    notify(plant, alert(weight="heavy"), alert(alertname="Smoke", asset=""))

    found = {each["title"]: (each["asset"], each["weight"]) for each in tasks(plant)}
    assert found == {"Overheat": ("press-3", 5), "Smoke": (None, 1)}
    assert 'data.weight must be a number, not "heavy"' in center.log()


def test_a_body_of_another_form_is_refused_with_its_place(plant):
    reply = plant.http.post(f"{plant.path}/alertmanager", json={"alerts": [alert(starts="soon")]})

    assert (reply.status_code, reply.json()["errors"][0]["place"]) == (422, "alerts[0]: startsAt")


async def test_with_no_planner_firing_and_resolved_alerts_are_stored(server):
    await filed_site(server)
    intake = httpx.ASGITransport(Intake(server, None, {}).app)

    async with httpx.AsyncClient(transport=intake, base_url="http://localhost") as client:
        body = {"alerts": [alert("resolved"), alert(alertname="Smoke")]}
        reply = await client.post("/v1/sites/plant/alertmanager", json=body)

    _, events = await queued(server, "inbox")
    assert (reply.status_code, events.size, "Smoke" in events.text("message")) == (202, 3, True)


def at(minute):
    return f"2026-03-02T05:{minute:02}:00Z"


def resolved(starts, ends):
    return alert("resolved", at(starts)) | {"endsAt": at(ends)}


@pytest.mark.parametrize(
    ("sent", "statuses"),
    [
        pytest.param([alert(starts=at(10)), alert(starts=at(14)), alert(starts=at(9))], ["open"], id="a restart"),
        pytest.param([alert(starts=at(10)), resolved(20, 20), alert(starts=at(14))], ["cancelled"], id="Grafana"),
        pytest.param(
            [alert(starts=at(10)), resolved(12, 20), alert(starts=at(21)), resolved(10, 20)],
            ["cancelled", "open"],
            id="a late resolution",
        ),
    ],
)
def test_an_incident_is_one_task_whatever_becomes_of_its_start(plant, sent, statuses):
    for each in sent:
        notify(plant, each)

    assert sorted(each["status"] if each["status"] == "cancelled" else "open" for each in tasks(plant)) == statuses


def test_an_alert_that_is_never_resolved_makes_a_new_task_if_it_begins_again_after_the_repair(plant):
    notify(plant, alert(starts=at(10)))
    plant.report("task.completed", task=tasks(plant)[0]["id"])

    notify(plant, alert(starts=at(15)))
    assert len(tasks(plant)) == 1
    notify(plant, alert(starts=now()))
    assert len(tasks(plant)) == 2


def test_grafanas_own_trouble_is_no_repair(center, plant):
    notify(plant, alert(alertname="DatasourceError", rulename="Overheat"), alert(alertname="DatasourceNoData"))

    assert (tasks(plant), "Grafana cannot evaluate Overheat" in center.log()) == ([], True)
