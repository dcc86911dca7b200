"""Where people are and whom they are bound to, from one task to the next. It shares no code with the engine."""

import math
from dataclasses import dataclass, replace

from tests.support.plain_hours import Hours
from tests.support.plain_work import reliefs_of
from wrenchtime.domain.plans import Position, Situation, Step, Team
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task


@dataclass(frozen=True)
class People:
    site: Site
    hours: Hours
    positions: dict[str, Position]
    teams: dict[str, Team]

    @classmethod
    def at_first(cls, site: Site, situation: Situation, hours: Hours) -> "People":
        bases = {each.id: Position(location=each.base) for each in site.technicians}
        return cls(site, hours, bases | situation.positions, situation.teams if site.policy.fixed_teams else {})

    def travel(self, task: Task, step: Step) -> dict[str, float]:
        """The minutes of those who have a way to go."""
        goal, minutes = self.site.location_of(task), {}
        for name in (*step.people, *reliefs_of(step)):
            if position := self.positions.get(name):
                behind = position.travelled if position.bound_for == goal else 0.0
                minutes[name] = self.site.routes.minutes(position.location, goal) - behind
        return {name: each for name, each in minutes.items() if each > 0}

    def free_to_team_up(self, step: Step) -> float:
        """When the last of a step's people is released from a team of other people."""
        teams = (self.teams[name] for name in step.people if name in self.teams)
        return max((team.until for team in teams if set(team.members) != set(step.people)), default=-math.inf)

    def after(self, task: Task, step: Step, likely_finish: float) -> "People":
        known = [name for name in (*step.people, *reliefs_of(step)) if name in self.site.technician_by_id]
        positions, teams = self.positions.copy(), self.teams
        for name in known:
            positions[name] = Position(location=self.site.location_of(task) or positions[name].location)
        if self.site.policy.fixed_teams:
            until = {name: self.hours.next_shift(name, likely_finish) for name in known}
            teams = teams | {name: Team(members=step.people, until=until[name]) for name in known}
        return replace(self, positions=positions, teams=teams)
