"""Input past a limit, and input that nobody would write."""

import json
import resource
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from tests.support.center import Process, event
from tests.support.stored import NOW
from wrenchtime.cli.storage import embedded_server

MEMORY_CAP = 1500 * 2**20
CPU_SECONDS = 60

ALIASES = "a0: &a0 [x, x, x, x, x, x, x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(20))
LONG_TEXT = f"a: &a {'x' * 90_000}\ntasks: [{'{id: 1, duration: 1, notes: *a}, ' * 5000}]"
DEEP_LINKS = json.dumps(event("task.requested", task="A", duration=1, links=json.loads("[" * 300 + "]" * 300)))


@pytest.fixture(scope="module")
def services(tmp_path_factory, compiled):
    """With no notifier, so that no address in a generated site file is ever called."""
    folder = tmp_path_factory.mktemp("limits")
    with (
        embedded_server(folder) as (_, url),
        Process(folder, "serve", "intake", "--redis", url) as intake,
        Process(folder, "serve", "planner", "--redis", url, "--search-seconds", "0.001") as planner,
    ):
        for process in (intake, planner):
            running = psutil.Process(process.process.pid)
            running.rlimit(resource.RLIMIT_DATA, (running.memory_info().data + MEMORY_CAP,) * 2)
            running.rlimit(resource.RLIMIT_CPU, (int(sum(running.cpu_times()[:2])) + 2 * CPU_SECONDS,) * 2)
        intake.site("plant", {"technicians": [{"id": "T1"}], "tasks": [{"id": "A", "duration": 5}]})
        yield intake, planner


@pytest.mark.parametrize(
    ("route", "body", "status", "words"),
    [
        ("", " " * (65 * 2**20), 413, "larger than 64 MB"),
        ("", ALIASES, 422, "unpacks to more than"),
        ("", LONG_TEXT, 422, "unpacks to more than"),
        ("", "a: &a [*a]", 422, "stands for nothing"),
        ("", "a: " + "[" * 200_000, 422, "nest"),
        (
            "",
            json.dumps({"tasks": [{"id": n, "duration": 1} for n in range(50_001)]}),
            422,
            "a running site takes 50,000",
        ),
        ("", '{"tasks": [{"id": 1, "duration": "999999d"}]}', 422, "longer than five years"),
        ("", '{"tasks": [{"id": 1, "duration": 1, "release": 1e12}]}', 422, "more than 100 years"),
        ("/events", DEEP_LINKS, 422, "nested more than 32 deep"),
        ("/events", json.dumps([{}] * 10_001), 422, "send at most 10,000"),
        ("/events", json.dumps(event("task.updated", task="A", notes="x" * 100_001)), 422, "longer than 100,000"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_past_a_limit_comes_a_clear_refusal_under_a_cap_on_memory_and_time(services, route, body, status, words):
    reply = services[0].http.request("POST" if route else "PUT", f"/v1/sites/plant{route}", content=body)

    assert (reply.status_code, words in reply.json()["detail"]) == (status, True), reply.text[:300]


def test_work_that_would_end_beyond_the_horizon_is_unplanned_and_the_rest_is_planned(services):
    minute_a_week = [{"days": ["mon"], "from": "08:00", "to": "08:01"}]
    technicians = [
        {"id": "T1", "skills": {"slow": {"pace": 1000}}, "shifts": minute_a_week},
        {"id": "T2", "skills": ["usual"]},
    ]
    tasks = [{"id": "endless", "skill": "slow", "duration": "1800d"}, {"id": "A", "skill": "usual", "duration": 5}]
    far = {"id": "far", "skill": "usual", "duration": 5, "release": f"{NOW.year + 90}-01-01 00:00"}

    plant = services[0].site("far", {"technicians": technicians, "tasks": [*tasks, far]})

    plant.wait_until_planned("A", "far")
    assert [each["task"] for each in plant.get("schedule")["unplanned"]] == ["endless"]


def test_generated_requests_get_no_500(services, tmp_path):
    intake, planner = services
    (tmp_path / "schemathesis.toml").write_text('[parameters]\n"path.site" = "plant"\n')
    options = ["--checks", "not_a_server_error", "--seed", "1", "--max-examples", "12", "--phases", "examples,fuzzing"]
    # The one answers for ever, and the other rightly says 503 while a service is missing.
    options += [
        "--exclude-path-regex",
        "/updates$|/readyz",
        "--generation-database",
        "none",
        "--suppress-health-check",
        "all",
    ]
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{intake.url}/openapi.json", *options]

    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    assert done.returncode == 0, done.stdout[-5000:]
    assert "Traceback" not in intake.log() + planner.log()
