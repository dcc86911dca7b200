"""A site without what the papers' methods know nothing of. Their plan is then fitted to the real one."""

from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task

_PLAIN_ASSET = {"access": (), "wait": None, "stops": (), "downtime_cost": 0}
_PLAIN_TECHNICIAN = {"learning": None, "leave": (), "wishes": (), "stay_on": 0}


def as_the_papers_see_it(site: Site) -> Site:
    return site.with_(
        tasks=tuple(map(_plain, site.tasks)),
        technicians=tuple(each.model_copy(update=_PLAIN_TECHNICIAN) for each in site.technicians),
        assets=tuple(each.model_copy(update=_PLAIN_ASSET) for each in site.assets),
        travel=(),
        policy=site.policy.model_copy(update={"fixed_teams": False, "training": False}),
    )


def _plain(task: Task) -> Task:
    """In its first mode. Of several needs, the most demanding stands for all."""
    way = task.in_mode(None)
    changes: dict[str, object] = {"after": way.predecessors, "handover": None}
    if way.needs:
        need = max(way.needs, key=lambda each: (each.level, each.count))
        changes |= {"needs": (), "skill": need.skill, "level": need.level, "crew": way.least_crew}
    return way.model_copy(update=changes)
