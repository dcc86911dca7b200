"""What remains of a task, as the engine is to see it."""

from collections.abc import Iterator
from typing import Any

from wrenchtime.domain import spans
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.links import Overlap, task_of
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Pin, Task
from wrenchtime.domain.times import DAY, SECOND, WEEK
from wrenchtime.ledger import learning, work
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState, is_same_task

TIME_TO_PLAN = 5 * SECOND
"""A breakdown that is due its duration after its report must not be late for the moment that planning takes."""
DECLINED = "a manager declined the plan for it; it is proposed again when it or the team changes"


class Remains:
    def __init__(self, state: SiteState, site: Site, now: float) -> None:
        """`site` has the hours and paces by which work is taken to have gone on."""
        self._state, self._site, self._now = state, site, now
        self._learned = site.policy.learn and bool(state.jobs)
        self._begun: dict[str, Task] = {}

    def of_all(self) -> dict[str, Task]:
        """One that has not changed is the same object as last time, which is how the engine knows it again."""
        state, resident, found = self._state, self._state.resident, {}
        rest_on = (state.site, dict(state.jobs), state.planning.decisions.declined)
        known, stands = resident.tasks, resident.tasks_rest_on == rest_on
        by_itself = stands and not any(each.due_from_allowance for each in state.site.assets)
        for name, record in state.open.items():
            old, task = known.get(name, (None, None))
            if not (by_itself and old is record and task and not record.marks and not record.task.after):
                fresh = self.of(record)
                task = task if task and is_same_task(task, fresh) else fresh
            found[name] = (record, task)
        resident.tasks, resident.tasks_rest_on = found, rest_on
        return {name: task for name, (_, task) in found.items()}

    def of(self, record: TaskRecord) -> Task:
        if not record.marks:
            return self._work_out(record)
        if record.task.id not in self._begun:
            self._begun[record.task.id] = self._work_out(record)
        return self._begun[record.task.id]

    def _work_out(self, record: TaskRecord) -> Task:
        changes: dict[str, Any] = {}
        if (
            record.task.due is None
            and (record.task.corrective or record.task.due_working is not None)
            and (due := work.own_due_of(self._state, record))
        ):
            changes["due"] = Estimate.exactly(due.mean + TIME_TO_PLAN)
        if record.task.id in self._state.planning.decisions.declined and not record.started:
            changes |= {"hold": DECLINED, "hold_until": None}
        if record.task.parts and record.task.reported is None:
            changes["reported"] = record.reported
        if self._learned:
            record = learning.with_usual_duration(self._state, record)
        task = record.task
        if task.after:
            changes["after"] = tuple(self._links(task))
        if task.same_crew_as and not (task.pin and task.pin.technicians) and (crew := self._crew_before(task)):
            changes["pin"] = Pin(technicians=crew, start=task.pin.start if task.pin else None)
        if record.marks:
            task = record.way
            changes |= self._of_work_begun(record)
        return task.model_copy(update=changes) if changes else task

    def _of_work_begun(self, record: TaskRecord) -> dict[str, Any]:
        site, task = self._site, record.task
        changes: dict[str, Any] = {"duration": work.remaining(site, record, self._now)}
        changes |= {
            field: empty for field, empty in (("release", None), ("after", ())) if not record.still_binds(field)
        }
        if task.pin and not record.still_binds("pin"):
            changes["pin"] = Pin(technicians=task.pin.technicians) if task.pin.technicians else None
        if task.parts and record.has_parts:
            changes["parts"] = {}
        if not record.started:
            return changes
        *_, stint = record.stints()
        if (let_in := work.let_in(site, stint)) and self._now < let_in[1]:
            changes |= {"asset": None, "weight": site.weight_of(task), "location": site.location_of(task)}
        if task.overlaps:
            changes["duration"] = self._kept_open(record, changes["duration"])
        return changes | {"split": "any"}

    def _crew_before(self, task: Task) -> tuple[str, ...]:
        """Who finished the work whose crew must do this too. One who has left for good binds it no longer."""
        done = (each for each in map(self._state.closed.get, task.same_crew_as) if each and each.progress == "done")
        known = self._site.technician_by_id
        crew = next((each.marks[-1].technicians or _last_crew(each) for each in done), ())
        staying = (
            name for name in crew if name in known and all(each.end is not None for each in known[name].absences)
        )
        return tuple(staying)[: max(way.least_crew for way in task.ways())]

    def _links(self, task: Task) -> Iterator[str | Overlap]:
        for link in task.after_without(self._state.closed):
            other = self._state.open.get(task_of(link))
            if isinstance(link, Overlap) and link.done < 1 and other and other.marks:
                link = self._share_of_the_rest(link, other)
            yield link

    def _share_of_the_rest(self, link: Overlap, other: TaskRecord) -> Overlap:
        done, rest = work.used_up(self._site, other, self._now), self.of(other).duration.mean
        missing = link.done * (done + rest) - done
        return link.model_copy(update={"done": missing / rest if missing > work.ROUNDING else 0.0})

    def _kept_open(self, record: TaskRecord, rest: Estimate) -> Estimate:
        """The engine gives work in progress no predecessors, so it is drawn out until those that it overlaps end."""
        others = (self._state.open[name] for name in record.task.overlaps if name in self._state.open)
        *_, stint = record.stints()
        until = max(map(self._likely_finish, others), default=self._now)
        minutes = spans.length(work.working_time(self._site, stint, (self._now, until))) if until > self._now else 0.0
        short = minutes / self._site.pace_of(stint.way, stint.technicians).mean - rest.mean
        return Estimate(*(corner + short for corner in rest)) if short > 0 else rest

    def _likely_finish(self, record: TaskRecord) -> float:
        if record.started:
            *_, stint = record.stints()
            minutes = self.of(record).duration.mean * self._site.pace_of(stint.way, stint.technicians).mean
            for horizon in (DAY, 8 * WEEK):
                hours = work.working_time(self._site, stint, (self._now, self._now + horizon))
                if (finish := spans.reach(hours, minutes)) is not None:
                    return finish if minutes else self._now
        planned = self._state.schedule.by_task.get(record.task.id)
        return planned.likely_finish if planned else self._now


def _last_crew(record: TaskRecord) -> tuple[str, ...]:
    return next((mark.technicians for mark in reversed(record.marks) if mark.technicians), ())
