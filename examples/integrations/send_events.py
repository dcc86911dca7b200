"""python send_events.py http://127.0.0.1:8400/v1/sites/plant"""

import sys

import httpx
from cloudevents.core.bindings.http import to_binary_event, to_structured_event
from cloudevents.core.v1.event import CloudEvent


def breakdown(number):
    attributes = {"id": str(number), "source": "/cmms", "type": "breakdown.reported"}
    data = {"task": f"WO-{number}", "asset": "press-3"}
    return CloudEvent(attributes | {"datacontenttype": "application/json"}, data)


def post(headers, body):
    print(httpx.post(f"{sys.argv[1]}/events", headers=headers, content=body).raise_for_status().json())


for message in (to_structured_event(breakdown(1)), to_binary_event(breakdown(2))):
    post(message.headers, message.body)

batch = b",".join(to_structured_event(breakdown(number)).body for number in (2, 3))
post({"content-type": "application/cloudevents-batch+json"}, b"[" + batch + b"]")
