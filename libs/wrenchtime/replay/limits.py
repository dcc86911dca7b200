"""The fields that the floor of a replay and the papers' methods know nothing of. A result would mislead."""

from collections.abc import Iterator, Sequence

from wrenchtime.domain.errors import Fault, InputError
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.replay.scenario import Scenario


def require_replayable(scenario: Scenario) -> None:
    require_plain(scenario.site, scenario.tasks(), "a replay", "leave it out, or use `wrenchtime plan`")


def require_plain(site: Site, tasks: Sequence[Task], who: str, advice: str) -> None:
    """Raises `InputError` with the first place at which each such field has a bearing on `tasks`."""
    first: dict[str, str] = {}
    for place, field in _uses(site, tasks):
        first.setdefault(field, place)
    if first:
        faults = (Fault(place, f"has {field}, which {who} cannot honour; {advice}") for field, place in first.items())
        raise InputError(*faults)


def _uses(site: Site, tasks: Sequence[Task]) -> Iterator[tuple[str, str]]:
    wanted, assets = {task.id for task in tasks}, {task.asset for task in tasks}
    for index, task in enumerate(site.tasks):
        used = {'"needs"': task.needs, '"modes"': task.modes, 'a "done" in "after"': task.overlaps}
        yield from ((f"tasks[{index}] ({task.id})", field) for field in used if used[field] and task.id in wanted)
    for index, asset in enumerate(site.assets):
        if asset.id in assets and (asset.access or asset.wait):
            yield f"assets[{index}] ({asset.id})", '"access"' if asset.access else '"wait"'
    for index, each in enumerate(site.technicians):
        fields = (field for field in ("learning", "leave", "wishes") if getattr(each, field))
        yield from ((f"technicians[{index}] ({each.id})", f'"{field}"') for field in fields)
    if site.travel and any(map(site.location_of, tasks)):
        yield "the site", '"travel"'
    yield from (("policy", f'"{field}"') for field in ("fixed_teams", "training") if getattr(site.policy, field))
