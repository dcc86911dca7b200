"""Every route, with every role."""

import json
from collections import defaultdict
from contextlib import closing
from datetime import UTC, datetime

import httpx
import pytest

from tests.support.center import Process, event, wrenchtime
from tests.support.waiting import until
from wrenchtime.domain.events import EVENT_CLASSES

ADMIN = "the-admins-token"
ROLES = ("admin", "manager", "publisher", "technician", "viewer")
OPEN, READ, MANAGE = ROLES, ("admin", "manager", "viewer"), ("admin", "manager")

ALLOWED = {
    "GET /v1/me": OPEN,
    "DELETE /v1/me": OPEN,
    "GET /v1/audit": (),
    "POST /v1/sites/{site}/channels/{channel}/test": ("admin",),
    "GET /v1/sites/{site}/audit": MANAGE,
    "GET /v1/sites/{site}/tokens": MANAGE,
    "POST /v1/sites/{site}/tokens": MANAGE,
    "DELETE /v1/sites/{site}/tokens/{token}": MANAGE,
    "GET /v1/sites/{site}/setup": READ,
    "GET /v1/sites/{site}/forecast": READ,
    "GET /v1/sites/{site}/parts": READ,
    "GET /v1/sites/{site}/work-orders": READ,
    "GET /v1/sites/{site}/work-orders/{work_order}": READ,
    "GET /v1/sites": READ,
    "GET /v1/sites/{site}": READ,
    "PUT /v1/sites/{site}": MANAGE,
    "POST /v1/sites/{site}/events": (*MANAGE, "publisher", "technician"),
    "GET /v1/sites/{site}/events/{event}": (*READ, "publisher", "technician"),
    "GET /v1/sites/{site}/schedule": READ,
    "GET /v1/sites/{site}/proposal": READ,
    "POST /v1/sites/{site}/proposals/{proposal}/approve": MANAGE,
    "POST /v1/sites/{site}/proposals/{proposal}/decline": MANAGE,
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
    "GET /v1/sites/{site}/changes": READ,
    "GET /v1/sites/{site}/updates": (*READ, "technician"),
    "GET /v1/sites/{site}/hours": READ,
    "GET /v1/sites/{site}/search": READ,
    "GET /v1/sites/{site}/asset-names": (*READ, "technician"),
    "GET /v1/sites/{site}/photos": (*READ, "technician"),
    "GET /v1/sites/{site}/photos/{photo}": (*READ, "technician"),
    "PUT /v1/sites/{site}/photos/{photo}": (*MANAGE, "technician"),
    "GET /v1/push": (*MANAGE, "technician"),
    "PUT /v1/sites/{site}/technicians/{technician}/push": (*MANAGE, "technician"),
    "GET /v1/sites/{site}/workload": READ,
    "DELETE /v1/sites/{site}": ("admin",),
    "GET /v1/sites/{site}/learned": READ,
    "GET /v1/sites/{site}/skills": READ,
    "POST /v1/sites/{site}/skills/suggestions/{suggestion}/confirm": MANAGE,
    "POST /v1/sites/{site}/skills/suggestions/{suggestion}/dismiss": MANAGE,
    "GET /v1/sites/{site}/schedule.csv": READ,
    "GET /v1/sites/{site}/schedule.xlsx": READ,
    "POST /v1/sites/{site}/import": MANAGE,
    "GET /v1/sites/{site}/imports": MANAGE,
    "POST /v1/sites/{site}/imports/{id}/undo": MANAGE,
    "GET /v1/sites/{site}/import-choices": MANAGE,
    "PUT /v1/sites/{site}/import-choices/{table}": MANAGE,
    "GET /v1/templates/{table}.csv": READ,
    "POST /v1/sites/{site}/alertmanager": (*MANAGE, "publisher"),
    "POST /v1/sites/{site}/sources/{source}": (*MANAGE, "publisher"),
}
WITHOUT_A_TOKEN = {
    "GET /healthz",
    "GET /readyz",
    "GET /metrics",
    "GET /asyncapi.json",
    "GET /v1/sign-in",
    "OPTIONS /v1/sites/{site}/events",
}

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
    return {role: token_for(guarded, "north", role, "T1" if role == "technician" else None) for role in ROLES}


def token_for(center, site, role, technician=None, **more):
    made = center.http.post(f"/v1/sites/{site}/tokens", json={"role": role, "technician": technician} | more)
    return made.json()["token"]


def bearing(token):
    return {"Authorization": f"Bearer {token}"}


def status(center, token, route, site="north", technician="T1", **options):
    method, path = route.split()
    url = center.url + path.format_map(defaultdict(lambda: "x", site=site, technician=technician))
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


DATA = {
    "breakdown.reported": {"title": "A leak"},
    "task.requested": {"duration": 5},
    "diagnosis.completed": {"duration": 700},
    "task.updated": {"notes": "Needs a seal"},
    "task.held": {"reason": "parts"},
    "task.extended": {"remaining": 30},
    "part.counted": {"part": "seal", "stock": 1},
    "part.received": {"part": "seal", "quantity": 1},
    "meter.read": {"meter": "hours", "value": 1},
}
ON_THEIR_OWN_JOB = {"diagnosis.completed"} | {
    f"task.{what}" for what in ("updated", "started", "paused", "completed", "held", "released", "reopened", "extended")
}
OF_THEMSELVES = {"technician.absent", "technician.returned", "absence.withdrawn"}


def event_of(kind, task, technician):
    if kind in OF_THEMSELVES:
        return event(kind, technician=technician, **({} if "returned" in kind else {"from": "+900h", "to": "+901h"}))
    return event(kind, **DATA.get(kind, {}), **({} if kind.startswith(("part.", "meter.")) else {"task": task}))


def staffed(center, name):
    """A site at which T1 holds W1 and T2 holds W2, and a function that posts an event with a token."""
    routine = {"id": "oil", "meter": {"id": "hours", "every": 500}, "task": {"duration": 5}}
    site = center.site(name, SITE | {"parts": [{"id": "seal"}], "routines": [routine]})
    until(lambda: site.get("tasks/W1")["status"] == site.get("tasks/W2")["status"] == "sent")
    return site, lambda token, sent: center.http.post(f"{site.path}/events", json=sent, headers=bearing(token))


def handed_to_a_colleague(site):
    assert site.http.put(f"{site.path}/tasks/W1/pin", json={"technicians": ["T2"]}).is_success
    until(lambda: not site.get("technicians/T1/orders")["orders"])


def test_every_event_with_every_role(guarded):
    site, post = staffed(guarded, "every-event")
    tokens = {role: token_for(guarded, site.name, role, "T1" if role == "technician" else None) for role in ROLES}

    def allowed(role, task, technician):
        """A batch is judged as a whole, so one that ends in a forbidden event shows the verdict and changes nothing."""
        sent = {kind: event_of(kind, task, technician) for kind in EVENT_CLASSES}
        replies = {
            kind: post(tokens[role], [each, event_of("task.cancelled", "W2", "")]) for kind, each in sent.items()
        }
        assert {reply.status_code for reply in replies.values()} == {403}
        return {kind for kind, reply in replies.items() if f'"{sent[kind]["id"]}"' not in reply.json()["detail"]}

    assert allowed("technician", "W1", "T1") == ON_THEIR_OWN_JOB | OF_THEMSELVES
    assert allowed("technician", "W2", "T2") == set()
    assert allowed("technician", "new", "T2") == {"breakdown.reported"}
    handed_to_a_colleague(site)
    assert allowed("technician", "W1", "T1") == OF_THEMSELVES
    for role, expected in {"viewer": 403, "publisher": 202, "manager": 202, "admin": 202}.items():
        assert {post(tokens[role], event_of(kind, "W2", "T2")).status_code for kind in EVENT_CLASSES} == {expected}


@pytest.mark.parametrize(
    "sent",
    [
        event("task.started", task="W1", technicians=["T2"]),
        event("task.updated", task="W1", weight=99),
        event("breakdown.reported", task="X"),
        event("breakdown.reported", task="X", title="Mine", pin={"technicians": ["T2"]}),
    ],
)
def test_a_technician_sets_nothing_that_is_the_planners_to_set(guarded, tokens, sent):
    assert status(guarded, tokens["technician"], "POST /v1/sites/{site}/events", json=sent) == 403


def test_a_former_holders_offline_tap_goes_to_the_managers_and_one_who_has_left_is_shut_out(guarded, receiver):
    site, post = staffed(guarded, "handover")
    site.put({"channels": [receiver.channel(managers=True)]})
    first, second = (token_for(guarded, site.name, "technician", name) for name in ("T1", "T2"))
    noted = event("task.updated", task="W1", notes="Seen")
    assert post(first, noted).status_code == 202
    offline = event("task.completed", task="W1") | {"time": datetime.now(UTC).isoformat()}
    handed_to_a_colleague(site)

    late = event("task.completed", task="W1") | {"time": datetime.now(UTC).isoformat()}
    assert (post(first, late).status_code, post(first, offline).status_code) == (403, 202)
    assert post(first, noted).json() == {"accepted": 0, "duplicates": 1}

    assert "T1 reported it completed" in receiver.wait_for("W1", "tap.referred")["reason"]
    outcomes = [
        guarded.http.get(f"{site.path}/events/{offline['id']}", headers=bearing(each)) for each in (first, second)
    ]
    assert (outcomes[0].json()["status"], outcomes[1].status_code) == ("refused", 404)
    assert site.get("tasks/W1")["status"] in ("planned", "sent")

    site.put({"technicians": [{"id": "T2"}], "channels": []})
    for route in (each for each, roles in ALLOWED.items() if "technician" in roles):
        assert status(guarded, first, route, site=site.name) == 403


def test_a_manager_gives_out_links_that_expire_but_no_power_beyond_them(guarded, tokens):
    path, manager = "/v1/sites/north/tokens", bearing(tokens["manager"])

    def make(**given):
        return guarded.http.post(path, json=given, headers=manager)

    assert [make(role=role).status_code for role in ("admin", "manager", "publisher")] == [403] * 3
    assert "did you mean" in make(role="technician", technician="t1").json()["detail"]
    lasting, brief = (make(role="viewer", expires_in=each).json() for each in ("1d", "0.5s"))

    until(lambda: status(guarded, brief["token"], "GET /v1/me") == 401)
    assert status(guarded, lasting["token"], "GET /v1/me") == 200
    listed = guarded.http.get(path, headers=manager)
    assert (lasting["id"] in listed.text, lasting["token"] in listed.text) == (True, False)
    assert guarded.http.delete(f"{path}/{tokens['admin'].split('_')[1]}", headers=manager).status_code == 403
    assert guarded.http.delete(f"/v1/sites/south/tokens/{lasting['id']}").status_code == 404
    assert guarded.http.delete(f"{path}/{lasting['id']}", headers=manager).status_code == 204
    assert status(guarded, lasting["token"], "GET /v1/me") == 401


def test_the_audit_trail_says_who_changed_what_and_gives_no_secret_away(guarded, receiver):
    site, post = staffed(guarded, "audited")
    manager = token_for(guarded, site.name, "manager", name="the night shift")
    for secret in ("first-secret", "second-secret"):
        site.put({"channels": [receiver.channel(managers=True) | {"secret": secret}]})
    edit = {"policy": {"approval": "exceptions"}, "technicians": [{"id": "T1", "hourly_cost": 40}, {"id": "T3"}]}
    guarded.http.put(site.path, json=edit, headers=bearing(manager))
    guarded.http.put(f"{site.path}/tasks/W1/pin", json={"technicians": ["T3"]}, headers=bearing(manager))
    post(manager, sent := event("task.cancelled", task="W2"))
    site.put({"channels": []})

    page = site.get("audit", limit=3)
    _, pinned, edited = page["changes"]
    assert (pinned["by"], pinned["token"]) == ("the night shift", manager.split("_")[1])
    assert (pinned["action"], pinned["details"]) == (f"PUT {site.path}/tasks/W1/pin", ['technicians: ["T3"]'])
    assert [line.partition(" became")[0].removesuffix(".0") for line in edited["details"]] == [
        'policy.approval: "auto"',
        "technicians[T2]: removed",
        "technicians[T1].hourly_cost: 0",
        "technicians[T3]: added",
    ]
    earlier = site.get("audit", before=page["next"])
    assert earlier["changes"][0]["details"] == ["channels[hook].secret: changed"]
    assert not any(secret in str(earlier) for secret in ("-secret", receiver.url, manager))
    (reported,) = site.get("audit", of="events")["changes"]
    assert (reported["by"], sent["id"] in reported["details"][0]) == ("the night shift", True)
    assert "the night shift, manager at audited" in guarded.http.get("/v1/audit").text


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
