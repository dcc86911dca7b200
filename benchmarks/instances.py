"""Public scheduling benchmarks, read as site files."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

Document = dict[str, Any]


class Instance(NamedTuple):
    name: str
    document: Document
    objective: str
    best: float | None
    """The best known value of the objective."""


def one_machine(data: Path) -> Iterator[Instance]:
    """OR-Library's weighted tardiness. A file holds 125 instances: durations, then weights, then due dates."""
    best = _best_known(data / "orlib_wt")
    for size in (40, 50, 100):
        numbers = _numbers((data / "orlib_wt" / f"wt{size}.txt").read_text())
        rows = [numbers[first : first + size] for first in range(0, 375 * size, size)]
        for index in range(125):
            name = f"wt{size}_{index + 1}"
            yield Instance(name, _tardiness(1, *rows[3 * index : 3 * index + 3]), "cost", best[name])


def with_setups(data: Path) -> Iterator[Instance]:
    """Cicirello's weighted tardiness on one machine. Each job has a location, and the setups are the travel."""
    for name, best in _best_known(data / "wtsds").items():
        (path,) = (data / "wtsds").glob(f"{name}.*")
        parts = re.split(r"Process Times:|Weights:|Duedates:|Setup Times:|End Problem Specification", path.read_text())
        durations, weights, due, setups = map(_numbers, parts[1:5])
        document = _tardiness(1, durations, weights, due)
        document["technicians"][0]["base"] = "at -1"
        for task in document["tasks"]:
            task["location"] = f"at {task['id']}"
        document["travel"] = [{"from": f"at {a}", "to": f"at {b}", "minutes": x} for a, b, x in _cut(setups, 3)]
        yield Instance(name, document, "cost", best)


def parallel_machines(data: Path) -> Iterator[Instance]:
    for name, best in _best_known(data / "parallel_wt").items():
        stem, machines = name.rsplit("_m", 1)
        numbers = _numbers((data / "parallel_wt" / f"{stem}.dat").read_text())[1:]
        due = [date // int(machines) for date in numbers[1::3]]
        yield Instance(name, _tardiness(int(machines), numbers[::3], numbers[2::3], due), "cost", best)


def projects(data: Path, size: str) -> Iterator[Instance]:
    """PSPLIB. Activities are waits, and resources are equipment."""
    for name, best in _best_known(data / "psplib").items():
        path = data / "psplib" / size / f"{name}.sm"
        if not path.exists():
            continue
        text = path.read_text()
        links, requests = _table(text, "PRECEDENCE RELATIONS"), _table(text, "REQUESTS/DURATIONS")
        tasks = [
            {
                "id": job,
                "crew": 0,
                "duration": duration,
                "equipment": {f"R{kind}": count for kind, count in enumerate(needs) if count},
                "after": [row[0] for row in links if job in row[3:]],
            }
            for job, _, duration, *needs in requests
        ]
        units = _table(text, "RESOURCEAVAILABILITIES")[0]
        equipment = [{"id": f"R{kind}", "units": count} for kind, count in enumerate(units)]
        yield Instance(name, {"equipment": equipment, "tasks": tasks}, "makespan", best)


def job_shops(data: Path) -> Iterator[Instance]:
    for name, best in _best_known(data / "jobshop").items():
        (_, machines), *rows = _rows(data / "jobshop" / f"{name}.txt")
        jobs = [[{machine: time} for machine, time in zip(row[::2], row[1::2], strict=True)] for row in rows]
        yield Instance(name, shop(machines, jobs), "makespan", best)


def flexible_shops(data: Path) -> Iterator[Instance]:
    for name, best in _best_known(data / "fjsp_brandimarte").items():
        (_, machines, *_), *rows = _rows(data / "fjsp_brandimarte" / f"{name}.txt")
        jobs = [[{next(row): next(row) for _ in range(next(row))} for _ in range(next(row))] for row in map(iter, rows)]
        yield Instance(name, shop(machines, jobs), "makespan", best)


def multi_skill_projects(data: Path) -> Iterator[Instance]:
    """Young, Feydy and Schutt's library, in which a worker covers one skill of an activity."""
    for name, best in _best_known(data / "mspsp").items():
        fields = _minizinc((data / "mspsp" / f"{name}.dzn").read_text())
        (skills,), links = fields["nSkills"], list(zip(fields["pred"], fields["succ"], strict=True))
        tasks = []
        for job, (duration, counts) in enumerate(zip(fields["dur"], _cut(fields["sreq"], skills), strict=True), 1):
            needs = [{"skill": f"S{skill}", "count": count} for skill, count in enumerate(counts) if count]
            crew = {"needs": needs, "one_skill_each": True} if needs else {"crew": 0}
            after = [first for first, second in links if second == job]
            tasks.append({"id": job, "duration": duration, "after": after} | crew)
        technicians = [
            {"id": f"W{worker}", "skills": [f"S{skill}" for skill, held in enumerate(row) if held]}
            for worker, row in enumerate(_cut(fields["mastery"], skills))
        ]
        yield Instance(name, {"technicians": technicians, "tasks": tasks}, "makespan", best)


def _tardiness(machines: int, durations: list[int], weights: list[int], due: list[int]) -> Document:
    rows = enumerate(zip(durations, weights, due, strict=True))
    return {
        "technicians": [{"id": f"M{machine}"} for machine in range(machines)],
        "tasks": [{"id": job, "duration": row[0], "weight": row[1], "due": row[2]} for job, row in rows],
    }


def shop(machines: int, jobs: list[list[dict[int, int]]]) -> Document:
    """Each operation is a skill of its own and lasts one minute, so a machine's time for it is its pace."""
    skills: list[Document] = [{} for _ in range(machines)]
    tasks = []
    for job, operations in enumerate(jobs):
        for step, times in enumerate(operations):
            name = f"J{job}-{step}"
            tasks.append({"id": name, "skill": name, "duration": 1, "after": [f"J{job}-{step - 1}"] if step else []})
            for machine, time in times.items():
                skills[machine][name] = {"pace": time}
    return {"technicians": [{"id": f"M{each}", "skills": skills[each]} for each in range(machines)], "tasks": tasks}


def _best_known(folder: Path) -> dict[str, float]:
    with (folder / "best_known.csv").open() as file:
        return {row["instance"]: float(row["best"]) for row in csv.DictReader(file)}


def _numbers(text: str) -> list[int]:
    return [int(float(word)) for word in text.split()]


def _rows(path: Path) -> list[list[int]]:
    return [_numbers(line) for line in path.read_text().splitlines() if line.strip() and not line.startswith("#")]


def _table(text: str, title: str) -> list[list[int]]:
    section = text.split(title)[1].split("*")[0]
    return [_numbers(line) for line in section.splitlines() if line.strip()[:1].isdigit()]


def _minizinc(text: str) -> dict[str, list[int]]:
    """Each field's numbers in one flat list, with 1 for true and 0 for false."""
    text = re.sub(r"%.*", "", text).replace("true", "1").replace("false", "0")
    fields = re.findall(r"(\w+)\s*=([^;]*);", text)
    return {name: [int(word) for word in re.findall(r"\d+", value)] for name, value in fields}


def _cut(numbers: list[int], width: int) -> list[list[int]]:
    return [numbers[first : first + width] for first in range(0, len(numbers), width)]
