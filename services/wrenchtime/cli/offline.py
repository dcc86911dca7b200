"""`wrenchtime plan` and `wrenchtime score`."""

import re
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from wrenchtime.cli.terminal import console, text, write_json
from wrenchtime.domain.errors import Fault, InputError, shown, suggestion
from wrenchtime.domain.plans import Result
from wrenchtime.domain.site import Site
from wrenchtime.domain.sitefile import doubts_about, read_site

LONG_RUN_SECONDS = 2


def plan(given: Namespace) -> int:
    site = read_site_file(given.file)
    from wrenchtime import engine
    from wrenchtime.engine.warmup import prepare

    require_known("--objective", given.objective, engine.OBJECTIVES, "objectives")
    if given.strategy is not None and (result := _by_strategy(site, given)):
        return _show(site, result, as_json=given.json)
    prepare(site, objective=given.objective, on_compile=say_compiling)
    quick = given.seconds is not None and given.seconds < LONG_RUN_SECONDS
    with _until_interrupted() as interrupted, _progress_bar(hidden=quick) as progress:
        result = engine.plan(
            site,
            seconds=given.seconds,
            iterations=given.iterations,
            seed=given.seed,
            threads=given.threads,
            objective=given.objective,
            progress=progress,
            stop=interrupted.is_set,
        )
    if interrupted.is_set():
        console(stderr=True).print("Stopped early; this is the best plan so far.")
    return _show(site, result, as_json=given.json)


def score(given: Namespace) -> int:
    site = read_site_file(given.file)
    from wrenchtime import engine
    from wrenchtime.engine.warmup import prepare

    prepare(site, search=False, on_compile=say_compiling)
    return _show(site, engine.score(site, seed=given.seed), as_json=given.json)


def _by_strategy(site: Site, given: Namespace) -> Result | None:
    """None for the engine's own."""
    from wrenchtime.engine.warmup import prepare
    from wrenchtime.replay.strategy import plan_by
    from wrenchtime.strategies.catalogue import FOR_PLANS, LIVE_PLANNER

    require_known("--strategy", given.strategy, FOR_PLANS, "strategies")
    if given.strategy == LIVE_PLANNER:
        return None
    prepare(site, search=False, on_compile=say_compiling)
    return plan_by(site, given.strategy, objective=given.objective, seed=given.seed)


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


def _show(site: Site, result: Result, *, as_json: bool) -> int:
    if as_json:
        write_json(result.model_dump(mode="json"))
    else:
        from wrenchtime.cli.plan_report import report

        console().print(*report(site, result), sep="\n")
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
