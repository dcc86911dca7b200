"""Random days at a plant that uses every rule, with events of every kind in any order."""

from random import Random

import pytest

from benchmarks.generated_plant import real_plant
from tests.support.day import MIDNIGHT, Day
from wrenchtime.ledger.export import site_file_of
from wrenchtime.ledger.holds import holds_now
from wrenchtime.ledger.stock import parts_now
from wrenchtime.streams.formats import pack


def some_event(day, random):
    state = day.state
    record = random.choice([*state.open.values(), *state.closed.values()])
    task = record.task.work_order if record.task.work_order and random.random() < 0.5 else record.task.id
    technician, part = random.choice(state.site.technicians).id, random.choice(state.site.parts).id
    kind, data = random.choice(
        [
            ("task.started", {"task": task}),
            ("task.started", {"task": task, "technicians": [technician]}),
            ("task.paused", {"task": task}),
            ("task.completed", {"task": task}),
            ("task.completed", {"task": task, "actual": 30}),
            ("task.cancelled", {"task": task}),
            ("task.held", {"task": task, "reason": "permit"}),
            ("task.held", {"task": task, "until": "+90m"}),
            ("task.released", {"task": task}),
            ("task.reopened", {"task": task}),
            ("task.reopened", {"task": task, "remaining": 20}),
            ("task.extended", {"task": task, "remaining": 25}),
            ("task.updated", {"task": task, "urgency": random.choice(["planned", "emergency"])}),
            ("breakdown.reported", {"asset": random.choice(state.site.assets).id, "parts": {part: 1}}),
            ("part.counted", {"part": part, "stock": random.randint(0, 2)}),
            ("part.received", {"part": part, "quantity": 1}),
            ("meter.read", {"meter": "hours", "value": day.now * random.uniform(0.9, 1.1)}),
            ("technician.absent", {"technician": technician, "from": "+1h", "to": "+3h"}),
            ("absence.withdrawn", {"technician": technician}),
        ]
    )
    return day.event(kind, time=day.now - random.uniform(0, 60) if random.random() < 0.3 else None, **data)


def check(day):
    state, holds = day.state, holds_now(day.state, day.now)
    assert not any(each.started and each.task.hold for each in state.open.values())
    assert not any(each.order for each in state.open.values() if each.task.hold and not each.started)
    assert state.schedule.held == holds.reasons.keys()
    for task, release in holds.releases.items():
        assert task not in state.schedule.by_task or state.schedule.by_task[task].start[0] >= release - 1e-3
    assert all(part.stock >= 0 for part in parts_now(state))
    for record in (*state.open.values(), *state.stock.values(), *state.meters.values(), *state.occurrences.values()):
        assert type(record).model_validate_json(pack(record)) == record


@pytest.mark.parametrize(("seed", "progress"), [(0, "reported"), (1, "assumed")])
def test_held_work_is_never_planned_sent_or_under_way_and_all_can_be_stored_and_exported(seed, progress):
    random, site = Random(seed), real_plant(4, 26, seed=seed) | {"policy": {"progress": progress}}
    day = Day("06:00", iterations=100, evaluators=False, **site | {"origin": MIDNIGHT})
    for _ in range(20):
        day.now += random.uniform(0, 20)
        day.post(*(some_event(day, random) for _ in range(random.randint(2, 5))))
        check(day.settle())

    copy = Day(day.now, iterations=100, evaluators=False, **site_file_of(day.state))
    assert day.state.open.keys() <= copy.state.open.keys() | copy.state.closed.keys()
