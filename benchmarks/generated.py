"""Seeded sites. Backlogs and plants get about twice as much work as their technicians can keep up with."""

from random import Random

from benchmarks.instances import Document, shop

_SKILLS = ("mechanical", "electrical", "automation")
_SHIFTS = [
    ("06:00", "14:00", "10:00", "10:30"),
    ("14:00", "22:00", "18:00", "18:30"),
    ("22:00", "06:00", "02:00", "02:30"),
]


def backlog(technicians: int, tasks: int, *, shifts: bool = False, seed: int = 0) -> Document:
    """Independent tasks, half of them breakdowns. With shifts, a third of the technicians work each."""
    random = Random(seed)
    period = 48 * tasks / technicians * (3 if shifts else 1)
    return {
        "origin": "2026-03-05T06:00:00Z",
        "technicians": [_technician(random, number, shifts) for number in range(technicians)],
        "tasks": [_task(random, number, period) for number in range(tasks)],
    }


def plant(technicians: int, tasks: int, *, seed: int = 0) -> Document:
    """A backlog on three shifts, in which some tasks need a second technician, a crane, or another task first."""
    document, random = backlog(technicians, tasks, shifts=True, seed=seed), Random(seed)
    for number, task in enumerate(document["tasks"]):
        if random.random() < 0.1:
            task["crew"] = 2
        if random.random() < 0.1:
            task["equipment"] = {"crane": 1}
        if number and random.random() < 0.05:
            task["after"] = [f"W{random.randrange(number)}"]
        if random.random() < 0.1:
            task["split"] = random.choice(["breaks", "never"])
    return document | {"equipment": [{"id": "crane", "units": 1 + technicians // 10}]}


def project(tasks: int, *, seed: int = 0) -> Document:
    """Waits that follow one or two others, and compete for four kinds of equipment."""
    random, kinds = Random(seed), [f"R{kind}" for kind in range(4)]
    work = [
        {
            "id": number,
            "crew": 0,
            "duration": random.randint(1, 10),
            "equipment": {kind: random.randint(1, 8) for kind in random.sample(kinds, 2)},
            "after": random.sample(range(number), random.randint(1, 2)) if number > 3 else [],
        }
        for number in range(tasks)
    ]
    return {"equipment": [{"id": kind, "units": 12} for kind in kinds], "tasks": work}


def flexible_shop(jobs: int, machines: int, *, seed: int = 0) -> Document:
    """Chains of as many operations as there are machines, each of which one or two of the machines can do."""
    random = Random(seed)

    def operation() -> dict[int, int]:
        return {machine: random.randint(5, 40) for machine in random.sample(range(machines), random.randint(1, 2))}

    return shop(machines, [[operation() for _ in range(machines)] for _ in range(jobs)])


def _technician(random: Random, number: int, shifts: bool) -> Document:
    paces = {skill: random.uniform(1, 2) for skill in _SKILLS}
    skills = {skill: {"pace": [round(pace * each, 3) for each in (0.95, 1, 1.1)]} for skill, pace in paces.items()}
    opens, closes, pauses, resumes = _SHIFTS[number % 3]
    hours = [{"from": opens, "to": closes, "breaks": [{"from": pauses, "to": resumes}]}]
    return {"id": f"T{number}", "skills": skills, "shifts": hours if shifts else []}


def _task(random: Random, number: int, period: float) -> Document:
    length, release = random.randint(5, 120), random.randint(10, round(period))
    due = release + length + random.randint(15, 450)
    task = {"id": f"W{number}", "skill": random.choice(_SKILLS), "weight": random.randint(1, 10)}
    if random.random() < 0.5:
        duration = [round(length * each, 1) for each in (0.7, 0.9, 1.15, 1.7)]
        return task | {"kind": "corrective", "duration": duration, "release": release, "due": due}
    return task | {
        "duration": length,
        "release": [release - 10, release, release + 20],
        "due": [due - 15, due, due + 15],
    }
