"""What those who read chat, SMS or e-mail are sent, and when."""

from tests.support.day import DAY_SHIFT, Day
from wrenchtime.notifier.wording import message_of

CHANNELS = [
    {"id": "chat", "url": "json://localhost/team"},
    {"id": "boss", "url": "json://localhost/boss", "managers": True},
    {"id": "cmms", "url": "http://localhost/hook"},
]


def day_at(time, tasks=(), **policy):
    team = [{"id": "T1", "shifts": DAY_SHIFT}]
    return Day(time, technicians=team, tasks=list(tasks), channels=CHANNELS, policy={"notice": "1d"} | policy)


def read(day, channel="chat"):
    (wanted,) = (each for each in day.state.site.channels if each.id == channel)
    return [each for each in day.notices if each.goes_to(wanted)]


def titles(day, channel="chat"):
    return [message_of(each).title for each in read(day, channel)]


def test_a_round_makes_one_digest_for_a_person_and_every_message_for_a_webhook():
    day = day_at("08:00", [{"id": "A", "duration": 60, "due": 541}, {"id": "B", "duration": 60}])

    day.post(day.event("task.cancelled", task="B"), day.event("breakdown.reported", task="X", duration=30, weight=9))
    day.settle()

    assert titles(day) == ["T1: 2 new", "T1: 1 new, 1 changed, 1 withdrawn"]
    assert message_of(read(day)[1]).body.startswith("New for T1: X\nMon 2 Mar 08:00 to 08:30\nbreakdown")
    assert [each.type.partition(".")[2] for each in read(day, "cmms")[2:]] == ["withdrawn", "assigned", "updated"]


def test_off_shift_it_waits_and_then_gives_only_the_last_word():
    day = day_at("02:00", [{"id": "A", "duration": 60}, {"id": "B", "duration": 60}])
    day.report("task.cancelled", task="B")
    day.report("task.updated", task="A", title="Grease the bearing")

    assert (titles(day.at("07:59")), read(day, "cmms")[-1].data["title"]) == ([], "Grease the bearing")
    assert titles(day.at("08:00")) == ["New for T1: A Grease the bearing"]


def test_quiet_hours_can_be_turned_off():
    assert titles(day_at("02:00", [{"id": "A", "duration": 60}], quiet_hours=False)) == ["New for T1: A"]


def test_somebody_at_work_outside_their_shift_is_told_at_once():
    day = day_at("02:00", [{"id": "A", "duration": 60}])

    day.report("task.started", task="A")

    assert titles(day) == ["New for T1: A"]


def test_managers_get_one_digest_of_a_round_at_any_hour():
    day = day_at("02:00", [{"id": name, "duration": 60, "due": 200} for name in "ABC"])

    assert titles(day, "boss") == ["plant: 3 at risk"]
