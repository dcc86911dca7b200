"""OR-Tools CP-SAT on a site without shifts, with the usual interval model.

It plans on the mean of each estimate. Equipment, and technicians who are all alike, are cumulative resources,
which spares it their symmetry. For independent tasks it is given a first plan by earliest due date. Its plan
is then timed and scored like any other.

A task with `needs` has an optional interval for each technician. As in Young, Feydy and Schutt's model, the holders
of each skill, and all technicians together, are also cumulative resources, which adds no rule but prunes sooner.
"""

from collections import defaultdict

from ortools.sat.python import cp_model

from wrenchtime.domain.plans import Plan, Step
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task


def solve(site: Site, objective: str, seconds: float, seed: int, workers: int) -> Plan | None:
    """None if it has no plan when the time is up. Building the model is not counted."""
    model = _Model(site)
    model.minimise(objective)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.random_seed = seed
    solver.parameters.num_workers = workers
    return model.plan(solver) if solver.solve(model.cp) in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None


class _Model:
    def __init__(self, site: Site) -> None:
        self.site, self.cp = site, cp_model.CpModel()
        same_skills = all(each.skills == site.technicians[0].skills for each in site.technicians)
        self.alike = same_skills and not any(task.needs for task in site.tasks)
        self.work = {task.id: self._work(task) for task in site.tasks}
        release = self.release = {task.id: round(task.release.mean) if task.release else 0 for task in site.tasks}
        self.due = {task.id: round(due.mean) for task in site.tasks if (due := site.due_of(task))}
        self.horizon = max(release.values()) + sum(max(each.values()) for each in self.work.values())
        self.start = {name: self.cp.new_int_var(release[name], self.horizon, "") for name in self.work}
        self.finish, self.length, self.late, self.chosen = {}, {}, {}, defaultdict(dict)
        self.queues, self.pools = defaultdict(list), defaultdict(list)
        for task in site.tasks:
            self._add(task)
        for task in site.tasks:
            for name in task.predecessors:
                self.cp.add(self.start[task.id] >= self.finish[name])
        for intervals in self.queues.values():
            self.cp.add_no_overlap(intervals)
        units = {kind.id: kind.units for kind in site.equipment} | {None: len(site.technicians)}
        for need in {need for task in site.tasks for need in task.needs}:
            units[need.skill, need.level] = sum(each.has(need.skill, need.level) for each in site.technicians)
        for pool, uses in self.pools.items():
            if units[pool] == 1:
                self.cp.add_no_overlap([interval for interval, _ in uses])
            else:
                self.cp.add_cumulative(*zip(*uses, strict=True), units[pool])

    def _work(self, task: Task) -> dict[str | None, int]:
        """By able technician, in whole minutes."""
        able = [each for each in self.site.technicians if task.crew and each.has(task.skill, task.level)]
        work = {each.id: round(task.duration.mean * each.pace(task.skill).mean) for each in able}
        return work or {None: round(task.duration.mean)}

    def _add(self, task: Task) -> None:
        cp, start, work = self.cp, self.start[task.id], self.work[task.id]
        if task.needs:
            minutes = round(task.duration.mean)
            interval, self.finish[task.id] = cp.new_fixed_size_interval_var(start, minutes, ""), start + minutes
            self._add_crew(task, interval, minutes)
        elif self.alike or len(work) == 1:
            name, minutes = next(iter(work.items()))
            interval, self.finish[task.id] = cp.new_fixed_size_interval_var(start, minutes, ""), start + minutes
            if task.crew and self.alike:
                self.pools[None].append((interval, task.crew))
            elif task.crew:
                self.queues[name].append(interval)
                self.chosen[task.id][name] = 1
        else:
            length = cp.new_int_var_from_domain(cp_model.Domain.from_values(list(work.values())), "")
            self.length[task.id], self.finish[task.id] = length, cp.new_int_var(0, self.horizon, "")
            interval = cp.new_interval_var(start, length, self.finish[task.id], "")
            for name, minutes in work.items():
                chosen = self.chosen[task.id][name] = cp.new_bool_var("")
                self.queues[name].append(cp.new_optional_fixed_size_interval_var(start, minutes, chosen, ""))
            cp.add_exactly_one(self.chosen[task.id].values())
            cp.add(length == sum(work[name] * chosen for name, chosen in self.chosen[task.id].items()))
        for kind, count in task.equipment.items():
            self.pools[kind].append((interval, count))

    def _add_crew(self, task: Task, interval: cp_model.IntervalVar, minutes: int) -> None:
        assert task.one_skill_each, "only one skill each is modelled"
        assert task.crew_size is None, "only free crew sizes are modelled"
        cp, covers = self.cp, defaultdict(list)
        for need in task.needs:
            able = {each.id: cp.new_bool_var("") for each in self.site.technicians if each.has(need.skill, need.level)}
            cp.add(sum(able.values()) == need.count)
            for name, covering in able.items():
                covers[name].append(covering)
            self.pools[need.skill, need.level].append((interval, need.count))
        self.pools[None].append((interval, sum(need.count for need in task.needs)))
        for name, options in covers.items():
            chosen = self.chosen[task.id][name] = cp.new_bool_var("")
            cp.add_exactly_one([~chosen, *options])
            self.queues[name].append(cp.new_optional_fixed_size_interval_var(self.start[task.id], minutes, chosen, ""))

    def minimise(self, objective: str) -> None:
        cp, site = self.cp, self.site
        if objective == "makespan":
            makespan = cp.new_int_var(0, self.horizon, "")
            cp.add_max_equality(makespan, list(self.finish.values()))
            cp.minimize(makespan)
            return
        dated = [task for task in site.tasks if task.id in self.due]
        for task in dated:
            late = self.late[task.id] = cp.new_int_var(0, self.horizon, "")
            cp.add_max_equality(late, [0, self.finish[task.id] - self.due[task.id]])
        cp.minimize(sum(round(site.weight_of(task)) * self.late[task.id] for task in dated))
        if not any(task.after or task.equipment or task.crew != 1 for task in site.tasks):
            self._hint(sorted(site.tasks, key=lambda task: self.due.get(task.id, self.horizon)))

    def _hint(self, tasks: list[Task]) -> None:
        """A whole first plan, with each task in turn given to whoever can finish it first."""
        cp, free = self.cp, {each.id: 0 for each in self.site.technicians}
        for task in tasks:
            work, release = self.work[task.id], self.release[task.id]
            finish, name = min((max(free[each], release) + minutes, each) for each, minutes in work.items())
            free[name] = finish
            cp.add_hint(self.start[task.id], finish - work[name])
            if task.id in self.late:
                cp.add_hint(self.late[task.id], max(0, finish - self.due[task.id]))
            if task.id in self.length:
                cp.add_hint(self.length[task.id], work[name])
                cp.add_hint(self.finish[task.id], finish)
                for each, chosen in self.chosen[task.id].items():
                    cp.add_hint(chosen, each == name)

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        spans = {name: (solver.value(start), solver.value(self.finish[name])) for name, start in self.start.items()}
        free, steps = {each.id: 0 for each in self.site.technicians}, []
        for task in sorted(self.site.tasks, key=lambda task: spans[task.id]):
            crew = [name for name, chosen in self.chosen[task.id].items() if solver.value(chosen)]
            crew = crew or sorted(free, key=free.get)[: task.crew]
            free.update(dict.fromkeys(crew, spans[task.id][1]))
            steps.append(Step(task=task.id, technicians=tuple(crew)))
        return tuple(steps)
