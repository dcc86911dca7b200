"""CloudEvents in all three modes, with the official SDK as the client."""

import sys
from datetime import UTC, datetime

import pytest
from cloudevents.core.bindings.http import to_binary_event, to_structured_event
from cloudevents.core.v1.event import CloudEvent

from tests.integrations.examples import run

ODD_ID = 'Nr. "7" 100% Ünï'


def odd_breakdown(**more):
    attributes = {"id": ODD_ID, "source": "/cmms", "type": "breakdown.reported", "datacontenttype": "application/json"}
    extras = {"time": datetime(2026, 3, 2, 13, 30, tzinfo=UTC), "traceparent": "00-abc", "subject": "press-3"}
    return CloudEvent(attributes | extras | more, {"task": "WO-1", "asset": "press-3"})


def post(site, message):
    return site.http.post(f"{site.path}/events", headers=message.headers, content=message.body)


def test_the_example_sends_in_each_mode_and_a_repeat_in_another_mode_is_a_duplicate(center, plant):
    receipts = run([sys.executable], "send_events.py", center.url + plant.path).splitlines()

    assert receipts[-1] == "{'accepted': 1, 'duplicates': 1}"
    assert plant.wait_until_planned("WO-1", "WO-2", "WO-3")


@pytest.mark.parametrize(
    ("first", "again"), [(to_binary_event, to_structured_event), (to_structured_event, to_binary_event)]
)
def test_an_event_means_the_same_in_either_mode(plant, first, again):
    receipts = [post(plant, encode(odd_breakdown())).json() for encode in (first, again)]

    assert [each["accepted"] for each in receipts] == [1, 0]
    assert plant.get("tasks/WO-1")["reported"] == "2026-03-02T14:30:00+01:00"


def test_a_fault_in_a_header_is_named(plant):
    reply = post(plant, to_binary_event(odd_breakdown(type="breakdown.report")))

    assert reply.status_code == 422
    assert 'did you mean "breakdown.reported"' in reply.json()["detail"]


def test_an_empty_batch_is_valid(plant):
    headers = {"content-type": "application/cloudevents-batch+json; charset=utf-8"}

    assert plant.http.post(f"{plant.path}/events", headers=headers, content="[]").json()["accepted"] == 0


def test_a_sender_that_asks_first_is_allowed_to_deliver(plant):
    reply = plant.http.options(f"{plant.path}/events", headers={"WebHook-Request-Origin": "events.example.com"})

    assert (reply.status_code, reply.headers["allow"]) == (200, "OPTIONS, POST")
    assert (reply.headers["webhook-allowed-origin"], reply.headers["webhook-allowed-rate"]) == (
        "events.example.com",
        "*",
    )


@pytest.mark.parametrize("name", ["subjectid", "dataref", "authid", "traceparent", "recordedtime", "sequence"])
def test_an_extension_that_resembles_an_attribute_is_allowed(plant, name):
    sent = {"id": "1", "source": "s", "type": "breakdown.reported", "data": {"asset": "press-3"}, name: "x"}

    assert plant.post(sent)["accepted"] == 1
