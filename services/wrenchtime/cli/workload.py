"""`wrenchtime workload`."""

import math
from argparse import Namespace
from pathlib import Path

from wrenchtime.cli.offline import Planned, as_filed, read_site_file, searched
from wrenchtime.cli.terminal import console, text, write_json
from wrenchtime.cli.workload_figure import Figure
from wrenchtime.cli.workload_picture import page, picture
from wrenchtime.cli.workload_report import report
from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.domain.site import Site
from wrenchtime.domain.times import parse_duration
from wrenchtime.domain.workload import USUAL_KINDS, in_periods, round_step, shortest_step

_SEARCH_FLAGS = ("seconds", "iterations", "objective", "strategy")


def run(given: Namespace) -> int:
    step, site = _step(given.step), read_site_file(given.file)
    files = [
        (flag, path, draw) for flag, path, draw in (("--svg", given.svg, picture), ("--html", given.html, page)) if path
    ]
    for flag, path, _ in files:
        _write(flag, path, None)
    planned = _planned(site, given)
    figure = Figure(site, planned.best, planned.unlevelled, given.kind or USUAL_KINDS)
    for flag, path, draw in files:
        _write(flag, path, draw(figure))
    if given.json:
        unplanned = {"unplanned": [each.model_dump() for each in planned.best.unplanned]}
        write_json(_in_periods(figure, step) | unplanned | planned.levelling())
    else:
        screen = console()
        screen.print(*report(figure, screen.width, screen.encoding), sep="\n")
    return 0


def _planned(site: Site, given: Namespace) -> Planned:
    if not given.as_filed:
        return searched(site, given)
    for flag in _SEARCH_FLAGS:
        if getattr(given, flag) is not None:
            raise InputError(Fault(f"--{flag}", "is for a search, and --as-filed makes none; leave one of them out"))
    if not site.plan:
        console(stderr=True).print(text(f'{given.file} has no "plan"; without --as-filed, one is made.', "yellow"))
    return as_filed(site, given)


def _step(given: str | None) -> float | None:
    try:
        step = None if given is None else parse_duration(given)
    except ValueError as error:
        raise InputError(Fault("--step", str(error))) from None
    if step is not None and step < 1:
        raise InputError(Fault("--step", f"{shown(given)} must be at least a minute"))
    return step


def _in_periods(figure: Figure, step: float | None) -> dict[str, object]:
    end, loads = figure.end, figure.loads
    if step is not None and step < (least := shortest_step(end, len(loads))):
        raise InputError(Fault("--step", f"makes too many periods of this plan; give {math.ceil(least)}m or more"))
    index = figure.option.scores.levelling_index
    return in_periods(figure.site, loads, (0, end), step or round_step(end, len(loads)), index).model_dump(mode="json")


def _write(flag: str, path: Path, content: str | None) -> None:
    """With no content, it only makes sure that a long search will not be in vain."""
    try:
        with path.open("a" if content is None else "w", encoding="utf-8") as file:
            file.write(content or "")
    except OSError as error:
        raise InputError(Fault(f"{flag} {path}:", f"cannot be written: {error.strerror}")) from None
