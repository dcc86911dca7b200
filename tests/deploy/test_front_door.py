"""One center as a plant's IT would set it up: HTTPS, nginx in front, sign-in by a real provider, scheduled backups."""

import json
import re
import ssl
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import parse_qs, quote, urlsplit

import httpx
import pytest

from tests.support.center import ROOT, Process, SiteClient, wrenchtime
from tests.support.programs import free_port, need, running, self_signed
from tests.support.waiting import until
from wrenchtime.cli.main import main

ADMIN = "the-admins-token"
ROLES = "CN=IT,OU=Groups=admin; planners=manager@north; planners=viewer@south; fitters=technician@north"
USERS = [
    {"sub": "1", "preferred_username": "it-desk", "groups": ["planners", "CN=IT,OU=Groups"]},
    {"sub": "2", "preferred_username": "day-planner", "groups": ["planners"]},
    {"sub": "3", "preferred_username": "first-fitter", "groups": "fitters", "employee": {"number": "T1"}},
    {"sub": "4", "preferred_username": "visitor", "groups": ["canteen"]},
]


@pytest.fixture(scope="module")
def plant(tmp_path_factory, compiled):
    folder, provider_port, port = tmp_path_factory.mktemp("front-door"), free_port(), free_port()
    certificate, key = self_signed(folder)
    trust = ssl.create_default_context(cafile=certificate)
    users = [word for user in USERS for word in ("--user-claims", json.dumps(user))]
    provider = (Path(sys.executable).with_name("oidc-provider-mock"), "-p", provider_port, "-n", "true", *users)
    sign_in = {"ISSUER": f"http://127.0.0.1:{provider_port}", "CLIENT_ID": "wrenchtime", "CLIENT_SECRET": "hush-hush"}
    sign_in |= {"ROLES": ROLES, "TECHNICIAN_CLAIM": "employee.number"}
    flags = (
        "--tls-cert",
        certificate,
        "--tls-key",
        key,
        "--backups",
        "kept",
        "--backup-every",
        "1s",
        "--backups-kept",
        2,
    )
    variables = {f"WRENCHTIME_OIDC_{name}": value for name, value in sign_in.items()}
    with (
        running(*provider, port=provider_port, stderr=subprocess.DEVNULL),
        Process(folder, "up", "--partitions", 32, *flags, token=ADMIN, trust=trust, **variables) as center,
        running(need("nginx", "nginx-light"), *_nginx(folder, port, center.port), port=port),
        httpx.Client(base_url=f"https://127.0.0.1:{port}", verify=trust, trust_env=False, timeout=40) as proxied,
    ):
        proxied.headers["Authorization"] = f"Bearer {ADMIN}"
        north = SiteClient(proxied, "north").put({"technicians": [{"id": "T1"}]})
        yield SimpleNamespace(center=center, north=north, url=str(proxied.base_url), trust=trust)


def _nginx(folder, port, upstream):
    """The shipped file, with this test's ports and paths. The center behind it speaks TLS too."""
    text = (ROOT / "deploy/nginx/wrenchtime.conf").read_text().replace("http://wrenchtime", "https://wrenchtime")
    own = {"443": f"127.0.0.1:{port}", "8400": upstream, "/etc/ssl/wrenchtime": folder, "/var/log/nginx": folder}
    text = re.sub("|".join(own), lambda found: str(own[found[0]]), text)
    scratch = "".join(f"{kind}_temp_path {folder};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    alone = f"daemon off; master_process off; pid {folder}/nginx.pid; events {{}}"
    (folder / "nginx.conf").write_text(f"{alone} http {{ access_log off; {scratch} {text} }}")
    return "-c", folder / "nginx.conf", "-e", folder / "nginx.log"


def come_back_as(browser, subject, query=""):
    """The address to which the provider sends the browser back."""
    form = browser.get(f"/auth/login{query}").headers["location"]
    assert parse_qs(urlsplit(form).query)["code_challenge_method"] == ["S256"]
    return browser.post(form, data={"sub": subject}).headers["location"]


def outcome(reply):
    return {name: value for name, (value,) in parse_qs(urlsplit(reply.headers["location"]).fragment).items()}


@pytest.fixture
def browser(plant):
    with httpx.Client(base_url=plant.url, verify=plant.trust, trust_env=False, timeout=40) as browser:
        yield browser


def test_the_center_speaks_only_https_and_says_so(plant):
    until(lambda: f"is ready at {plant.center.url}" in plant.center.log())
    with pytest.raises(httpx.TransportError):
        httpx.get(f"http://127.0.0.1:{plant.center.port}/healthz", trust_env=False)
    assert plant.center.metric("leases", process="planner") == 32


def test_live_updates_flow_through_the_proxy_which_logs_no_token_and_hides_the_metrics(plant):
    north = plant.north
    with north.http.stream("GET", f"{north.path}/updates") as stream:
        changes = (line for line in stream.iter_lines() if line == "event: changed")
        next(changes)
        north.report("breakdown.reported", task="WO/17", duration=5)
        next(changes)

    assert north.get(f"tasks/{quote('WO/17', safe='')}")["id"] == "WO/17"
    assert north.http.get(f"{north.path}/technicians/T1/calendar.ics", params={"token": ADMIN}).is_success
    assert north.http.get("/metrics").status_code == 404
    log = plant.center.folder / "wrenchtime.log"
    until(lambda: "calendar.ics" in log.read_text())
    assert ADMIN not in log.read_text()


@pytest.mark.parametrize(
    ("subject", "query", "expected"),
    [
        ("1", "", ["it-desk", "admin", None, None]),
        ("2", "", ["day-planner", "manager", "north", None]),
        ("2", "?site=south", ["day-planner", "viewer", "south", None]),
        ("3", "", ["first-fitter", "technician", "north", "T1"]),
    ],
)
def test_a_sign_in_gives_the_role_of_the_first_group_that_fits_until_sign_out(plant, browser, subject, query, expected):
    token = outcome(browser.get(come_back_as(browser, subject, query)))["token"]
    browser.headers["Authorization"] = f"Bearer {token}"

    assert list(browser.get("/v1/me").json().values()) == expected
    assert browser.delete("/v1/me").status_code == 204
    assert browser.get("/v1/me").status_code == 401
    assert f"signed in as the subject {subject}" in plant.north.http.get("/v1/audit").text


def test_nobody_gets_in_without_a_group_from_another_browser_or_with_a_used_code(plant, browser):
    assert browser.get("/v1/sign-in").json()["oidc"]["url"] == "auth/login"
    assert "visitor is in no group" in outcome(browser.get(come_back_as(browser, "4")))["error"]

    earlier, later = come_back_as(browser, "1"), come_back_as(browser, "1")
    cookies = dict(browser.cookies)
    assert "another browser" in outcome(browser.get(earlier))["error"]
    browser.cookies = cookies
    assert [list(outcome(browser.get(later))) for _ in range(2)] == [["token"], ["error"]]
    assert "hush-hush" not in plant.center.log()


def test_scheduled_backups_are_rotated_and_restore_with_their_number_of_partitions(plant, tmp_path):
    folder = plant.center.folder / "kept"
    (folder / "notes.txt").touch()
    seen = set(folder.glob("*.backup"))

    until(lambda: len(now := set(folder.glob("*.backup"))) == 2 and now.isdisjoint(seen))
    (tmp_path / "copy").write_bytes(max(folder.glob("*.backup")).read_bytes())

    assert (folder / "notes.txt").exists()
    assert wrenchtime("restore", tmp_path / "copy", "--data", tmp_path / "data").returncode == 0
    assert json.loads(wrenchtime("export", "north", "--data", tmp_path / "data").stdout)["site"] == "north"


@pytest.mark.parametrize(
    ("flags", "variables", "message"),
    [
        (["--tls-key", "key.pem"], {}, "--tls-key goes with --tls-cert"),
        (["--tls-cert", "missing.pem"], {}, "--tls-cert missing.pem cannot be read"),
        (["--tls-cert", __file__], {}, "must be a certificate in PEM form"),
        (["--replicas", "1"], {}, "--replicas needs --redis"),
        (["--backups", "kept", "--backup-every", "nightly"], {}, '--backup-every "nightly" is not a duration'),
        ([], {"ISSUER": "http://id.example.com"}, "WRENCHTIME_OIDC_ISSUER must be an https:// address"),
        ([], {"ROLES": "planners=boss"}, 'WRENCHTIME_OIDC_ROLES has "planners=boss"'),
    ],
)
def test_a_bad_setting_stops_the_start_by_name(flags, variables, message, monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("wrenchtime.runtime.logs.configure", lambda *_: None)
    monkeypatch.setenv("WRENCHTIME_ADMIN_TOKEN", ADMIN)
    for name, value in variables.items():
        monkeypatch.setenv(f"WRENCHTIME_OIDC_{name}", value)

    assert main(["up", *flags]) == 2
    assert message in capsys.readouterr().err
