"""A site's events, in which tasks come and go so that the site keeps its size."""

import itertools
import random

TEAM = [f"T{number}" for number in range(1, 5)]
USUAL_OPEN_TASKS = 12


def site_file(channel):
    technicians = [
        {"id": name, "skills": ["mechanical", "electrical"][: 1 + index % 2]} for index, name in enumerate(TEAM)
    ]
    return {"technicians": technicians, "equipment": [{"id": "crane"}], "channels": [channel]}


def events(seed, more_diagnoses=0.0):
    """That share of all events is added diagnoses, which gives each task a longer life."""
    luck, unfinished, away, numbers = random.Random(seed), [], None, itertools.count()
    for number in itertools.count():
        roll = 0.5 if more_diagnoses and luck.random() < more_diagnoses else luck.random()
        if roll < 0.02:
            kind, away = ("technician.returned", away) if away else ("technician.absent", luck.choice(TEAM))
            data, away = {"technician": away}, away if kind == "technician.absent" else None
        elif not unfinished or roll < (0.3 if len(unfinished) < USUAL_OPEN_TASKS else 0.15):
            unfinished.append(f"W{next(numbers)}")
            kind, data = luck.choice(["breakdown.reported", "task.requested"]), {"task": unfinished[-1]} | _fields(luck)
        elif roll < 0.6:
            kind, data = "diagnosis.completed", {"task": luck.choice(unfinished)} | _fields(luck)
        elif roll < 0.78:
            kind, data = "task.started", {"task": luck.choice(unfinished), "technicians": [luck.choice(TEAM)]}
        else:
            kind = luck.choice(["task.completed"] * 4 + ["task.cancelled"])
            data = {"task": unfinished.pop(luck.randrange(len(unfinished)))}
        yield {"id": f"e{number}", "source": "chaos", "type": kind, "data": data}


def _fields(luck):
    length = luck.randint(10, 90)
    maybe = {"skill": luck.choice(["mechanical", "electrical"]), "crew": 2, "equipment": {"crane": 1}, "due": "+3h"}
    fields = {name: value for name, value in maybe.items() if luck.random() < 0.15}
    return fields | {"duration": [length, length + 10, 2 * length], "weight": luck.randint(1, 9)}
