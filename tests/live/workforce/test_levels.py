"""Trainees, and levels that rise and fade, in a running site."""

import pytest

from tests.support.day import Day
from tests.support.rules import check_rules
from wrenchtime.ledger.export import site_file_of

TRAINER = {"id": "M", "skills": {"pumps": 3}}
JOB = {"id": "A", "skill": "pumps", "duration": 120}
TRAINING = {"training": True}


def pupil(level=1.5, **learning):
    return {"id": "P", "skills": {"pumps": level}, "learning": learning or {"gain": 0.3}}


def day_of(*technicians, **site):
    return Day("08:00", technicians=list(technicians), watch=check_rules, iterations=500, **site)


def level(day, name="P"):
    cell = next(row for row in day.skills.technicians if row.id == name).skills["pumps"]
    return cell.confirmed, round(cell.estimated, 2)


def trained():
    day = day_of(TRAINER, pupil(), tasks=[JOB], policy=TRAINING)
    day.report("task.started", task="A")
    day.at("10:00").report("task.completed", task="A")
    return day


def test_a_trainee_gets_the_order_too():
    day = day_of(TRAINER, pupil(), tasks=[JOB], policy=TRAINING)

    orders = [(each["technician"], each["role"], each["crew"], each["trainees"]) for each in day.sent("work_order")]
    assert orders == [("M", "crew", ["M"], ["P"]), ("P", "trainee", ["M"], ["P"])]
    assert site_file_of(day.state)["plan"] == [{"task": "A", "technicians": ["M"], "trainees": ["P"]}]


@pytest.mark.parametrize("started", [False, True])
@pytest.mark.parametrize("approval", ["auto", "manual"])
def test_work_goes_on_without_a_trainee_who_is_away(started, approval):
    day = day_of(TRAINER, pupil(), tasks=[JOB | {"due": 600}], policy=TRAINING | {"approval": approval})
    if day.proposal:
        day.approve()
    if started:
        day.report("task.started", task="A", technicians=["P"])
    day.news()

    day.report("technician.absent", technician="P")

    assert (day.slot("A"), day.status("A")) == ("M 08:00-10:00", "started" if started else "sent")
    assert [line for line in day.orders() if " A " in line] == ["withdrawn A P", "updated A M"]


def test_a_trainee_who_starts_other_work_is_credited_for_the_time_that_they_stayed():
    day = day_of(TRAINER, pupil(), tasks=[JOB, {"id": "B", "duration": 10, "release": 900}], policy=TRAINING)
    day.report("task.started", task="A")

    day.at("09:00").report("task.started", task="B", technicians=["P"])
    assert (day.status("A"), day.task("A").trainees) == ("started", ())
    day.at("10:00").report("task.completed", task="A")

    assert level(day) == (1.5, 1.8)


def test_a_start_may_say_that_the_trainee_is_not_there():
    day = day_of(TRAINER, pupil(), tasks=[JOB], policy=TRAINING)

    day.report("task.started", task="A", trainees=[])
    day.at("10:00").report("task.completed", task="A")

    assert level(day) == (1.5, 1.5)


def test_under_manual_approval_a_trainee_alone_makes_one_proposal():
    day = day_of(TRAINER, pupil(), tasks=[JOB | {"release": 700}], policy={"approval": "manual"})
    day.approve()

    day.file(policy=TRAINING | {"approval": "manual"})
    assert day.proposal.options[0].summary == "A has P as trainee"
    day.approve()
    day.report("task.updated", task="A", title="Seal")

    assert (day.at("08:30").proposal, day.task("A").trainees) == (None, ("P",))


def test_a_level_that_is_reached_is_only_suggested_until_a_manager_confirms_it():
    day = trained()
    day.report("technician.absent", technician="M")
    day.report("task.requested", task="B", skill="pumps", duration=30)

    (suggestion,), (message,) = day.skills.suggestions, day.sent("level")
    assert (level(day), suggestion.level, message["suggestion"]) == ((1.5, 2.1), 2, suggestion.id)
    assert day.task("B").unplanned
    assert [each.text for each in day.skills.warnings] == ["only M can do pumps work alone"]

    assert day.decide_on(suggestion.id, confirms=True).verdict == "ok"
    assert (day.crew("B"), level(day), day.skills.suggestions, day.skills.warnings) == ("P", (2, 2.1), (), ())
    assert [day.decide_on(name, confirms=True).verdict for name in (suggestion.id, "9")] == ["refused", "unknown"]


def test_a_dismissed_level_is_not_suggested_again_and_can_still_be_confirmed():
    day = trained()
    day.decide_on("1", confirms=False)

    day.report("task.requested", task="B", skill="pumps", duration=30)
    day.report("task.completed", task="B")

    assert (level(day), day.skills.suggestions, len(day.sent("level"))) == ((1.5, 2.25), (), 1)
    assert day.decide_on(day.skills.dismissed[0].id, confirms=True).body["level"] == 2


def test_a_confirmed_level_survives_the_same_file_and_gives_way_to_another_level():
    day = trained()
    day.decide_on("1", confirms=True)

    assert level(day.file(technicians=[TRAINER, pupil()])) == (2, 2.1)
    assert level(day.file(**site_file_of(day.state))) == (2, 2.1)
    assert level(day.file(technicians=[TRAINER, pupil(1)])) == (1, 1)


def test_a_level_fades_on_a_quiet_site_and_nobody_is_disqualified_silently():
    day = day_of(pupil(2, loss=0.01))

    assert day.at("17:59").sent("level") == []
    assert [each["level"] for each in day.at("18:01").sent("level")] == [1]
    day.report("task.requested", task="B", skill="pumps", duration=30)
    assert day.crew("B") == "P"

    day.decide_on("1", confirms=True)
    assert day.task("B").unplanned
    assert day.orders()[-1] == "withdrawn B P"


def test_practice_makes_a_suggested_loss_lapse_and_nobody_fades_while_at_work():
    day = day_of(pupil(2, loss=0.1, gain=0.1), tasks=[JOB | {"duration": 300}]).at("09:30")
    assert len(day.skills.suggestions) == 1

    day.report("task.started", task="A")
    day.at("14:30").report("task.completed", task="A")

    assert (level(day), day.skills.suggestions, len(day.sent("level"))) == ((2, 2.35), (), 1)


def test_the_top_level_stays_suggested_though_it_begins_to_fade_at_once():
    day = day_of(pupil(2.9, loss=0.01, gain=0.5), tasks=[JOB])
    day.report("task.completed", task="A")

    assert [each.level for each in day.at("12:00").skills.suggestions] == [3]


def test_practice_that_was_only_assumed_is_taken_back_with_the_work():
    day = day_of(pupil(2), tasks=[JOB], policy={"progress": "assumed"}).at("10:30")
    assert level(day) == (2, 2.6)

    day.report("technician.absent", technician="P", **{"from": day.text("07:00")})

    assert level(day) == (2, 2)


def test_a_member_practises_only_the_needs_for_which_they_are_qualified():
    both = {"id": "P", "skills": {"pumps": 2, "valves": 1}, "learning": {"gain": 0.1}}
    day = day_of(
        both, {"id": "V", "skills": ["valves"]}, tasks=[{"id": "A", "needs": ["pumps", "valves"], "duration": 60}]
    )

    day.report("task.completed", task="A")

    assert {name: cell.estimated for name, cell in day.skills.technicians[0].skills.items()} == {
        "pumps": 2.1,
        "valves": 1,
    }
