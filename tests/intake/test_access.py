"""Every route, with every role."""

import json
from contextlib import closing

import httpx
import pytest

from tests.support.center import Process, event, wrenchtime
from tests.support.waiting import until

ADMIN = "the-admins-token"
ROLES = ("admin", "manager", "publisher", "technician", "viewer")
OPEN, READ, MANAGE = ROLES, ("admin", "manager", "viewer"), ("admin", "manager")

ALLOWED = {
    "GET /v1/me": OPEN,
    "GET /v1/sites": READ,
    "GET /v1/sites/{site}": READ,
    "PUT /v1/sites/{site}": MANAGE,
    "POST /v1/sites/{site}/events": (*MANAGE, "publisher", "technician"),
    "GET /v1/sites/{site}/events/{event}": (*READ, "publisher"),
    "GET /v1/sites/{site}/schedule": READ,
    "GET /v1/sites/{site}/proposal": READ,
    "POST /v1/sites/{site}/proposals/{proposal}/approve": MANAGE,
    "GET /v1/sites/{site}/history": READ,
    "GET /v1/sites/{site}/tasks": READ,
    "GET /v1/sites/{site}/tasks/{task}": READ,
    "PUT /v1/sites/{site}/tasks/{task}/pin": MANAGE,
    "DELETE /v1/sites/{site}/tasks/{task}/pin": MANAGE,
    "POST /v1/sites/{site}/tasks/{task}/move": MANAGE,
    "POST /v1/sites/{site}/what-if": MANAGE,
    "GET /v1/sites/{site}/assets": READ,
    "GET /v1/sites/{site}/assets/{asset}": READ,
    "GET /v1/sites/{site}/technicians/{technician}/orders": (*READ, "technician"),
    "GET /v1/sites/{site}/technicians/{technician}/calendar.ics": (*READ, "technician"),
    "GET /v1/sites/{site}/updates": (*READ, "technician"),
    "GET /v1/sites/{site}/hours": READ,
    "GET /v1/sites/{site}/workload": READ,
    "DELETE /v1/sites/{site}": ("admin",),
    "GET /v1/sites/{site}/setup": READ,
    "GET /v1/sites/{site}/forecast": READ,
    "GET /v1/sites/{site}/parts": READ,
    "GET /v1/sites/{site}/work-orders": READ,
    "GET /v1/sites/{site}/work-orders/{work_order}": READ,
    "GET /v1/sites/{site}/learned": READ,
    "GET /v1/sites/{site}/skills": READ,
    "POST /v1/sites/{site}/skills/suggestions/{suggestion}/confirm": MANAGE,
    "POST /v1/sites/{site}/skills/suggestions/{suggestion}/dismiss": MANAGE,
    "GET /v1/sites/{site}/schedule.csv": READ,
    "GET /v1/sites/{site}/schedule.xlsx": READ,
    "POST /v1/sites/{site}/import": MANAGE,
    "GET /v1/templates/{table}.csv": READ,
    "POST /v1/sites/{site}/alertmanager": (*MANAGE, "publisher"),
    "POST /v1/sites/{site}/sources/{source}": (*MANAGE, "publisher"),
}
WITHOUT_A_TOKEN = {"GET /healthz", "GET /readyz", "GET /metrics", "GET /asyncapi.json"}

SITE = {
    "technicians": [{"id": "T1"}, {"id": "T2"}],
    "tasks": [{"id": name, "duration": 600, "pin": {"technicians": [name.replace("W", "T")]}} for name in ("W1", "W2")],
}


@pytest.fixture(scope="module")
def guarded(tmp_path_factory, compiled):
    with Process(tmp_path_factory.mktemp("guarded"), "up", token=ADMIN) as center:
        for name in ("north", "south"):
            center.site(name, SITE).wait_until_planned("W1", "W2")
        yield center


def create_token(center, role, *more):
    own = ["--technician", "T1"] * (role == "technician")
    done = wrenchtime("token", "create", "--role", role, "--site", "north", *own, *more, "--json", cwd=center.folder)
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def tokens(guarded):
    return {role: create_token(guarded, role)["token"] for role in ROLES}


def status(center, token, route, site="north", technician="T1", **options):
    method, path = route.split()
    names = dict.fromkeys(("event", "proposal", "task", "asset", "table", "source", "suggestion", "work_order"), "x")
    url = center.url + path.format(site=site, technician=technician, **names)
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    with closing(center.http.send(httpx.Request(method, url, headers=headers, **options), stream=True)) as reply:
        return reply.status_code


def test_no_route_is_unknown_to_this_test(guarded):
    paths = guarded.http.get("/openapi.json").json()["paths"]

    assert {f"{method.upper()} {path}" for path in paths for method in paths[path]} == ALLOWED.keys() | WITHOUT_A_TOKEN


@pytest.mark.parametrize("route", ALLOWED)
def test_a_route_takes_only_its_roles_at_their_own_site(guarded, tokens, route):
    admitted = {role for role in ROLES if status(guarded, tokens[role], route) not in (401, 403)}

    assert admitted == set(ALLOWED[route])
    assert (status(guarded, None, route), status(guarded, "wt_guess", route)) == (401, 401)
    if "{site}" in route:
        assert {status(guarded, tokens[role], route, site="south") for role in ROLES} == {403}
    if "{technician}" in route:
        assert status(guarded, tokens["technician"], route, technician="T2") == 403


@pytest.mark.parametrize(
    ("sent", "expected"),
    [
        (event("task.started", task="W1"), 202),
        (event("task.updated", task="W1", duration=700), 202),
        (event("technician.returned", technician="T1"), 202),
        (event("task.started", task="W2"), 403),
        (event("task.started", task="W1", technicians=["T2"]), 403),
        (event("task.cancelled", task="W1"), 403),
        (event("task.updated", task="W1", weight=99), 403),
        (event("breakdown.reported", task="X"), 403),
        (event("technician.absent", technician="T2"), 403),
    ],
)
def test_a_technician_reports_only_on_their_own_work(guarded, tokens, sent, expected):
    assert status(guarded, tokens["technician"], "POST /v1/sites/{site}/events", json=sent) == expected


def test_only_an_admin_sets_or_sees_channels(guarded, tokens, receiver):
    put, document = "PUT /v1/sites/{site}", {"channels": [receiver.channel()]}

    assert status(guarded, tokens["manager"], put, json=document) == 403
    assert status(guarded, tokens["manager"], put, json={"sources": [{"id": "all", "topic": "#"}]}) == 403
    assert status(guarded, tokens["admin"], put, json=document) == 202
    assert status(guarded, tokens["manager"], put, json={"policy": {}}) == 202
    assert (
        receiver.url
        not in guarded.http.get("/v1/sites/north", headers={"Authorization": f"Bearer {tokens['manager']}"}).text
    )


def test_a_revoked_token_stops_working_and_no_token_is_stored_or_logged(guarded):
    made = create_token(guarded, "viewer", "--name", "wall screen")
    assert status(guarded, made["token"], "GET /v1/sites") == 200
    assert "wall screen" in wrenchtime("token", "list", cwd=guarded.folder).stdout

    assert wrenchtime("token", "revoke", made["id"], cwd=guarded.folder).returncode == 0

    until(lambda: status(guarded, made["token"], "GET /v1/sites") == 401)
    on_disk = b"".join(path.read_bytes() for path in guarded.folder.rglob("*") if path.is_file())
    assert made["token"].encode() not in on_disk
    assert ADMIN.encode() not in on_disk


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ({"Host": "plant.example"}, 403),
        ({"Origin": "https://plant.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "localhost:8400", "Origin": "http://localhost:8400"}, 200),
    ],
)
def test_with_no_admin_token_a_web_page_cannot_drive_the_center(center, headers, expected):
    assert center.http.get("/v1/sites", headers=headers).status_code == expected


def test_with_no_admin_token_it_listens_on_loopback_only(tmp_path):
    done = wrenchtime("up", "--host", "0.0.0.0", cwd=tmp_path)

    assert done.returncode == 2
    assert "set WRENCHTIME_ADMIN_TOKEN" in done.stderr


def test_the_embedded_server_is_closed_to_other_users(center):
    data = center.folder / "wrenchtime-data"

    assert data.stat().st_mode & 0o077 == 0
    assert not [each for each in center.child("server").net_connections("inet") if each.status == "LISTEN"]
