"""Whether a site is one of the idealised kind that the specialised searches take."""

from wrenchtime.engine.problem.arrays import NO_PIN
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.timing.schedule import empty_schedule


def has_no_rules(data: ProblemData) -> bool:
    """No calendars, travel, pins or work underway, and one way to do each task."""
    schedule, tasks = data.derived(empty_schedule), data.arrays.tasks
    bound = (
        data.underway
        or (data.pins < NO_PIN).any()
        or len(schedule.time_off.requests)
        or not data.hours.horizon.is_empty
    )
    has_rules = (
        any(tasks[name].any() for name in ("location", "overlaps", "same_crew"))
        or schedule.skills.people["is_judged"].any()
    )
    has_choices = len(data.modes) > len(tasks) or (tasks["people_end"] > tasks["crew_end"]).any()
    return not (bound or has_rules or has_choices)
