"""`wrenchtime up --demo`, as somebody who has just cloned the project meets it."""

import re

import pytest

from tests.support.center import Process, SiteClient
from tests.support.waiting import until


@pytest.fixture(scope="module")
def demo(tmp_path_factory, compiled):
    with Process(tmp_path_factory.mktemp("demo"), "up", "--demo", "--workers", "1") as center:
        until(lambda: center.http.get("/v1/sites/demo/tasks/WO-101").is_success)
        yield center


def has_its_order(site, task):
    return any(line["type"] == "work_order.assigned" for line in site.get(f"tasks/{task}")["history"])


def test_it_opens_on_a_day_that_is_under_way(demo):
    site = SiteClient(demo.http, "demo")
    until(lambda: len(site.planned()) > 20)
    assert any(each["status"] == "started" for each in site.planned().values())
    assert any(each["worked"] for each in site.get("hours")["technicians"])
    assert {each["task"]: each["held"] for each in site.get("schedule")["unplanned"]} == {"WO-37": True, "WO-38": True}
    assert "event.refused" not in {line["type"] for line in site.get("history")["history"]}


def test_the_printed_breakdown_gets_its_order_with_no_click_even_if_a_proposal_must_wait(demo):
    site = SiteClient(demo.http, "demo").put({"policy": {"approval": "manual", "approval_timeout": "1d"}})
    printed = until(lambda: re.search(r"curl (\S+/events) -d '(.*)'", demo.log()))
    assert demo.http.post(printed[1], content=printed[2]).status_code == 202
    until(lambda: has_its_order(site, "filler-breakdown-1"))
