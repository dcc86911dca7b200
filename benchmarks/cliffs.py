"""Whether a rule that hardly bears on a site, or a long calendar, or a large count, costs more than it should."""

import copy
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import fmean

from benchmarks import generated
from benchmarks.instances import Document, Instance
from benchmarks.quality import sample_site
from benchmarks.runs import Run, run_all

HEADER = ("added to the plant", "cost at 0.3 s", "change", "moves a second")
EXTREMES_HEADER = ("site", "in all, with a search of 0.2 s", "peak memory")

_SECONDS, _SEEDS = 0.3, 16


def _leg(site: Document) -> None:
    site["travel"] = [{"from": "here", "to": "there", "minutes": 0.01}]
    site["tasks"][0]["location"], site["tasks"][1]["location"] = "here", "there"


def _window(site: Document) -> None:
    site["assets"] = [{"id": "open", "access": [{"from": "00:00", "to": "24:00"}]}]
    site["tasks"][0]["asset"] = "open"


def _needs(site: Document) -> None:
    site["tasks"][0]["needs"] = [site["tasks"][0].pop("skill")]


def _mode(site: Document) -> None:
    site["tasks"][0]["modes"] = [{"name": "as it is"}]


def _leave(site: Document) -> None:
    site["technicians"][0]["leave"] = [{"id": "errand", "duration": 5, "from": 0, "to": 50_000}]


NEGLIGIBLE: dict[str, Callable[[Document], None]] = {
    "nothing": lambda _: None,
    "one leg of 0.01 minutes": _leg,
    "one access window that is always open": _window,
    "one task with `needs`": _needs,
    "one task with a mode": _mode,
    "five minutes of leave": _leave,
}


def changed(instance: Instance, change: Callable[[Document], None]) -> Instance:
    document = copy.deepcopy(instance.document)
    change(document)
    return instance._replace(document=document)


def rows(sites: Path | None, cores: int) -> Iterator[tuple[str, ...]]:
    """The variants take turns, so that a drift in the machine's speed bears on all alike."""
    plant = sample_site(sites, "plant-24x300", generated.plant(24, 300))
    variants = [changed(plant, change) for change in NEGLIGIBLE.values()]
    outcomes = run_all([Run(each, _SECONDS, seed) for seed in range(_SEEDS) for each in variants], cores)
    own = [outcomes[place :: len(variants)] for place in range(len(variants))]
    costs = [fmean(each.value for each in runs) for runs in own]
    for name, cost, runs in zip(NEGLIGIBLE, costs, own, strict=True):
        yield (
            name,
            f"{cost:,.0f}",
            f"{100 * (cost / costs[0] - 1):+.1f}%",
            f"{fmean(x.moves_a_second for x in runs) / 1e6:.1f} M",
        )


def _far_release(site: Document) -> None:
    site["tasks"].append({"id": "far", "duration": 60, "release": "2062-01-02 06:00"})


def many_windows() -> Document:
    """700 a week: two minutes in every fourteen."""

    def clock(minute: int) -> str:
        return f"{minute // 60:02}:{minute % 60:02}"

    days = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
    people = [
        {
            "id": f"T{shift}",
            "shifts": [
                {"days": [day], "from": clock(at), "to": clock(at + 2)} for day in days for at in range(shift, 1400, 14)
            ],
        }
        for shift in range(3)
    ]
    splits = ("any", "breaks", "never")
    return {
        "technicians": people,
        "tasks": [{"id": n, "duration": 60, "due": 600, "split": splits[n % 3]} for n in range(30)],
    }


def many_units() -> Document:
    tasks = [{"id": number, "duration": 60, "due": 60, "equipment": {"clamp": 5000}} for number in range(11)]
    return {
        "technicians": [{"id": name} for name in "ABC"],
        "equipment": [{"id": "clamp", "units": 10_000}],
        "tasks": tasks,
    }


def extremes(sites: Path | None) -> Iterator[tuple[str, ...]]:
    plant = sample_site(sites, "plant-24x300", generated.plant(24, 300))
    for name, document in (
        ("the plant", plant.document),
        ("the plant, and a task released in 2062", changed(plant, _far_release).document),
        ("three technicians with 700 shift windows each", many_windows()),
        ("eleven tasks that each take 5,000 of 10,000 units", many_units()),
    ):
        (outcome,) = run_all([Run(Instance(name, document, "cost", None), 0.2, is_checked=False)], cores=1)
        yield name, f"{outcome.whole_seconds:.2f} s", f"{outcome.peak_megabytes:.0f} MB"
