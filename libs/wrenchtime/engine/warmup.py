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
from wrenchtime.engine.arrays import Draft
from wrenchtime.engine.carrying import carry
from wrenchtime.engine.chance import chances_of
from wrenchtime.engine.filed import filed_plan
from wrenchtime.engine.graph.search import GraphSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.lists.search import ListSearch
from wrenchtime.engine.methods import LIST_METHODS, METHODS, Method, phases_for, sketch_methods, stance_of
from wrenchtime.engine.musters.search import MusterSearch
from wrenchtime.engine.prices import Stance, prices_for
from wrenchtime.engine.randomness import generator
from wrenchtime.engine.rules.sheets import decisions_of
from wrenchtime.engine.scores import score_draft


def warm_up(search: bool = True, workforce: bool = False) -> None:
    """Readies every kernel for plain sites, and with `workforce` for all. Without `search`, those that evaluate."""
    _load_evaluation()
    for method in METHODS if search else ():
        load_search(method)
    if search:
        _load_filing()
    if workforce:
        _load_rules()
    if workforce and search:
        for method in (*LIST_METHODS, MusterSearch):
            load_search(method)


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
        layout = Layout(site, Situation())
        if site.plan or not layout.is_plain:
            carry(layout, filed_plan(layout))
        if search:
            load_searches(layout, objective or site.policy.objective)


def load_searches(layout: Layout, objective: str) -> None:
    """Every search that one for an objective may use."""
    for phase in phases_for(layout, objective):
        for method in sketch_methods(objective, layout) if phase.sketched else [phase.method]:
            load_search(method)
    if layout.is_plain:
        load_search(GraphSearch)
    if not layout.is_plain or layout.wages.any() or not stance_of(layout, objective).is_plain:
        _load_rules()
        load_search(ListSearch)


@cache
def load_search(method: Method) -> None:
    layout, draft = _sample()
    prices = prices_for(layout, Stance(), score_draft(layout, draft))
    searcher = method(layout, prices, generator(0))
    searcher.start(draft, 1.0)
    searcher.advance(1, 0.0)


@cache
def _load_evaluation() -> None:
    layout, draft = _sample()
    chances_of(layout, [score_draft(layout, draft)], runs=8, seed=0)


@cache
def _load_rules() -> None:
    layout, draft = _sample()
    score_draft(layout, draft._replace(decisions=decisions_of(layout, draft)))


@cache
def _load_filing() -> None:
    task = {"id": "A", "duration": 1, "equipment": {"crane": 1}}
    filed_plan(_layout_of(tasks=[task], equipment=[{"id": "crane", "units": 1}], plan={"T": ["A"]}))


def _sample() -> tuple[Layout, Draft]:
    layout = _layout_of(tasks=[{"id": name, "duration": 1, "due": 0} for name in "AB"])
    return layout, carry(layout, tuple(Step(task=name, technicians=("T",)) for name in "AB")).draft


def _layout_of(**sections: object) -> Layout:
    document = {"site": "sample", "origin": datetime(2024, 1, 1, tzinfo=UTC), "technicians": [{"id": "T"}]}
    return Layout(Site.model_validate(document | sections), Situation())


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
