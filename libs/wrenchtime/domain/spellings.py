"""One spelling for each asset and skill: they match whatever their case, and an asset by its name too."""

from typing import Any, TypeVar

from wrenchtime.domain.assets import Asset
from wrenchtime.domain.fields import Input
from wrenchtime.domain.site import Site, folded
from wrenchtime.domain.tasks import TaskFields
from wrenchtime.domain.technicians import Skill, Technician
from wrenchtime.domain.ways import Mode

Fields = TypeVar("Fields", bound=TaskFields)
Model = TypeVar("Model", bound=Input)


class Spellings:
    """The site's own spelling wins. Of what the site does not list, the first that is asked about does."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._unlisted_assets: dict[str, str] = {}
        self._unlisted_skills: dict[str, str] = {}

    def asset(self, given: str) -> str:
        if given in self._site.asset_by_id:
            return given
        return self._site.asset_spellings.get(key := folded(given)) or self._unlisted_assets.setdefault(key, given)

    def skill(self, given: str) -> str:
        return self._site.skill_spellings.get(key := folded(given)) or self._unlisted_skills.setdefault(key, given)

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
