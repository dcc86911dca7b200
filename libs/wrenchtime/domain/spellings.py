"""One spelling for each asset and skill: they match whatever their case, and an asset by its name too."""

from collections import Counter
from typing import Any, TypeVar

from wrenchtime.domain.assets import Asset
from wrenchtime.domain.fields import Input
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import TaskFields
from wrenchtime.domain.technicians import Skill, Technician
from wrenchtime.domain.ways import Mode

Fields = TypeVar("Fields", bound=TaskFields)
Model = TypeVar("Model", bound=Input)


def folded(name: str) -> str:
    return " ".join(name.casefold().split())


class Spellings:
    """The site's own spelling wins. Of what the site does not list, the first that is asked about does."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._assets: dict[str, str] | None = None
        self._skills: dict[str, str] | None = None

    def asset(self, given: str) -> str:
        if given in self._site.asset_by_id:
            return given
        if self._assets is None:
            assets = self._site.assets
            uses = Counter(folded(each.name) for each in assets if each.name)
            self._assets = {folded(each.name): each.id for each in assets if each.name and uses[folded(each.name)] == 1}
            self._assets |= {folded(each.id): each.id for each in reversed(assets)}
        return self._assets.setdefault(folded(given), given)

    def skill(self, given: str) -> str:
        if self._skills is None:
            held = dict.fromkeys(name for each in self._site.technicians for name in each.skills)
            self._skills = {folded(name): name for name in reversed(held)}
        return self._skills.setdefault(folded(given), given)

    def task(self, task: Fields) -> Fields:
        """The same object, if it is spelled right."""
        news = self._skills_in(task)
        if task.asset is not None:
            news["asset"] = self.asset(task.asset)
        if task.modes:
            news["modes"] = tuple(_with(mode, **self._skills_in(mode)) for mode in task.modes)
        return _with(task, **news)

    def _skills_in(self, way: TaskFields | Mode) -> dict[str, Any]:
        news: dict[str, Any] = {} if way.skill is None else {"skill": self.skill(way.skill)}
        if way.needs:
            news["needs"] = tuple(_with(need, skill=self.skill(need.skill)) for need in way.needs)
        return news


def respelled(site: Site) -> Site:
    spellings = Spellings(site)

    def technician(given: Technician) -> Technician:
        skills: dict[str, Skill] = {}
        for name, skill in given.skills.items():
            known = skills.setdefault(spellings.skill(name), skill)
            skills[spellings.skill(name)] = max(known, skill, key=lambda each: each.level)
        return _with(given, skills=skills)

    def asset(given: Asset) -> Asset:
        parent, defaults = given.parent, given.defaults
        return _with(given, parent=parent and spellings.asset(parent), defaults=defaults and spellings.task(defaults))

    sections = {
        "technicians": tuple(map(technician, site.technicians)),
        "assets": tuple(map(asset, site.assets)),
        "routines": tuple(_with(each, task=spellings.task(each.task)) for each in site.routines),
        "tasks": tuple(map(spellings.task, site.tasks)),
    }
    changed = {name: section for name, section in sections.items() if section != getattr(site, name)}
    return site.with_(**changed) if changed else site


def _with(model: Model, **fields: Any) -> Model:
    changed = {name: value for name, value in fields.items() if value != getattr(model, name)}
    return model.model_copy(update=changed) if changed else model
