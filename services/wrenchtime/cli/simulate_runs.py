"""Spreads replays over processes, and shows how far they have come."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, MutableSequence, Sequence
from contextlib import contextmanager
from functools import partial
from statistics import fmean
from typing import NamedTuple

from wrenchtime.cli.terminal import console
from wrenchtime.replay.outcome import Outcome
from wrenchtime.replay.scenario import Scenario
from wrenchtime.replay.strategy import simulate

REFRESH_SECONDS = 0.2

_shares: MutableSequence[float] = []
"""In a worker, how far each run has come. The memory is shared with the process that shows it."""


class Run(NamedTuple):
    scenario: Scenario
    strategy: str
    iterations: int


def replay_all(runs: Sequence[Run], workers: int | None) -> list[Outcome]:
    """In the order of `runs`, and the same for any number of workers."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    workers = min(workers or cores, len(runs))
    if workers == 1:
        with _progress_bar(len(runs)) as show:
            return [
                simulate(*run, progress=partial(lambda done, share: show((done + share) / len(runs)), done))
                for done, run in enumerate(runs)
            ]
    shares = multiprocessing.RawArray("d", len(runs))
    with multiprocessing.Pool(workers, _begin_work, (shares,)) as pool, _progress_bar(len(runs)) as show:
        outcomes = pool.starmap_async(_replay, enumerate(runs), chunksize=1)
        while not outcomes.ready():
            outcomes.wait(REFRESH_SECONDS)
            show(fmean(shares))
        return outcomes.get()


def _begin_work(shares: MutableSequence[float]) -> None:
    global _shares
    _shares = shares
    # Ctrl-C is for the first process, which ends the others.
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _replay(number: int, run: Run) -> Outcome:
    return simulate(*run, progress=partial(_shares.__setitem__, number))


@contextmanager
def _progress_bar(runs: int) -> Iterator[Callable[[float], None]]:
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    title = TextColumn("Replaying" if runs == 1 else f"Replaying {runs} times")
    columns = (title, BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    hidden = not sys.stderr.isatty()
    with Progress(*columns, console=console(stderr=True), transient=True, refresh_per_second=5, disable=hidden) as bar:
        line = bar.add_task("", total=1)
        yield lambda share: bar.update(line, completed=share)
