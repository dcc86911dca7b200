"""What a site file says of other systems: formulas, rules and channels."""

import json
from datetime import UTC, datetime

import pytest

from wrenchtime.domain.errors import InputError
from wrenchtime.domain.formulas import Message, fill, holds
from wrenchtime.domain.sitefile import doubts_about, read_site

ORDER = Message({"order": {"id": 7, "hours": 1.5, "tags": ["hot"], "odata.id": "x", "due": False}}, "plant/p3/alarm")
ALARM = {"type": "breakdown.reported", "data": {"asset": "{asset}"}}


def site_with(**sections):
    return read_site(sections, now=datetime.now(UTC))


def refusal(**sections):
    with pytest.raises(InputError) as refused:
        site_with(**sections)
    return str(refused.value)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("{order.id}", 7),
        ("WO-{order.id}", "WO-7"),
        (["{order.hours}h", "{order.most}h", 240], ["1.5h", 240]),
        ("{order.tags.0}", "hot"),
        ("{order.tags.1}", None),
        ("{order.id.deeper}", None),
        ("{order.odata.id}", "x"),
        ("{order.due}Z", None),
        ("{$topic.1} on {$topic}", "p3 on plant/p3/alarm"),
        ({"from": "order.id", "values": {"7": 10}}, 10),
        ({"from": "order.priority", "values": {"7": 10}, "else": 1}, 1),
        ({"start": "{order.start}"}, None),
    ],
)
def test_a_formula_picks_from_the_message_and_is_nothing_if_that_lacks_a_part(formula, value):
    assert fill(formula, ORDER) == value


@pytest.mark.parametrize(
    ("condition", "fitting", "other"),
    [(3, "3", 4), ("true", True, 1), (["a", "b"], "b", "c"), ({"above": 80}, "80.5", 80), ({"below": 2}, 1, "low")],
)
def test_a_condition_takes_numbers_and_their_text_alike(condition, fitting, other):
    assert (holds(condition, fitting), holds(condition, other)) == (True, False)


def test_a_message_with_a_time_is_the_same_each_time_and_one_without_is_news():
    (source,) = site_with(sources=[{"id": "s", "time": "{at}", "rules": [ALARM]}]).sources

    def twice(body):
        return [source.events_in(Message(body), arrival)[0] for arrival in "12"]

    first, again = twice({"asset": "a", "at": 1_800_000_000_500})
    assert (first, first["time"]) == (again, "2027-01-15T08:00:00.500000+00:00")
    assert len({each["id"] for each in twice({"asset": "a"})}) == 2


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ({"topic": "plant/#/alarm"}, 'topic "plant/#/alarm" is not a topic filter'),
        ({"rules": [ALARM | {"type": "breakdown"}]}, 'did you mean "breakdown.reported"'),
        ({"rules": [ALARM | {"data": {"aset": "x"}}]}, 'rules[0]: data names the unknown field "aset"; did you mean'),
        ({"rules": [ALARM | {"data": {"asset": "{a"}}]}, 'data.asset "{a" has a stray brace'),
        ({"rules": [ALARM | {"data": {"asset": {"a": None}}}]}, "put quotes around"),
        ({"rules": [ALARM | {"data": {"weight": {"from": "a"}}}]}, "is not a look-up"),
        ({"rules": [ALARM | {"when": {"a": {"over": 1}}}]}, "when.a must be a value"),
    ],
)
def test_a_slip_in_a_source_shows_when_it_is_filed(source, words):
    message = refusal(sources=[{"id": "s"} | source])

    assert message.startswith("sources[0] (s): ")
    assert words in message


@pytest.mark.parametrize(
    "url",
    [
        *(f"{scheme}://" for scheme in ("dbus", "kde", "gnome", "glib", "macosx", "windows", "syslog", "blink1")),
        *(f"{scheme}://localhost/hush" for scheme in ("cups", "rsyslog", "file", "htp", "vapid", "fcm", "xmpp")),
        "mailto://localhost?from=a@example.com&PGPpub=hush.asc",
        "slack://T1/B2/hush?template=blocks.json",
        "workflows://localhost/abc/hush?template=card.json",
        "twilio://hush",
        "hush",
    ],
)
def test_a_channel_that_is_incomplete_or_would_use_the_centers_own_machine_is_refused_without_being_quoted(url):
    message = refusal(channels=[{"id": "c", "url": url}])

    assert message.startswith("channels[0] (c): url ")
    assert "hush" not in message


@pytest.mark.parametrize(
    "url",
    [
        "mailtos://user:hush@localhost?from=a@example.com&to=b@example.com",
        "slack://T1/B2/hush/#maintenance",
        "workflows://localhost/abc/hush",
        "ntfys://localhost/hush",
        "twilio://AC0123456789abcdef0123456789abcdef:hush@+15555550100/+15555550101",
    ],
)
def test_an_apprise_url_is_a_secret_that_survives_being_filed_back(url):
    (channel,) = site_with(channels=[{"id": "c", "url": url}]).channels
    exported = site_with(channels=[channel.without_secrets()])

    assert "hush" not in json.dumps(channel.without_secrets()) + repr(channel)
    assert exported.channels[0].with_secrets_of(channel).url == url
    assert "hidden url" in doubts_about(exported)[0]
