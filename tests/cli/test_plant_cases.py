"""Each small site in tests/data/plant, through `wrenchtime plan` and back through `score`."""

import json
from pathlib import Path

import pytest

from wrenchtime.cli.main import main
from wrenchtime.domain.documents import parse_document

pytestmark = pytest.mark.usefixtures("compiled")

CASES = Path(__file__).parents[1] / "data" / "plant"


@pytest.fixture
def plan(capsys, tmp_path):
    def run(*arguments):
        assert main([*map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)["options"][0]

    def planned(case):
        """The recommended option, which must also come back the same when it is given as the site's plan."""
        option = run("plan", CASES / f"{case}.yaml", "--iterations", 5000)
        again = tmp_path / "again.json"
        again.write_text(json.dumps(parse_document((CASES / f"{case}.yaml").read_text()) | {"plan": option}))
        scored = run("score", again)
        assert (slots(scored), scored["scores"]["cost"]) == (slots(option), option["scores"]["cost"])
        return option

    return planned


def slot(each):
    return f"{' '.join(each['technicians'])} {each['planned_start'][5:16]} {each['planned_finish'][5:16]}"


def slots(option):
    return {each["task"]: slot(each) for each in option["assignments"]}


def held(option):
    return {each["task"]: each["reason"] for each in option["unplanned"] if each["held"]}


@pytest.mark.parametrize(
    ("case", "expected", "scores"),
    [
        ("rota", {"A": "T1 03-05T06:00 03-08T00:00"}, {}),
        ("stay-on", {"A": "T1 03-01T06:00 03-01T14:30"}, {"overtime": 30}),
        ("certificate", {"A": "T2 03-04T00:00 03-04T02:00"}, {}),
        ("whole-days", {"A": "T1 03-02T06:00 03-02T07:00"}, {"late_tasks": 0}),
        ("one-stop", {"isolate": "E1 03-04T07:30 03-04T08:00"}, {"downtime": 180, "cost": 900}),
        ("on-call", {"heavy": "T1 03-01T22:45 03-01T23:45", "routine": "T1 03-02T06:00 03-02T07:00"}, {"cost": 1500}),
        ("parts", {"A": "T1 03-01T06:00 03-01T07:00", "B": "T1 03-03T09:00 03-03T10:00"}, {}),
        ("access", {"service": "T1 03-03T10:00 03-03T12:00"}, {}),
        ("shared-stop", {}, {"downtime": 120, "cost": 1200}),
        ("working-due", {"A": "T1 03-08T06:00 03-08T07:00"}, {"late_tasks": 0}),
    ],
)
def test_times_and_scores(plan, case, expected, scores):
    option = plan(case)

    assert slots(option).items() >= expected.items()
    assert {name: option["scores"][name] for name in scores} == pytest.approx(scores)


def test_held_work_and_what_comes_after_it_is_listed_as_held(plan):
    option = plan("hold")

    assert (list(slots(option)), held(option)) == (["C"], {"A": "held: parts", "B": "comes after A, which is held"})
    assert held(plan("parts")) == {"C": "held for parts: no stock or delivery covers seal"}


def test_one_technician_does_both_of_two_tasks_with_the_same_crew(plan):
    first, second = slots(plan("same-crew")).values()

    assert (first[:2], second[-5:]) == (second[:2], "10:00")


def test_a_breakdown_and_an_inspection_do_not_wait_for_the_access_window(plan):
    found = slots(plan("access"))

    assert max(found["repair"][-11:], found["inspect"][-11:]) == "03-01T07:30"


def test_the_next_shift_takes_a_long_job_over(plan):
    (assignment,) = plan("handover")["assignments"]

    assert list(map(slot, assignment["legs"])) == ["T1 03-01T06:00 03-01T14:00", "T2 03-01T14:00 03-01T20:15"]


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("handover", ["hands over to T2", "takes over from T1"]),
        ("on-call", ["called in"]),
        ("parts", ["after the delivery of seal", "Held"]),
        ("one-stop", ["part of W", "downtime", "3.0 h"]),
    ],
)
def test_the_tables_say_what_the_rules_did(capsys, monkeypatch, case, words):
    monkeypatch.setenv("COLUMNS", "200")

    assert main(["plan", str(CASES / f"{case}.yaml"), "--iterations", "5000"]) == 0

    shown = capsys.readouterr().out
    assert [each for each in words if each not in shown] == []
