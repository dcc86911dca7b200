"""What ten times the usual size costs, for each count and span of a site, and how soon a site past a limit is refused.

Each plan is made in a process of its own, under a cap on memory. It reads the site, tries a fixed number of moves and
scores the result. Memory is what that adds to the peak of a process that has already planned a small site.
"""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from typing import Any

from benchmarks.generated import plant
from wrenchtime.domain import InputError, read_site
from wrenchtime.engine import plan

CAP = 4 * 2**30
"""Of address space."""
MOVES, PATIENCE = 20_000, 60

Document = dict[str, Any]


def usual(technicians: int = 24, tasks: int = 300) -> Document:
    """With shifts, travel, mixed crews and access windows."""
    document = with_places(plant(technicians, tasks), 10)
    document["assets"] = [{"id": "line", "access": [{"from": "08:00", "to": "20:00"}]}]
    for task in document["tasks"][::10]:
        task["asset"] = "line"
    return document


def with_places(document: Document, count: int) -> Document:
    for number, task in enumerate(document["tasks"]):
        task["location"] = f"P{number % count}"
    return document | {"travel": [{"from": f"P{n}", "to": f"P{n + 1}", "minutes": 2} for n in range(count - 1)]}


def with_each(section: str, fields: Document, every: int = 1) -> Document:
    document = usual()
    for entry in document[section][::every]:
        entry |= fields
    return document


def windows(count: int) -> list[Document]:
    """Spread over a day, and open for half of it."""

    def clock(minute: float) -> str:
        return f"{int(minute) // 60 % 24:02}:{int(minute) % 60:02}"

    return [{"from": clock(1440 * n / count), "to": clock(1440 * (n + 0.5) / count)} for n in range(count)]


def dates(count: int) -> list[str]:
    return [str(date(2026, 3, 6) + timedelta(days=3 * number)) for number in range(count)]


def with_units(count: int) -> Document:
    return with_each("tasks", {"equipment": {"crane": count // 2}}, 30) | {
        "equipment": [{"id": "crane", "units": count}]
    }


SIZES: dict[str, tuple[int, Callable[[int], Document]]] = {
    "tasks, with their technicians": (300, lambda count: usual(count * 24 // 300, count)),
    "tasks": (300, lambda count: usual(tasks=count)),
    "technicians": (24, lambda count: usual(technicians=count)),
    "places": (30, lambda count: with_places(usual(), count)),
    "shift windows": (7, lambda count: with_each("technicians", {"shifts": windows(count)})),
    "access windows": (7, lambda count: with_each("assets", {"access": windows(count)})),
    "absences": (
        30,
        lambda count: with_each("technicians", {"absences": [{"from": d, "to": d} for d in dates(count)]}),
    ),
    "days to a release": (365, lambda count: with_each("tasks", {"release": count * 1440}, 300)),
    "hours of one task": (100, lambda count: with_each("tasks", {"duration": count * 60}, 300)),
    "units of equipment": (1000, with_units),
    "modes": (5, lambda count: with_each("tasks", {"modes": [{"duration": 30 + n} for n in range(count)]}, 5)),
}
PAST_A_LIMIT: dict[str, Callable[[], Document]] = {
    "shift windows": lambda: with_each("technicians", {"shifts": windows(7) * 10_000}),
    "tasks": lambda: {"tasks": [{"id": "W", "duration": 5}] * 500_001},
    "units of equipment": lambda: with_units(10**9),
    "days to a release": lambda: with_each("tasks", {"release": 10**5 * 1440}, 300),
}


def cost_of(document: Document, results: Any) -> None:
    def peak() -> float:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024

    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    before, began, outcome = peak(), time.process_time(), ""
    try:
        plan(read_site(document, now=datetime.now(UTC)), iterations=MOVES)
    except (InputError, MemoryError) as error:
        outcome = str(error).splitlines()[0] if isinstance(error, InputError) else "out of memory"
    results.put((time.process_time() - began, peak() - before, outcome))


def measured(document: Document) -> tuple[float, float, str]:
    context = multiprocessing.get_context("fork")
    results = context.SimpleQueue()
    (child := context.Process(target=cost_of, args=(document, results))).start()
    child.join(PATIENCE)
    child.kill()
    return (PATIENCE, 0.0, "no plan") if results.empty() else results.get()


def main(*only: str) -> None:
    for document in (usual(3, 20), with_each("tasks", {"modes": [{"duration": 30}, {"crew": 2}]}, 5)):
        plan(read_site(document, now=datetime.now(UTC)), iterations=MOVES)
    print("| of | usual | seconds | MB | ten times: seconds | MB |\n|---|---|---|---|---|---|")
    for name, (count, make) in SIZES.items():
        if name in only or not only:
            costs = [measured(make(each)) for each in (count, 10 * count)]
            cells = " | ".join(
                f"{seconds:.2f} {outcome}".strip() + f" | {memory:.0f}" for seconds, memory, outcome in costs
            )
            print(f"| {name} | {count:,} | {cells} |", flush=True)
    for name, make_too_much in PAST_A_LIMIT.items():
        seconds, memory, outcome = measured(make_too_much())
        print(f"too many {name}: {seconds * 1000:.0f} ms and {memory:.0f} MB: {outcome or 'NOT REFUSED'}")


if __name__ == "__main__":
    main(*sys.argv[1:])
