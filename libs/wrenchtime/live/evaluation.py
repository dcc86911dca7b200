"""An evaluator's job: score a round's candidates, and rank them."""

from wrenchtime.engine.problem import Problem
from wrenchtime.ledger.inputs import Evaluation
from wrenchtime.ledger.outputs import Candidates
from wrenchtime.live.timetable import only_obstacles_unplanned

RUNS = 1000


def evaluate(job: Candidates, runs: int = RUNS) -> Evaluation:
    problem = Problem(job.site, job.situation)
    wanted = problem.evaluate(job.plans[:1] if job.best_only else job.plans, runs=runs, current=job.current)
    return Evaluation(
        kind="evaluation", round=job.round, options=tuple(only_obstacles_unplanned(problem, each) for each in wanted)
    )
