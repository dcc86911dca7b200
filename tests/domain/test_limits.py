import json
from datetime import UTC, datetime

import pytest

from wrenchtime.domain import InputError, read_site
from wrenchtime.domain.events import read_events
from wrenchtime.domain.technicians import Technician

NOW = datetime(2027, 3, 1, tzinfo=UTC)
SHIFT = {"from": "06:00", "to": "14:00"}


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"technicians": [{"id": "T1", "shifts": [SHIFT] * 1001}]}, "technicians[0] (T1): shifts has more than 1,000"),
        ({"assets": [{"id": "A", "access": ["unread"] * 1001}]}, "assets[0] (A): access has more than 1,000 entries"),
        ({"assets": [None] * 200_001}, "assets has more than 200,000 entries"),
        ({"travel": [{"from": f"a{n}", "to": f"b{n}", "minutes": 1} for n in range(2501)]}, "travel has 5,002 places"),
    ],
)
def test_past_a_limit_a_site_is_refused_by_name_and_for_that_alone(document, message):
    with pytest.raises(InputError) as caught:
        read_site(document, now=NOW)

    assert [str(fault)[: len(message)] for fault in caught.value.faults] == [message]


def test_an_event_has_the_same_limits():
    data = {"task": "X", "after": [f"W{number}" for number in range(10_001)]}

    with pytest.raises(InputError, match=r"data\.after has more than 10,000 entries"):
        read_events({"id": 1, "source": "s", "type": "task.updated", "data": data}, read_site({}, now=NOW), NOW)


def test_what_was_stored_before_a_limit_still_opens():
    stored = json.dumps({"id": "..", "shifts": [SHIFT] * 1001})

    assert len(Technician.model_validate_json(stored).shifts) == 1001
