"""Compiles kernels, or loads them from the cache, before anybody waits for them.

A kernel's machine code does not depend on the site, so a sample of two tasks is enough to call it up.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache
from typing import Any

from numba.core import event

from wrenchtime.domain.plans import Situation, Step
from wrenchtime.domain.site import Site
from wrenchtime.engine.kernels.randomness import generator
from wrenchtime.engine.phases import SPECIALISATIONS, Method, Phase, phases_for
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.search.independent_routes.search import IndependentRoutesSearch
from wrenchtime.engine.search.local_search import LocalSearch
from wrenchtime.engine.search.objective import Objective, costs_of
from wrenchtime.engine.timing.carrying import carry
from wrenchtime.engine.timing.monte_carlo import chances_of
from wrenchtime.engine.timing.schedule import Timed


def warm_up(search: bool = True, makespan: bool = False) -> None:
    """Readies the kernels that score any site, with `search` those that plan it, and with `makespan` the rest."""
    _load_evaluation()
    for method in (LocalSearch, *(SPECIALISATIONS if makespan else [IndependentRoutesSearch])) if search else ():
        _load_search(method)


def load_from_cache(load: Callable[[], object]) -> bool:
    """Runs `load` up to the first kernel that it would have to compile. True if there is none."""

    def refuse() -> None:
        raise _NotCachedError

    try:
        with _before_compiling(refuse):
            load()
    except _NotCachedError:
        return False
    return True


def prepare(
    site: Site, *, objective: str | None = None, search: bool = True, on_compile: Callable[[], object] | None = None
) -> None:
    """Readies the kernels that one site needs. `on_compile` is called once, if any is not in the cache."""
    with _before_compiling(on_compile):
        _load_evaluation()
        if search:
            name = objective or site.policy.objective
            load_searches(phases_for(ProblemData(site, Situation()), name))


def load_searches(phases: list[Phase]) -> None:
    for method in (LocalSearch, *(phase.method for phase in phases)):
        _load_search(method)


@cache
def _load_search(method: Method) -> None:
    timed = _sample()
    searcher = method(timed.data, costs_of(timed.data, Objective(), timed), generator(0))
    searcher.start(timed.solution, 1.0)
    searcher.advance(1, 0.0)


@cache
def _load_evaluation() -> None:
    timed = _sample()
    chances_of(timed.data, [timed], runs=8, seed=0)


def _sample() -> Timed:
    tasks = [{"id": name, "duration": 1, "due": 0} for name in "AB"]
    document = {
        "site": "sample",
        "origin": datetime(2024, 1, 1, tzinfo=UTC),
        "technicians": [{"id": "T"}],
        "tasks": tasks,
    }
    return carry(
        ProblemData(Site.model_validate(document), Situation()),
        tuple(Step(task=name, technicians=("T",)) for name in "AB"),
    ).timed


class _NotCachedError(Exception):
    pass


class _FirstCompilation(event.Listener):
    """In the thread that makes it. numba tells its listeners of every thread's."""

    def __init__(self, notify: Callable[[], object] | None) -> None:
        self._notify, self._thread = notify, threading.get_ident()

    def on_start(self, _: Any) -> None:
        if self._notify and threading.get_ident() == self._thread:
            notify, self._notify = self._notify, None
            notify()

    def on_end(self, _: Any) -> None:
        pass


@contextmanager
def _before_compiling(notify: Callable[[], object] | None) -> Iterator[None]:
    with event.install_listener("numba:compile", _FirstCompilation(notify)):
        yield
