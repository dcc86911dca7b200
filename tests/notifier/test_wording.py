from tests.notifier.notices import notice
from wrenchtime.notifier.wording import message_of


def test_an_order_says_what_when_where_and_with_whom():
    links = [{"url": "https://example.com/manual"}, "javascript:alert(1)"]

    assert message_of(notice(kind="work_order.assigned", crew=["T1", "T2"], notes="Isolate it", links=links)) == (
        "New for T1: WO-7 Replace the seal",
        "Mon 2 Mar 14:30 to 16:00\npress-3\nWith T2\nIsolate it\nhttps://example.com/manual",
    )


def test_a_change_begins_with_its_reason_and_names_the_day_of_a_later_finish():
    changed = notice("work_order.updated", reason="its times changed", planned_finish="2026-03-03T07:00:00+01:00")

    assert message_of(changed).body.startswith("Its times changed.\nMon 2 Mar 14:30 to Tue 3 Mar 07:00\n")


def test_long_text_is_cut_and_a_title_is_one_line():
    title, body = message_of(notice(title="a\u2028b\x1b[2J" * 500, notes="word\r\n" * 5000))

    assert (len(title) <= 100, title.isprintable(), len(body) < 500) == (True, True, True)


def test_a_risk_gives_its_reason_and_the_due_date():
    risk = notice("task.at_risk", None, reason="it will end 25 min late", due="2026-03-02T15:35:00+01:00")

    assert message_of(risk) == (
        "At risk at north: WO-7 Replace the seal",
        "It will end 25 min late.\npress-3\nDue Mon 2 Mar 15:35",
    )


def test_an_order_tells_a_trainee_their_role_the_way_and_the_mode():
    more = {"role": "trainee", "trainees": ["T1"], "location": "north", "travel": 25, "mode": 1, "mode_name": "hoist"}

    assert message_of(notice(crew=["T2"], **more)).body.splitlines()[1:] == [
        "press-3, north",
        "Allow 25 min to get there",
        "Mode: hoist",
        "As trainee, with T2",
    ]


def test_time_off_gives_its_times_or_the_reason():
    granted = notice("time_off.granted", id="school", choice=1, reason=None)
    unplaced = notice("time_off.unplaced", id="summer", reason="it is too long", planned_start=None)

    assert message_of(granted) == ("Time off granted to T1: school", "Mon 2 Mar 14:30 to 16:00\nYour choice number 2")
    assert message_of(unplaced) == ("No room at north for the leave of T1: summer", "It is too long.")


def test_a_suggested_level_asks_for_a_decision():
    suggested = notice("level.suggested", level=2, skill="pumps", suggestion="4", summary="T1 has reached level 2")

    assert message_of(suggested).title == "Confirm level 2 in pumps for T1 at north?"
