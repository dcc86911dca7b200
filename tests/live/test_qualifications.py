"""Managers hear of certificates that run out, and of work that is started without the skill for it."""

import pytest

from tests.support.day import Day

TEAM = [{"id": "T1", "skills": ["welding"]}, {"id": "T2"}, {"id": "T3", "skills": {"welding": {"until": "2026-03-01"}}}]
WELD = {"id": "A", "skill": "welding", "duration": 60}


def test_managers_hear_once_and_30_days_before_a_certificate_runs_out():
    day = Day("08:00", technicians=[{"id": "T1", "skills": {"welding": {"until": "2026-04-02"}}}])

    assert day.at("1d 23:59").sent("certificate") == []
    assert [each["summary"] for each in day.at("9d 00:00").sent("certificate")] == [
        "the certificate of T1 in welding runs out on 2026-04-02"
    ]


@pytest.mark.parametrize(
    ("name", "fault"),
    [("T2", "who does not have welding at level 2"), ("T3", "whose certificate in welding has lapsed")],
)
def test_an_unqualified_start_is_believed_and_managers_are_told(name, fault):
    day = Day("08:00", technicians=TEAM, tasks=[WELD])

    day.report("task.started", task="A", technicians=[name])

    assert (day.status("A"), day.crew("A"), day.task("A").risks) == ("started", name, ("unqualified",))
    assert [each["reason"] for each in day.sent("task.at_risk")] == [f"it was started by {name}, {fault}"]


def test_also_if_its_end_is_reported_in_the_same_breath():
    day = Day("08:00", technicians=TEAM, tasks=[WELD])

    day.post(day.event("task.started", task="A", technicians=["T2"]), day.event("task.completed", task="A"))

    assert [each["risks"] for each in day.sent("task.at_risk")] == [["unqualified"]]
