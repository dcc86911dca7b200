"""`wrenchtime plan` and `wrenchtime score`."""

import re
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

from wrenchtime.cli.terminal import console, text, write_json
from wrenchtime.domain.errors import Fault, InputError, shown, suggestion
from wrenchtime.domain.goals import OBJECTIVES
from wrenchtime.domain.plans import Option, Result
from wrenchtime.domain.site import Site
from wrenchtime.domain.sitefile import doubts_about, read_site

LONG_RUN_SECONDS = 2
_SHARE_FOR_COMPARING = 0.2
"""Of `--seconds`, what goes to the plan that a levelled one is compared with."""


class Planned(NamedTuple):
    result: Result
    objective: str
    unlevelled: Option | None = None
    """When levelling, the best plan for `cost`."""

    @property
    def best(self) -> Option:
        return _recommended(self.result)

    def levelling(self) -> dict[str, dict[str, float | None]]:
        """For the JSON."""
        if self.unlevelled is None:
            return {}
        return {
            "levelling": {"before": self.unlevelled.scores.levelling_index, "after": self.best.scores.levelling_index}
        }


def plan(given: Namespace) -> int:
    site = read_site_file(given.file)
    return _show(site, searched(site, given), as_json=given.json)


def score(given: Namespace) -> int:
    site = read_site_file(given.file)
    return _show(site, as_filed(site, given), as_json=given.json)


def searched(site: Site, given: Namespace) -> Planned:
    objective = site.policy.objective if given.objective is None else given.objective
    require_known("--objective", objective, OBJECTIVES, "objectives")
    if given.strategy is not None and (result := _by_strategy(site, given, objective)):
        return Planned(result, objective)
    from wrenchtime import engine
    from wrenchtime.engine.warmup import prepare

    levelling, unlevelled = objective == "levelling", None
    for each in ("cost", objective) if levelling else (objective,):
        prepare(site, objective=each, on_compile=say_compiling)
    seconds, quick = given.seconds, given.seconds is not None and given.seconds < LONG_RUN_SECONDS
    with _until_interrupted() as interrupted, _progress_bar(hidden=quick) as progress:
        search = partial(
            engine.plan, site, iterations=given.iterations, seed=given.seed, threads=given.threads, progress=progress
        )
        if levelling:
            spent = seconds and seconds * _SHARE_FOR_COMPARING
            unlevelled = _recommended(search(objective="cost", seconds=spent, stop=interrupted.is_set))
            seconds = seconds and seconds - spent
        result = search(objective=objective, seconds=seconds, stop=interrupted.is_set)
    if interrupted.is_set():
        console(stderr=True).print("Stopped early; this is the best plan so far.")
    return Planned(result, objective, unlevelled)


def as_filed(site: Site, given: Namespace) -> Planned:
    from wrenchtime import engine
    from wrenchtime.engine.warmup import prepare

    prepare(site, search=False, on_compile=say_compiling)
    return Planned(engine.score(site, seed=given.seed), site.policy.objective)


def _recommended(result: Result) -> Option:
    return next(option for option in result.options if option.recommended)


def _by_strategy(site: Site, given: Namespace, objective: str) -> Result | None:
    """None for the engine's own."""
    from wrenchtime.engine.warmup import prepare
    from wrenchtime.replay.strategy import plan_by
    from wrenchtime.strategies.catalogue import FOR_PLANS, LIVE_PLANNER

    require_known("--strategy", given.strategy, FOR_PLANS, "strategies")
    if given.strategy == LIVE_PLANNER:
        return None
    prepare(site, search=False, on_compile=say_compiling)
    return plan_by(site, given.strategy, objective=objective, seed=given.seed)


def require_known(flag: str, name: str, known: Sequence[str], plural: str) -> None:
    if name not in known:
        hint = suggestion(name, known) or f"; the {plural} are {', '.join(known)}"
        raise InputError(Fault(flag, f"{shown(name)} is not known{hint}"))


def read_site_file(file: str) -> Site:
    label, name = ("standard input", "site") if file == "-" else (file, re.sub(r"[^\w-]", "-", Path(file).stem)[:200])
    try:
        content = sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes()
        site = read_site(content, now=datetime.now(UTC), name=name or "site")
    except OSError as error:
        raise InputError(Fault(f"{label}:", f"cannot be read: {error.strerror}")) from None
    except InputError as error:
        raise InputError(*(Fault(f"{label}: {place}", cause) for place, cause in error.faults)) from None
    for doubt in doubts_about(site):
        console(stderr=True).print(text(f"{label}: {doubt}", "yellow"), soft_wrap=True)
    return site.with_first_occurrences()


def _show(site: Site, planned: Planned, *, as_json: bool) -> int:
    if as_json:
        write_json(planned.result.model_dump(mode="json") | planned.levelling())
    else:
        from wrenchtime.cli.plan_report import report

        console().print(*report(site, planned.result, planned.objective, planned.unlevelled), sep="\n")
    return 0


def say_compiling() -> None:
    console(stderr=True).print("Compiling for this machine. It takes up to a minute, and only this once.")


@contextmanager
def _until_interrupted() -> Iterator[threading.Event]:
    """The first Ctrl-C ends the search, and a second one the program."""
    interrupted = threading.Event()

    def interrupt(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def _progress_bar(*, hidden: bool) -> Iterator[Callable[[float, float], None] | None]:
    if hidden or not sys.stderr.isatty():
        yield None
        return
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = (TextColumn("Searching"), BarColumn(), TaskProgressColumn(), TextColumn("{task.description}"))
    with Progress(*columns, console=console(stderr=True), transient=True, refresh_per_second=5) as bar:
        line = bar.add_task("", total=1)
        yield lambda share, best: bar.update(line, completed=share, description=f"best {best:,.1f}; Ctrl-C takes it")
