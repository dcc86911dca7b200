"""A solution with its times: a linked route for each resource, and a node for each task."""

from typing import Any, NamedTuple

import numpy as np

from wrenchtime.domain.spans import Span
from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.kernels.records import Floats, Ints, Records, record, records
from wrenchtime.engine.problem.arrays import NEVER, NOBODY, Solution
from wrenchtime.engine.problem.calendars import Calendars
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.rules import (
    access,
    downtime,
    handover,
    needs,
    on_call,
    precedence,
    same_crew,
    skills,
    splitting,
    teams,
    time_off,
    travel,
)

SOUND, OUT_OF_TIME, TOO_LONG, UNQUALIFIED, OTHER_CREW, NO_LESSON, NEEDLESS_CALL, PREDECESSOR_MISSING = range(8)
"""Why a task cannot stand as it is."""

NODE = record(
    ["ready", "work", "start", "finish"],  # it is `ready` when its release, its predecessors and its units let it go
    key="f8",  # its likely start, or just above the keys of those that it waits for: the order of timing
    price="f8",  # of its times, in a search
    fee="f8",  # of its crew
    stopping="f8",  # the downtime that it would cost alone
    hold="f8",
    mode="i4",
    calendar="i4",
    stamp="i4",
    fault="u1",
    placed="?",
    called="?",
    has_rules="?",  # whether any bears on it beside calendars, travel and plain precedence
    is_shared="?",  # by more than one resource
    is_judged="?",
    is_relieved="?",
    too_long="?",
    off_the_clock="?",  # underway, though on paper its crew has no hours left for it
    takes_units="?",
    finished_by="u1",
    unbroken="f8",
    team_hold="f8",
    wait="f8",  # these three are likely
    stayed="f8",
    worked_until="f8",  # it may finish later, with a task that it overlaps
    waiting_since="f8",  # in its least corner
)
VISIT = record(
    # On its resource's clock. It `begins` at the arrival or at the `floor`, when all else would let it.
    ["ends", "floor", "begins"],
    key="f8",
    travel="f8",
    worked="f8",
    team="i8",
    team_until="f8",
    call_lasts="f8",
    location="i4",  # afterwards
    calendar="i4",
    call="u1",
)
LINK = record(previous="i4", next="i4", task="i4", resource="i4")
PERSON = record(hours="i4", not_on_leave="i4", calendar="i4")
"""Calendars, of which the last is what the other two share."""
SHORTAGE = record(ran_out="?", would_go_on="?")
"""Whether some work ran past the horizon, and whether that was on a calendar with more to come."""


class Schedule(NamedTuple):
    """After the tasks' visits comes the *head* of each route. Their task is the last node, which ends at 0."""

    tasks: Records
    precedences: Records
    modes: Records
    demands: Records
    requirements: Records
    needs: Records
    eligibility: Records
    numbers: Ints
    estimates: Records
    calendars: Calendars
    people: Records
    nodes: Records
    visits: Records
    links: Records
    heads: int
    shortage: Records
    scratch: Floats
    """By resource."""
    cover: needs.Cover
    travel: travel.Travel
    access: Records
    splitting: splitting.Splitting
    teams: Records
    skills: skills.Skills
    levels: Floats
    """By visit and skill, at the likely finish."""
    on_call: on_call.OnCall
    handover: handover.Handover
    time_off: time_off.Requests
    downtime: downtime.Downtime


def empty_schedule(data: ProblemData) -> Schedule:
    """Has each rule fill in its tables. The calendars are still to come."""
    precedence.tabulate(data)
    same_crew.tabulate(data)
    rules: dict[str, Any] = {
        "travel": travel.tabulate(data),
        "access": access.tabulate(data),
        "splitting": splitting.tabulate(data),
        "teams": teams.tabulate(data),
        "skills": skills.tabulate(data),
        "on_call": on_call.tabulate(data),
        "handover": handover.new_handover(handover.tabulate(data)),
        "time_off": time_off.tabulate(data),
        "downtime": downtime.tabulate(data),
    }
    heads, count, technicians = data.first_visit[-1], len(data.tasks), len(data.names)
    links, people = np.zeros(heads + data.resources, LINK), np.zeros(technicians, PERSON)
    links["previous"] = links["next"] = np.arange(len(links))
    links["task"] = np.append(data.task_of_visit, np.full(data.resources, count))
    links["resource"] = np.append(np.full(heads, NOBODY), np.arange(data.resources))
    unset: dict[str, Any] = dict.fromkeys(("calendars", "nodes", "visits", "levels", "scratch", "cover", "shortage"))
    schedule = Schedule(
        **data.arrays._asdict(), estimates=data.estimates(), people=people, links=links, heads=heads, **rules, **unset
    )
    # A contractor has no hours but those on call.
    people["hours"] = np.where(
        schedule.on_call.people["is_contractor"], schedule.on_call.people["calendar"], data.hours.calendars()
    )
    return schedule


def new_schedule(data: ProblemData, solution: Solution, room: int = 1) -> Schedule:
    """With the solution's decisions, and nothing placed yet. `room` is for joint calendars."""
    empty = data.derived(empty_schedule)
    nodes, visits = records(len(data.tasks) + 1, NODE), records(len(empty.links), VISIT)
    nodes["mode"][:-1], nodes["hold"][:-1], nodes["called"][:-1] = solution.modes, solution.holds, solution.called
    visits["key"][empty.heads :], visits["call_lasts"] = -NEVER, on_call.OFF_CALL
    people = slice(empty.heads, empty.heads + len(data.names))
    visits["location"][people] = empty.travel.starts
    if len(empty.teams):
        visits["team"][people], visits["team_until"][people] = empty.teams["team"], empty.teams["until"]
    if data.situation.called:
        visits["call_lasts"][people] = on_call.calls_lasting(data, empty.on_call.people)
    levels = np.zeros((len(visits), empty.skills.tracked))
    levels[people] = empty.skills.filed["level"][:, : empty.skills.tracked]
    return empty._replace(
        calendars=data.hours.horizon.tables(room),
        people=empty.people.copy(),
        nodes=nodes,
        visits=visits,
        links=empty.links.copy(),
        shortage=np.zeros(1, SHORTAGE),
        scratch=np.zeros(data.resources),
        cover=needs.new_cover(data),
        levels=levels,
        handover=handover.new_handover(empty.handover.minutes),
        time_off=time_off.as_placed(data, empty.time_off, solution.time_off)
        if len(solution.time_off)
        else empty.time_off,
        downtime=empty.downtime.fresh(),
    )


class Timed:
    """As much of a solution as can stand, with its exact times. They are by task and lane, up to the likely one."""

    def __init__(self, data: ProblemData, schedule: Schedule, given: Solution) -> None:
        self.data, self.schedule, self.nodes = data, schedule, schedule.nodes
        self.start, self.finish, self.work = (
            self.nodes[name][:-1, : LIKELY + 1] for name in ("start", "finish", "work")
        )
        self.travel: Floats = schedule.visits["travel"][: schedule.heads]
        self.solution = given._replace(
            order=given.order[self.nodes["placed"][given.order]],
            resources=schedule.links["resource"][: schedule.heads].copy(),
            called=self.nodes["called"][:-1].copy(),
        )

    @property
    def last_finish(self) -> float:
        return float(self.finish[self.solution.order].max(initial=0))

    def visits_of(self, task: int) -> slice:
        return slice(*self.data.first_visit[task : task + 2])

    def crew_of(self, task: int, turn: int = 0) -> list[int]:
        """Its first crew, or one that relieves it."""
        first = self.data.first_visit[task] + turn * self.data.crew_size[task]
        return [x for x in self.solution.resources[first : first + self.data.crew_size[task]].tolist() if x != NOBODY]

    def trainees_of(self, task: int) -> list[int]:
        own = self.schedule.tasks[task]
        return [x for x in self.solution.resources[own["relief_end"] : own["people_end"]].tolist() if x != NOBODY]

    def finishers_of(self, task: int) -> list[int]:
        turn = int(self.nodes["finished_by"][task])
        return self.crew_of(task, turn) + ([] if turn else self.trainees_of(task))

    def calendar(self, number: int) -> Records:
        table = self.schedule.calendars
        return table.windows[table.calendars["first"][number] : table.calendars["end"][number]]

    def windows_of(self, task: int) -> list[Span]:
        """When work on a task can go on."""
        windows: list[Span] = self.calendar(self.nodes["calendar"][task])[["opens", "closes"]].tolist()
        return windows
