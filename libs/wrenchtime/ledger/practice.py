"""The practice that a finished task has given those who learn."""

from collections import defaultdict
from collections.abc import Iterator

from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import AUTONOMOUS, TRAINER, Technician
from wrenchtime.ledger import work
from wrenchtime.ledger.learning import TOO_SLOW
from wrenchtime.ledger.records import Practice, Stint, TaskRecord


def practice_in(site: Site, record: TaskRecord) -> Practice:
    practice: Practice = defaultdict(dict)
    known = site.technician_by_id
    for stint, trainees, minutes in _stretches(site, record):
        crew = [known[name] for name in stint.technicians if name in known]
        shares = [(each, _of_a_member(stint.way, each), minutes) for each in crew]
        shares += [
            (known[name], _of_a_trainee(stint.way, known[name], crew), min(minutes, stayed))
            for name, stayed in trainees.items()
            if name in known
        ]
        for technician, skills, share in shares:
            for skill in skills if technician.learning else ():
                practice[technician.id][skill] = practice[technician.id].get(skill, 0.0) + share
    return dict(practice)


def _stretches(site: Site, record: TaskRecord) -> Iterator[tuple[Stint, dict[str, float], float]]:
    """Each stint, with its trainees' working minutes and its own."""
    starts, last = [mark for mark in record.marks if mark.progress == "started"], record.marks[-1]
    if not starts:
        way = record.task.in_mode(last.mode)
        minutes = way.actual or way.duration.mean * site.pace_of(way, last.technicians).mean
        yield Stint(last.technicians, last.at, last.at, way), dict.fromkeys(last.trainees, minutes), minutes
    for mark, stint in zip(starts, record.stints(), strict=True):
        stayed = {name: work.minutes_worked(site, stint, mark.left.get(name, stint.end)) for name in mark.trainees}
        # A job that was left open for days is not days of practice.
        most = TOO_SLOW * stint.way.duration.most * site.pace_of(stint.way, stint.technicians).most
        yield stint, stayed, min(most, work.minutes_worked(site, stint, stint.end))


def _of_a_member(way: Task, member: Technician) -> list[str]:
    qualified = {need.skill for need in way.needs if member.has(need.skill, need.level)}
    return [skill for skill in way.skills if skill in (qualified if way.needs else member.skills)]


def _of_a_trainee(way: Task, trainee: Technician, crew: list[Technician]) -> list[str]:
    """One who was reported beside no trainer has practised all the same."""
    own = [skill for skill in way.skills if skill in trainee.skills]
    taught = (skill for skill in own if any(each.has(skill, TRAINER) for each in crew))
    return [skill for skill in taught if trainee.level(skill) < AUTONOMOUS] or own
