"""Faults that need processes of their own: frozen, killed, cut off, out of room, or on a clock that jumps."""

import resource
import signal
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from pathlib import Path

import psutil
import pytest
import redis

from tests.support import topologies
from tests.support.center import Process, event
from tests.support.programs import need
from tests.support.waiting import until
from wrenchtime.streams.keys import PARTITIONS, Partition

TEAM = {"technicians": [{"id": "T1"}, {"id": "T2"}]}


@pytest.fixture
def services(tmp_path, compiled):
    """Starts services by name on one Redis, each with `wrenchtime serve`."""
    with topologies.plain(tmp_path) as (url, _), ExitStack() as stack:

        def start(*names, flags=(), **variables):
            started = [Process(tmp_path, "serve", name, "--redis", url, *flags, **variables) for name in names]
            for process in started:
                stack.push(process.start())
            return [process.wait_until_ready() for process in started]

        start.redis = stack.enter_context(redis.from_url(url, protocol=2))
        yield start


def times_reported(site, task):
    return [line["type"] for line in site.get(f"tasks/{task}")["history"]].count("breakdown.reported")


def test_a_planner_frozen_past_its_lease_wakes_up_and_its_commit_is_refused(services):
    (intake,) = services("intake")
    backlog = [{"id": f"W{number}", "duration": 10 + number % 50, "due": number} for number in range(150)]
    plant = intake.site("plant", TEAM | {"tasks": backlog})
    plant.report("breakdown.reported", task="X", duration=30)
    (frozen,) = services("planner", flags=["--search-seconds", "8"])
    frozen.process.send_signal(signal.SIGSTOP)

    (other,) = services("planner")
    plant.wait_until_planned("X")
    assert other.metric("leases") == 16
    frozen.process.send_signal(signal.SIGCONT)
    until(lambda: frozen.metric("leases") == other.metric("leases") == 8)

    assert times_reported(plant, "X") == 1
    assert [line["type"] for line in plant.get("history")["history"]].count("site.filed") == 1
    assert frozen.metric("planner_events_total") == 0

    assert frozen.stop(signal.SIGTERM) == 0
    holders = {services.redis.get(partition.lease("planner")) for partition in PARTITIONS}
    assert not any(holder and f":{frozen.port}/".encode() in holder for holder in holders)
    until(lambda: other.metric("leases") == 16)


def test_with_no_evaluator_a_breakdown_gets_its_technician_and_a_job_whose_evaluator_died_is_taken_over(services):
    intake, planner = services("intake", "planner")
    plant = intake.site("plant", TEAM)
    plant.report("breakdown.reported", task="X", duration=30)
    plant.wait_until_planned("X")
    assert not plant.get("schedule")["evaluated"]
    assert (planner.metric("unevaluated_rounds_total") > 0, intake.metric("members", role="evaluator")) == (True, 0)
    assert "has no append-only file" in intake.log()

    (doomed,) = services("evaluator")
    until(
        lambda: (
            plant.report("task.updated", task="X", weight=datetime.now(UTC).microsecond)
            and doomed.metric("evaluations_total")
        )
    )
    until(lambda: intake.metric("queue_entries", queue="candidates") == planner.metric("planning_sites") == 0)
    doomed.process.send_signal(signal.SIGSTOP)
    plant.report("breakdown.reported", task="Y", duration=30)
    until(lambda: intake.metric("queue_entries", queue="candidates") == 1)
    doomed.kill()

    (heir,) = services("evaluator")
    until(
        lambda: (
            heir.metric("evaluations_total", result="done") and not intake.metric("queue_entries", queue="candidates")
        )
    )
    assert plant.wait_until_planned("Y")["Y"]["technicians"]


def test_a_full_memory_refuses_new_events_and_loses_none_and_flushed_scripts_and_groups_come_back(services, receiver):
    intake, *_ = services("intake", "planner", "evaluator", "notifier")
    plant, refused = (
        intake.site("plant", TEAM | {"channels": [receiver.channel()]}),
        event("breakdown.reported", task="Y"),
    )
    plant.report("breakdown.reported", task="X", duration=30)

    services.redis.config_set("maxmemory", 1)
    reply = intake.http.post(f"{plant.path}/events", json=refused)
    assert (reply.status_code, reply.headers["retry-after"], intake.is_ready()) == (503, "1", False)
    receiver.wait_for("X")

    services.redis.config_set("maxmemory", 0)
    services.redis.script_flush()
    for queue, group in (("inbox", "planner"), ("candidates", "evaluator"), ("orders", "notifier")):
        assert services.redis.xgroup_destroy(Partition.of("plant").key(queue), group)
    assert plant.post(refused) == {"accepted": 1, "duplicates": 0}
    receiver.wait_for("Y")
    assert times_reported(plant, "X") == times_reported(plant, "Y") == 1


def test_a_wall_clock_that_jumps_loses_no_event_and_stalls_no_order(services, receiver, tmp_path):
    need("faketime")
    (offset := tmp_path / "offset").write_text("+0")
    faked = {
        "LD_PRELOAD": str(next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"))),
        "FAKETIME_TIMESTAMP_FILE": str(offset),
        "FAKETIME_NO_CACHE": "1",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
    }
    intake, *_ = services("intake", "planner", "evaluator", **faked)
    services("notifier")
    plant = intake.site("plant", TEAM | {"channels": [receiver.channel()]})

    for task, hours in (("X", 0), ("Y", 30), ("Z", -5)):
        (tmp_path / "next").write_text(f"{hours:+}h")
        (tmp_path / "next").replace(offset)
        plant.report("breakdown.reported", task=task, duration=5)
        start = datetime.fromisoformat(receiver.wait_for(task)["planned_start"])
        assert abs(start - datetime.now(UTC) - timedelta(hours=hours)) < timedelta(hours=1)
    assert plant.planned().keys() == {"X", "Y", "Z"}


def test_with_the_disk_full_intake_answers_503_and_recovers_by_itself_and_a_file_cut_short_opens(
    tmp_path, receiver, compiled
):
    with Process(tmp_path, "up", "--log-level", "error") as center:
        plant = center.site(
            "plant",
            TEAM | {"channels": [receiver.channel()], "tasks": [{"id": "pad", "duration": 1, "notes": "x" * 99_999}]},
        )
        plant.report("breakdown.reported", task="X", duration=30)
        receiver.wait_for("X")
        (journal,) = (tmp_path / "wrenchtime-data/appendonlydir").glob("*.incr.aof")

        # A server that `up` starts again inherits the limit, as it would find the disk still full.
        for process in (psutil.Process(center.process.pid), center.child("server")):
            process.rlimit(resource.RLIMIT_FSIZE, (journal.stat().st_size + 50, resource.RLIM_INFINITY))
        refused = event("breakdown.reported", task="Y", duration=30)
        reply = center.http.post(f"{plant.path}/events", json=refused)
        assert (reply.status_code, reply.headers["retry-after"]) == (503, "1")

        psutil.Process(center.process.pid).rlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        until(lambda: center.http.post(f"{plant.path}/events", json=refused).status_code == 202)
        receiver.wait_for("Y")

        center.kill()
        with journal.open("ab") as torn:
            torn.write(b"*1\r\n$5\r\nMULTI\r\n*4\r\n$4\r\nHSET\r\n$40\r\nwt:{p" + bytes(4096))
        center.start().wait_until_ready()
        assert plant.planned().keys() == {"pad", "X", "Y"}
        assert times_reported(plant, "Y") == 1
