"""What the tables of `plan` and `score` show of the workforce fields."""

import json

import pytest

pytestmark = pytest.mark.usefixtures("compiled")

DAYS = [{"from": "08:00", "to": "16:00"}]
WORKSHOP = {
    "origin": "2026-03-02 08:00",
    "policy": {"training": True, "goals": {"makespan": {"target": "1h", "limit": "5d"}}},
    "travel": [{"from": "shop", "to": "yard", "minutes": 20}],
    "assets": [{"id": "points", "location": "yard", "access": [{"from": "22:00", "to": "23:00"}], "wait": 10}],
    "projects": [{"id": "P", "title": "The overhaul", "due": 60}],
    "technicians": [
        {"id": "T1", "skills": {"welding": 3}, "base": "shop", "hourly_cost": 60, "shifts": DAYS},
        {
            "id": "T2",
            "skills": {"welding": 1.5},
            "learning": {"gain": 0.5},
            "shifts": DAYS,
            "leave": [{"id": "too-long", "duration": "10h", "from": 0, "to": 600}],
            "wishes": [{"id": "dentist", "choices": [{"from": 1500, "to": 1560}]}],
        },
    ],
    "tasks": [
        {
            "id": "A",
            "skill": "welding",
            "asset": "points",
            "project": "P",
            "modes": [{"name": "by hand", "duration": 120}],
        },
        {"id": "B", "duration": 30},
    ],
    "plan": [
        {"task": "A", "technicians": ["T1"], "trainees": ["T2"], "mode": 0},
        {"task": "B", "technicians": ["T1"], "held_start": 300},
    ],
    "time_off": [{"technician": "T2", "id": "dentist", "start": 1500}],
}
FURTHER = ("labour cost", "training", "time off", "desirability", "Projects", "Time off", "Levels at the end")


def shown(run, folder, document, *arguments):
    (file := folder / "site.json").write_text(json.dumps(document))
    return " ".join(run(arguments[0], file, *arguments[1:])[1].split())


@pytest.mark.parametrize(
    "words",
    [
        *FURTHER,
        "by hand; trains T2; first travels 20 min to yard; first waits 10 min for access",
        "by hand; as a trainee of T1",
        "held until Mon 2 Mar 13:00",
        "P The overhaul Mon 2 Mar 08:30 Mon 2 Mar 10:30",
        "T2 wish dentist Tue 3 Mar 09:00 Tue 3 Mar 10:00 granted, choice 1 of 1",
        "T2 leave too-long not granted: ",
        "T2 welding 1.50 2.50 can now work alone",
    ],
)
def test_a_site_is_shown_what_it_uses(run, tmp_path, words):
    assert words in shown(run, tmp_path, WORKSHOP, "score")


def test_a_site_is_shown_nothing_that_it_does_not_use(run, tmp_path):
    plain = {"technicians": [{"id": "T1"}], "tasks": [{"id": "A", "duration": 60}]}

    out = shown(run, tmp_path, plain, "plan", "--iterations", 10)

    assert [words for words in (*FURTHER, "levelling") if words in out] == []


def test_the_objective_is_the_policys_unless_the_flag_names_one(run, tmp_path):
    site = {"technicians": [{"id": "T1"}], "tasks": [{"id": "A", "duration": 60}], "policy": {"objective": "levelling"}}

    assert "Levelling index" in shown(run, tmp_path, site, "plan", "--iterations", 10)
    assert "Levelling index" not in shown(run, tmp_path, site, "plan", "--iterations", 10, "--objective", "cost")
