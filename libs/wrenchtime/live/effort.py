"""How hard the planner searches."""

from collections.abc import Callable
from dataclasses import dataclass

from wrenchtime.engine.solver import Budget

USUAL_TASKS = 500
LONGEST_SEARCH = 5.0
SECONDS_FOR_EACH_NEW_TASK = 0.003
POLISH_SECONDS_FOR_EACH_TASK = 0.001
SETTLING_SECONDS_FOR_EACH_TASK, SHARE_BEFORE_SETTLING = 0.008, 0.2


@dataclass(frozen=True)
class Effort:
    seconds: float = 0.025
    """For one new task at a site of up to `USUAL_TASKS` open ones."""
    iterations: int | None = None
    """In place of seconds, for decisions that repeat exactly."""
    watched: bool = True
    """Whether anybody reads the schedule. If not, chances and reasons are not worked out for them."""
    stop: Callable[[], bool] | None = None
    """Ends a round's search early."""
    failure: str | None = None
    """Why the search of this turn has failed once already. Its round is then put off."""

    def to_plan(self, tasks: int, new_tasks: int, *, settling: bool = False) -> Budget:
        """No event cuts this search short, so while a site is `settling` it leaves the long one to `to_settle`."""
        if self.iterations is not None:
            return Budget(iterations=self.iterations, stop=self.stop)
        extra = min(LONGEST_SEARCH, SECONDS_FOR_EACH_NEW_TASK * max(0, new_tasks - 1))
        return Budget(
            seconds=self.seconds * max(1, tasks / USUAL_TASKS) + extra * (SHARE_BEFORE_SETTLING if settling else 1),
            stop=self.stop,
        )

    def to_settle(self, tasks: int, stop: Callable[[], bool]) -> Budget:
        if self.iterations is not None:
            return Budget(iterations=self._as_long_as(SETTLING_SECONDS_FOR_EACH_TASK * tasks), stop=stop)
        return Budget(seconds=min(LONGEST_SEARCH, SETTLING_SECONDS_FOR_EACH_TASK * tasks), stop=stop)

    def to_polish(self, tasks: int, fruitless: int, stop: Callable[[], bool]) -> Budget:
        """Each try that finds nothing is followed by one twice as long."""
        seconds = min(LONGEST_SEARCH, 2 * self.seconds + POLISH_SECONDS_FOR_EACH_TASK * tasks)
        if self.iterations is not None:
            return Budget(iterations=self._as_long_as(seconds) * 2**fruitless, stop=stop)
        return Budget(seconds=seconds * 2**fruitless, stop=stop)

    def _as_long_as(self, seconds: float) -> int:
        """In iterations, if a round's stand for its seconds."""
        return (self.iterations or 0) * round(min(seconds, LONGEST_SEARCH) / self.seconds)
