"""What a site file changes, in words for the audit trail."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from wrenchtime.domain.errors import shown
from wrenchtime.domain.site import CONNECTIONS, Site

_NOT_SETTINGS = ("name", "origin", "tasks", "plan", "time_off")
_SECRET = ("url", "secret")


def changes_between(before: Site | None, after: Site) -> Iterator[str]:
    """Each task's own history says what the file did to it."""
    if before is None:
        yield "created the site"
    if after.tasks:
        yield f"tasks: {len(after.tasks):,} in the file"
    # A line is cut at some length, and a new team must not push these out of it.
    for name, field in sorted(Site.model_fields.items(), key=lambda each: each[0] not in ("policy", *CONNECTIONS)):
        old = getattr(before, name) if before else field.get_default(call_default_factory=True)
        if name not in _NOT_SETTINGS and old != (new := getattr(after, name)):
            yield from _changes(name, old, new)


def _changes(place: str, old: Any, new: Any) -> Iterator[str]:
    if isinstance(old, BaseModel) and type(old) is type(new):
        for name, field in type(old).model_fields.items():
            if getattr(old, name) == getattr(new, name):
                continue
            if name in _SECRET:
                yield f"{place}.{name}: changed"
            else:
                yield from _changes(f"{place}.{field.alias or name}", getattr(old, name), getattr(new, name))
    elif isinstance(old, tuple) and isinstance(new, tuple) and all(hasattr(each, "id") for each in (*old, *new)):
        had, has = ({each.id: each for each in side} for side in (old, new))
        yield from (f"{place}[{name}]: removed" for name in had if name not in has)
        for name, each in has.items():
            if name not in had:
                yield f"{place}[{name}]: added"
            elif had[name] != each:
                yield from _changes(f"{place}[{name}]", had[name], each)
    elif isinstance(old, dict) and isinstance(new, dict):
        for name in (each for each in old | new if (each in old, old.get(each)) != (each in new, new.get(each))):
            yield from _changes(f"{place}.{name}", old.get(name), new.get(name))
    else:
        yield f"{place}: {shown(_plain(old))} became {shown(_plain(new))}"


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json", exclude_unset=True)
    if isinstance(value, dict):
        return {str(name): _plain(each) for name, each in value.items()}
    # No more than fits in a line.
    return [_plain(each) for each in value[:20]] if isinstance(value, tuple | list) else value
