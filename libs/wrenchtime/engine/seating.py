"""Checks a plan's steps against their tasks, and puts their people and units into slots."""

from wrenchtime.domain.crews import crew_fault
from wrenchtime.domain.plans import Step
from wrenchtime.domain.tasks import Task
from wrenchtime.engine.arrays import NOBODY
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.trades import Trade, skill_of
from wrenchtime.engine.ways import Way


class Seating:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.holders: list[int] = [NOBODY] * layout.first_slot[-1]
        self.ways, self.holds = [0] * len(layout.tasks), [0.0] * len(layout.tasks)
        self._busy = {member for crew in layout.underway.values() for member in crew}
        """The resources of the work that is underway."""
        self._verdicts: dict[tuple[int, tuple[str, ...]], tuple[list[int], str | None]] = {}

    def seat_underway(self, task: int, step: Step | None) -> None:
        layout = self._layout
        self._fill(task, layout.underway[task], layout.equipment[task], step, self._busy)
        self._add_trainee(task, layout.situation.trainees.get(layout.ids[task], ()), self._busy)

    def seat(self, task: int, step: Step) -> str | None:
        """Returns why the step cannot stand, if it cannot."""
        layout = self._layout
        if layout.is_plain:
            equipment = layout.equipment[task]
            crew, fault = self._verdict(layout.tasks[task], layout.trade_numbers[task], step)
        else:
            self.ways[task], way = self._way_for(task, step)
            equipment, (crew, fault) = way.equipment, self._verdict(way.task, way.trade, step)
        if not fault:
            self._fill(task, crew, equipment, step, set())
            if not step.is_plain:
                self._add_trainee(task, step.trainees if layout.site.policy.training else (), set(crew))
                self.holds[task] = 0.0 if step.held_start is None else max(0.0, step.held_start - layout.now)
        return fault

    def _way_for(self, task: int, step: Step) -> tuple[int, Way]:
        """The step's mode if its crew can do that, and else the quickest that it can."""

        def rank(way: Way) -> tuple[bool, bool, float]:
            return bool(self._verdict(way.task, way.trade, step)[1]), way.mode != step.mode, way.task.duration.mean

        ways = self._layout.ways[task]
        return min(enumerate(ways), key=lambda each: rank(each[1])) if len(ways) > 1 else (0, ways[0])

    def _verdict(self, way: Task, trade: int, step: Step) -> tuple[list[int], str | None]:
        key, workforce = (trade, step.technicians), self._layout.workforce
        if key not in self._verdicts:
            crew = [workforce.number.get(name, NOBODY) for name in step.technicians]
            self._verdicts[key] = crew, self._fault_of(way, workforce.trades[trade], step, crew)
        return self._verdicts[key]

    def _fault_of(self, way: Task, trade: Trade, step: Step, crew: list[int]) -> str | None:
        workforce = self._layout.workforce
        for name, member in zip(step.technicians, crew, strict=True):
            if member not in trade.able:
                if member == NOBODY:
                    return f"is given to {name}, who is not known"
                if workforce.leaves_at[member] <= 0:
                    return f"is given to {name}, who is away with no return date"
                if trade.size and member not in trade.qualified:
                    return f"is given to {name}, who does not have {skill_of(way)}"
        for member in trade.pinned:
            if member not in crew:
                return f"is pinned to {self._layout.names[member]}, who is not in its crew"
        if len(crew) > trade.size or (len(crew) < trade.size and way.crew_size is not None):
            return f"needs a crew of {trade.size}, and the plan gives it {len(crew)}"
        if len(crew) > 1 and len(set(crew)) < len(crew):
            return "has the same technician twice in its crew"
        if len(crew) > 1 and not workforce.shared_minutes(crew):
            return f"is given to {' and '.join(step.technicians)}, who are never at work together"
        return crew_fault(way, [workforce.technicians[member] for member in crew]) if way.needs else None

    def _fill(self, task: int, crew: list[int], equipment: dict[str, int], step: Step | None, taken: set[int]) -> None:
        """Slots for which the step names no unit that exists and is not `taken` stay open, for the timing to fill."""
        layout, first = self._layout, self._layout.first_slot[task]
        self.holders[first : first + len(crew)] = crew
        slot = first + layout.crew_size[task] + layout.trainee_slots
        for kind, count in equipment.items():
            units, numbers = layout.units[kind], step.equipment.get(kind, ()) if step else ()
            named = [units[number - 1] for number in dict.fromkeys(numbers) if 1 <= number <= len(units)]
            kept = [unit for unit in named if unit not in taken][:count]
            self.holders[slot : slot + len(kept)] = kept
            taken.update(kept)
            slot += count

    def _add_trainee(self, task: int, names: tuple[str, ...], taken: set[int]) -> None:
        """Whether they may join depends on the levels at its start, so the timing judges that."""
        layout = self._layout
        known = (layout.workforce.number[name] for name in names if name in layout.workforce.number)
        trainee = next((each for each in known if each not in taken), None)
        if trainee is not None and layout.trainee_slots:
            self.holders[layout.first_slot[task] + layout.crew_size[task]] = trainee
            taken.add(trainee)
