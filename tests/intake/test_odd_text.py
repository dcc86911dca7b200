"""Ids and texts that are legal, or nearly, and that each once broke something."""

import json
import logging
from urllib.parse import quote

import pytest

from tests.support.center import event
from wrenchtime.runtime import logs

TEAM = {"technicians": [{"id": "T1"}]}
ODD_IDS = ["two\nlines", "ends\n", "\r\x00\t", " a/../b/ ", "x/pin", "%2F?#", "\u202egpj.exe", "{p1}*"]


def test_an_id_that_is_accepted_works_in_every_address(new_site):
    site = new_site({"technicians": [{"id": name} for name in ODD_IDS], "assets": [{"id": name} for name in ODD_IDS]})
    site.post([event("breakdown.reported", task=name, asset=name, duration=5) | {"id": name} for name in ODD_IDS])
    site.wait_until_planned(*ODD_IDS)

    for name in ODD_IDS:
        part = quote(name, safe="")
        assert {site.get(f"{route}/{part}")["id"] for route in ("tasks", "events", "assets")} == {name}
        assert site.get(f"technicians/{part}/orders")["technician"] == name
        assert site.http.get(f"{site.path}/technicians/{part}/calendar.ics").is_success
        assert site.http.put(f"{site.path}/tasks/{part}/pin", json={"technicians": [name]}).is_success
    for table in ("schedule.csv", "schedule.xlsx"):
        assert site.http.get(f"{site.path}/{table}").is_success


@pytest.mark.parametrize(
    "data",
    [
        {"task": ".."},
        {"links": ["\ud800"]},
        {"links": [{"deep": [{"\udfff": 1}]}]},
        {"links": [{"url": "x" * 100_001}]},
        {"links": [10**30]},
        {"equipment": {"\ud800": 1}},
        {"modes": [{"name": "\ud800"}]},
        {"\ud800": 1},
    ],
    ids=lambda data: ascii(data)[:30],
)
def test_what_could_not_be_stored_or_addressed_is_refused_wherever_it_lies(new_site, data):
    site, sent = new_site(TEAM), event("breakdown.reported", **{"task": "X"} | data)
    rule = {"type": "breakdown.reported", "data": data, "when": {"a": "\ud800"}}

    assert site.http.post(f"{site.path}/events", content=json.dumps(sent)).status_code == 422
    assert site.http.put(site.path, content=json.dumps({"sources": [{"id": "s", "rules": [rule]}]})).status_code == 422


@pytest.mark.parametrize("style", [logs._TextLines, logs._JsonLines])
def test_no_control_of_direction_reaches_a_log_raw(style):
    text = "WO\u202e7\u2067\u200f\x1b"
    fault = (ValueError, ValueError(text), None)
    record = logging.makeLogRecord(
        {"msg": text, "site": text, "events": [text], "exc_info": fault, "levelname": "INFO"}
    )

    line = style("intake").format(record)

    assert (line.isascii(), "\x1b" in line, line.count("\\u202e")) == (True, False, 4)
