"""Reads a list or a calendar of preventive maintenance as routines."""

import math
import re
from collections import Counter
from datetime import date, datetime, time, timedelta
from typing import Any

from wrenchtime.domain.intervals import later, parse_interval
from wrenchtime.importing.cells import NO, key_of, words_of
from wrenchtime.importing.columns import Columns, either, records_from
from wrenchtime.importing.date_columns import read_dates, write_time
from wrenchtime.importing.lists.entries import merge_entries
from wrenchtime.importing.lists.frequencies import read_calendar, read_frequencies
from wrenchtime.importing.names import SHORT_ID, Spellings, parse_id
from wrenchtime.importing.orders.merging import default_duration
from wrenchtime.importing.orders.work import read_work, without_html
from wrenchtime.importing.target import Merged, Target

_SWITCHED_OFF = re.compile("inactive|disabled|paused|retired|suspended|archived|draft|deleted")
_LONGEST_STEM = 90


def import_routines(columns: Columns, target: Target) -> Merged:
    known, findings = target.entries["routines"], columns.findings
    places = either(columns.read("asset", parse_id, SHORT_ID), columns.read("location", parse_id, SHORT_ID))
    titles = either(columns.text("title"))
    timings = _timings(columns, target)
    if columns.grid.columns:
        # A calendar names each machine once, above its tasks.
        for index in range(1, len(places)):
            places[index] = places[index] or (places[index - 1] if titles[index] else None)
    work = read_work(columns, target, places, [None] * len(places))
    tasks = records_from({"title": titles, **work, "notes": columns.read("notes", without_html, "text")})
    ids = _ids(columns, tasks, timings, Spellings(known))

    kept, records, untimed = [], [], []
    for index, (row, name, timing, status) in enumerate(
        zip(columns.records, ids, timings, columns.text("status"), strict=True)
    ):
        if timing is None or key_of(status) in NO or _SWITCHED_OFF.search(key_of(status)):
            findings.skip(row.line, "is not active" if timing else "does not say how often it is done", row.cells)
            continue
        task = (known.get(name, {}).get("task") or {}) | tasks[index]
        if "meter" in timing:
            meter = timing["meter"]
            timing = timing | {"meter": meter | {"id": f"{task.get('asset', name)}/{meter['id']}"}}
        if columns.grid.columns and "rule" in timing and known.get(name, {}).get("rule") == timing["rule"]:
            timing = {field: value for field, value in timing.items() if field != "first"}
        untimed += [(row.line, task)] * (task.get("duration") is None)
        kept.append(index)
        records.append(timing | {"task": task})
    duration = default_duration([line for line, _ in untimed], columns.options.default_duration, findings)
    for _, task in untimed:
        task["duration"] = duration

    listed = merge_entries([columns.records[at] for at in kept], [ids[at] for at in kept], records, known, findings)
    for name, record in zip((ids[at] for at in kept), records, strict=True):
        for field in (
            {"every", "from"} if "rule" in record else {"rule"} if "every" in record else set()
        ) - record.keys():
            listed[name].pop(field, None)
    return Merged("routines", known | listed, list(listed), {"routines": len(listed)})


def _timings(columns: Columns, target: Target) -> list[dict[str, Any] | None]:
    """Each routine's `every` or `rule`, and its `first`: its next date, or else one interval after its last."""
    marks = read_calendar(columns, target) or [None] * len(columns.records)
    dates = read_dates(columns, ("next", "last"), target)
    timings: list[dict[str, Any] | None] = []
    for marked, stated, following, last in zip(marks, read_frequencies(columns), *dates.values(), strict=True):
        timing = marked or stated
        if (
            marked
            and stated
            and "every" in stated
            and stated["every"][-1] in "dw"
            and "BYMONTH=" in marked.get("rule", "")
        ):
            timing = stated
        if timing and not marked and not following and last and "every" in timing:
            clock = target.site.clock
            following = clock.instant(later(clock, clock.minutes(last), parse_interval(timing["every"]))).replace(
                tzinfo=None
            )
        first = following or (timing or {}).get("first")
        if timing and type(first) is date:
            first = datetime.combine(_not_long_past(first, timing, target.today), time())
        timings.append(timing and timing | ({"first": write_time(first)} if first else {}))
    undated = columns.lines_where(each and "every" in each and "first" not in each for each in timings)
    columns.findings.warn_of(undated, "With no next date, a routine that is new comes due at once")
    return timings


def _not_long_past(first: date, timing: dict[str, Any], today: date) -> date:
    """A calendar's marks before this month are history, not work that is overdue."""
    behind = (today.replace(day=1) - first).days
    if behind <= 0 or "rule" in timing:
        return max(first, today.replace(day=1))
    step = 7 * int(timing["every"].removesuffix("w"))
    return first + timedelta(days=math.ceil(behind / step) * step)


def _ids(
    columns: Columns, tasks: list[dict[str, Any]], timings: list[dict[str, Any] | None], spellings: Spellings
) -> list[str]:
    """With no id of its own, a routine is named after its asset and title, and if need be its frequency."""
    given = columns.read("id", parse_id, SHORT_ID)
    stems = [name or _slug(task.get("asset"), task.get("title")) for name, task in zip(given, tasks, strict=True)]
    shared = {stem for stem, count in Counter(stems).items() if count > 1}
    return [
        spellings[
            f"{stem[:_LONGEST_STEM]}-{_slug(name and task.get('asset'), (timing or {}).get('every'))}"
            if stem in shared
            else stem
        ]
        for stem, name, task, timing in zip(stems, given, tasks, timings, strict=True)
    ]


def _slug(*parts: str | None) -> str:
    return "-".join(words_of(" ".join(filter(None, parts))))[:_LONGEST_STEM] or "routine"
