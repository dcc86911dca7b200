"""The main job on outside servers."""

import pytest

from tests.support import topologies
from tests.support.center import Process, event, wrenchtime
from tests.support.main_job import breakdown_to_order_and_back_from_a_kill
from tests.support.waiting import until


@pytest.mark.parametrize("topology", [topologies.with_password_and_tls, topologies.cluster])
def test_the_main_job_is_done_on(topology, tmp_path, receiver, compiled):
    with topology(tmp_path) as (url, _), Process(tmp_path, "up", WRENCHTIME_REDIS=url) as center:
        breakdown_to_order_and_back_from_a_kill(center, receiver)
        for number in range(12):
            center.site(f"s{number}", {"technicians": [{"id": "T1"}], "tasks": [{"id": "A", "duration": 5}]})
        until(lambda: center.metric("open_tasks") == 12 + 28)

        assert "Wrote 13 sites" in wrenchtime("backup", tmp_path / "backup", "--redis", url).stdout
        assert "WARNING the server has" not in center.log()
        assert "p4ss" not in center.log()


def test_the_main_job_is_done_through_a_sentinel_failover(tmp_path, receiver, compiled):
    with (
        topologies.behind_a_sentinel(tmp_path) as (url, (master, *_)),
        Process(tmp_path, "up", "--redis", url) as center,
    ):
        early = center.site("early", {"technicians": [{"id": "T1"}], "channels": [receiver.channel()]})
        before = early.report("breakdown.reported", task="before", duration=5)
        receiver.wait_for("before")

        master.kill()
        after = event("breakdown.reported", task="after", duration=5)
        until(lambda: center.http.post(f"{early.path}/events", json=after).status_code == 202)

        receiver.wait_for("after")
        assert early.post(before) == {"accepted": 0, "duplicates": 1}
        breakdown_to_order_and_back_from_a_kill(center.wait_until_ready(), receiver)
