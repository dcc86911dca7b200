"""Backups, exports, parked messages, and data that earlier releases wrote."""

import asyncio
import json
import shutil
import sys

import pytest
import redis

from tests.support import topologies
from tests.support.center import ROOT, Process, SiteClient, event, wrenchtime
from tests.support.stored import PARTITION, accept, filed_site
from tests.support.waiting import until
from wrenchtime.cli.main import main
from wrenchtime.cli.storage import embedded_server
from wrenchtime.streams import copying, parking, programs
from wrenchtime.streams.keys import site_key
from wrenchtime.streams.server import Server

FORMATS = sorted((ROOT / "tests/data").glob("format-*"))


def on(url, work):
    async def run():
        server = Server(url)
        try:
            return await work(server)
        finally:
            await server.close()

    return asyncio.run(run())


def contents(url):
    """All that is stored, less what a move changes: the ids of queued entries, and the time left to live."""
    keys = [key for key in on(url, copying.take).keys if not key.name.endswith("}:audit")]
    ordered = {
        "stream": lambda entries: [fields for _, fields in entries],
        "hash": lambda flat: sorted(zip(flat[::2], flat[1::2], strict=True)),
    }
    return {key.name: (key.milliseconds > 0, ordered.get(key.type, sorted)(key.content)) for key in keys if key.content}


@pytest.mark.parametrize("stored", FORMATS, ids=lambda folder: folder.name)
def test_what_a_release_stored_opens_whole_and_goes_on(stored, tmp_path, compiled):
    expected = json.loads((stored / "expected.json").read_text())
    shutil.copytree(stored / "data", tmp_path / "wrenchtime-data")
    assert wrenchtime("restore", stored / "backup.json", "--data", tmp_path / "restored").returncode == 0
    assert (
        json.loads(wrenchtime("export", "plant", "--data", tmp_path / "restored").stdout)["tasks"] == expected["tasks"]
    )

    with Process(tmp_path, "up", token="admin") as center:
        plant = SiteClient(center.http, "plant")
        assert {task["id"]: task["status"] for task in plant.get("tasks")["tasks"]}.items() >= expected[
            "statuses"
        ].items()
        assert [line["text"] for line in plant.get("tasks/done")["history"]] == expected["history"]
        assert (
            center.http.get("/v1/me", headers={"Authorization": f"Bearer {expected['token']}"}).json()["role"]
            == "viewer"
        )
        assert center.http.post(f"{plant.path}/proposals/{plant.wait_for_proposal()['id']}/approve").is_success
        plant.post(event("task.completed", task="started") | {"source": "later"})
        assert until(lambda: plant.get("tasks/started")["labour"]) > 0

        second = wrenchtime("up", "--port", 0, cwd=tmp_path)
        assert (second.returncode, "is in use by another center" in second.stderr) == (2, True)
    assert "Traceback" not in center.log()


def test_a_backup_moves_everything_to_another_kind_of_server_and_never_overwrites_a_site(tmp_path, capsys):
    backup = tmp_path / "backup"
    assert main(["restore", str(FORMATS[-1] / "backup.json"), "--data", str(tmp_path / "data")]) == 0

    with embedded_server(tmp_path / "data") as (_, source), topologies.cluster(tmp_path) as (target, _):
        on(source, lambda server: accept(server, event("task.completed", task="started") | {"source": "later"}))
        assert main(["backup", str(backup), "--data", str(tmp_path / "data")]) == 0
        assert main(["restore", str(backup), "--redis", target]) == 0
        assert contents(target) == contents(source)
        assert main(["restore", str(backup), "--redis", target]) == 2

    assert "already has plant" in capsys.readouterr().err
    assert backup.stat().st_mode & 0o077 == 0
    backup.write_bytes(backup.read_bytes()[:-20])
    assert main(["restore", str(backup), "--data", str(tmp_path / "other")]) == 2
    assert "is not a whole backup" in capsys.readouterr().err


def test_a_newer_format_is_refused_clearly(tmp_path):
    with embedded_server(tmp_path) as (_, url):
        on(url, filed_site)
        on(url, lambda server: server.write(("HSET", site_key("plant", "head"), "format", 99)))

    refused = wrenchtime("up", "--port", 0, "--data", tmp_path)

    assert (refused.returncode, refused.stderr.splitlines()[-1]) == (
        2,
        "the site plant has format 99, and this release reads up to 2; upgrade Wrenchtime",
    )


def test_an_outside_server_that_is_too_old_is_refused_by_its_version(tmp_path):
    raised = "from wrenchtime.streams import programs; programs.OLDEST = (99, 0); import wrenchtime.cli.__main__"
    with embedded_server(tmp_path) as (_, url):
        center = Process(tmp_path, "up", "--redis", url, command=(sys.executable, "-c", raised)).start()
        try:
            assert center.process.wait(60) == 2
        finally:
            center.kill()

    assert f"and the center needs {programs.NEEDED}" in center.log()


def test_status_says_in_one_line_that_the_server_refuses_it(tmp_path):
    with embedded_server(tmp_path) as (_, url), redis.from_url(url) as client:
        client.execute_command("ACL SETUSER default -@scripting")
        refused = wrenchtime("status", "--redis", url)

    assert (refused.returncode, refused.stderr.count("\n"), "no permissions" in refused.stderr) == (1, 1, True)


def test_a_token_for_an_unknown_site_is_made_with_a_warning(tmp_path, capsys):
    with embedded_server(tmp_path) as (_, url):
        on(url, filed_site)
        for site in ("plant", "plnat"):
            assert main(["token", "create", "--role", "viewer", "--site", site, "--redis", url]) == 0

    warnings = [line for line in capsys.readouterr().err.splitlines() if "no site" in line]
    assert warnings == ['There is no site "plnat" yet; did you mean "plant"?']


def test_parked_messages_are_listed_sent_again_and_dropped(tmp_path, capfd):
    def parked(*words):
        status = main(["parked", *words, "--redis", url])
        return status, "".join(capfd.readouterr())

    with embedded_server(tmp_path) as (_, url):
        for number in range(2):
            fields = {b"site": b"plant", b"message": b'{"round": %d}' % number}
            on(
                url,
                lambda server, fields=fields: server.write(parking.parking(PARTITION, "candidates", fields, "no luck")),
            )
        first, second = json.loads(parked("list", "--json")[1])["parked"]
        assert (first["site"], first["message"], first["reason"]) == ("plant", "round 0", "no luck")

        assert parked("resend", "9/9-9")[0] == parked("drop")[0] == 2
        assert (parked("resend", second["id"]), parked("drop", "--all")) == (
            (0, "Sent again: 1\n"),
            (0, "Dropped: 1\n"),
        )
        assert parked("list") == (0, "Nothing is parked.\n")
        assert contents(url)[PARTITION.key("candidates")][1] == [("site", "plant", "message", '{"round": 1}')]
