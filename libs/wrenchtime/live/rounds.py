"""A round: search from the approved plan, and send a few candidates to the evaluators."""

from collections.abc import Callable
from typing import NamedTuple

from wrenchtime.domain.plans import Plan
from wrenchtime.domain.times import SECOND
from wrenchtime.engine.solver import Budget, Problem
from wrenchtime.ledger.inputs import Evaluation
from wrenchtime.ledger.outputs import Candidates
from wrenchtime.ledger.presence import absences_since
from wrenchtime.ledger.state import Need, Round, SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.live import approval, disturbance, settling, time_off, timetable
from wrenchtime.live.effort import Effort
from wrenchtime.live.gains import pays
from wrenchtime.live.problem_input import ProblemInput, problem_input, releasable

BURST = 5
BURST_GAP = 0.5 * SECOND
"""When `BURST` changes come hard on a round, the next round waits this long for the rest of them."""
EVALUATOR_PATIENCE = 5 * SECOND
PATIENCE_FOR_EACH_TASK = 0.002 * SECOND
FIRST_BACKOFF, LONGEST_BACKOFF = 5 * SECOND, 5.0
FIRST_RUNS = 100
"""Of Monte Carlo, for the chances that stand until the evaluators have answered."""
POLISH_DELAY = 1 * SECOND
FRUITLESS_POLISHES = 2
MOST_POLISHED_ROUNDS = 10
"""After one event. It makes sure that the planner comes to rest."""


def next_round_at(state: SiteState) -> float | None:
    planning = state.planning
    if planning.need is None or planning.round is not None:
        return None
    if planning.failed_rounds and planning.last_began is not None:
        return planning.last_began + min(LONGEST_BACKOFF, FIRST_BACKOFF * 2.0 ** min(planning.failed_rounds - 1, 10))
    if planning.need.count >= BURST and planning.last_began is not None:
        return planning.last_began + BURST_GAP
    return planning.need.since if planning.last_began is None else planning.last_began


def evaluation_due_at(state: SiteState) -> float | None:
    return state.planning.round.due if state.planning.round else None


class Search(NamedTuple):
    view: ProblemInput
    problem: Problem
    current: Plan
    candidates: list[Plan]
    released: tuple[str, ...]
    budget: Budget


def search(state: SiteState, now: float, effort: Effort) -> Search:
    released = releasable(state, now)
    view = problem_input(state, now, released).for_a_search(state)
    problem, current = view.problem(), _starting_point(state)
    new_tasks = len(state.open.keys() - {step.task for step in current} - problem.obstacles.keys())
    budget = effort.to_plan(len(state.open), new_tasks, settling=state.planning.settles_by is not None)
    candidates = problem.search(current, budget, objective=state.site.policy.objective, seed=state.planning.rounds)
    return Search(view, problem, current, candidates, released, budget)


def begin(turn: Turn, effort: Effort) -> None:
    need = turn.state.planning.need
    assert need is not None
    if effort.failure:
        turn.state.update_planning(failed_rounds=turn.state.planning.failed_rounds + 1, last_began=turn.now)
        turn.write_log(
            "round.failed", f"the search ran out of {effort.failure}; the last plan stays until it is retried"
        )
        return
    settling.begin(turn, len(turn.state.open.keys() - turn.state.schedule.tasks))
    found, state = search(turn.state, turn.now, effort), turn.state
    # In a burst, the wait for the evaluators is what gathers events into one round.
    alone = state.planning.awaits_chances is None and need.count < BURST
    _send_out(turn, found, need)
    nothing_to_choose = turn.candidates and turn.candidates.best_only and len(turn.candidates.plans) == 1
    new = (state.open[task].task for task in state.open.keys() - state.schedule.tasks)
    if effort.watched and alone and nothing_to_choose and any(task.emergency for task in new):
        _approve_before_evaluation(turn, found)


def _approve_before_evaluation(turn: Turn, found: Search) -> None:
    """The evaluators could only refine the plan's chances, and a breakdown's order need not wait for that."""
    (option,) = found.problem.evaluate(found.candidates[:1], objective=turn.site.policy.objective, runs=FIRST_RUNS)
    turn.state.update_planning(awaits_chances=turn.state.planning.rounds)
    approval.settle(turn, [timetable.only_obstacles_unplanned(found.problem, option)], evaluated=False, as_timed=True)


def take_evaluation(turn: Turn, evaluation: Evaluation) -> None:
    """One of an earlier round is of no use."""
    state, planning = turn.state, turn.state.planning
    if planning.round and planning.round.number == evaluation.round:
        approval.settle(turn, evaluation.options, evaluated=True, as_timed=True)
    elif planning.awaits_chances == planning.rounds == evaluation.round:
        state.update_planning(awaits_chances=None)
        schedule, scored = state.schedule, evaluation.options[0]
        # Retiming works the chances out afresh.
        if schedule.timed_at == planning.last_began and schedule.by_task.keys() == {e.task for e in scored.assignments}:
            schedule = schedule.with_(
                scores=scored.scores, assignments=timetable.with_real_starts(state, scored.assignments)
            )
        state.schedule = schedule.model_copy(update={"evaluated": True})


def settle_without_evaluators(turn: Turn) -> None:
    """Ranks the candidates on their fuzzy scores alone, so that a breakdown still gets its technician."""
    state, pending = turn.state, turn.state.planning.round
    assert pending is not None
    problem = problem_input(state, turn.now, [task for task in pending.released if task in state.open]).problem()
    plans = [problem.fit(time_off.as_asked_now(state, plan, pending.number)) for plan in pending.candidates]
    current = problem.fit(state.schedule.plan)
    options = problem.evaluate(plans, objective=state.site.policy.objective, runs=0, current=current)
    turn.candidates = None
    turn.unevaluated_rounds += 1
    approval.settle(turn, [timetable.only_obstacles_unplanned(problem, option) for option in options], evaluated=False)


def polish_due_at(state: SiteState) -> float | None:
    planning = state.planning
    if planning.busy or state.proposal or planning.decisions.undisturbed:
        return None
    return planning.polish_at if planning.settles_by is None else state.schedule.timed_at


def polish(turn: Turn, effort: Effort, stop: Callable[[], bool]) -> bool:
    """Searches on between events, and opens a round only for a plan that pays for its disturbance.

    False, with nothing changed, if `stop` cut it short.
    """
    state, fruitless = turn.state, turn.state.planning.fruitless_polishes
    view, policy = problem_input(state, turn.now).for_a_search(state), state.site.policy
    problem = view.problem()
    current = problem.fit(state.schedule.plan)
    settles = state.planning.settles_by is not None
    budget = effort.to_settle(len(state.open), stop) if settles else effort.to_polish(len(state.open), fruitless, stop)
    candidates = problem.search(current, budget, objective=policy.objective, seed=state.planning.rounds + fruitless + 1)
    if stop():
        return False
    before, after = (
        problem.evaluate([plan], objective=policy.objective, runs=0)[0] for plan in (current, candidates[0])
    )
    if pays(before, after, policy, turn.now, disturbance.price_of(state, after, turn.now)):
        _send_out(
            turn, Search(view, problem, current, candidates, (), budget), Need(count=0, since=turn.now, causes=())
        )
    else:
        again = fruitless + 1 < FRUITLESS_POLISHES
        state.update_planning(fruitless_polishes=fruitless + 1, polish_at=turn.now if again else None)
    if settles:
        settling.end(turn)
    return True


def _starting_point(state: SiteState) -> Plan:
    """While a manager is choosing, the next proposal grows out of the one before, unless its people have left."""
    proposal = state.proposal
    if proposal is None or any(absences_since(state, state.planning.rounds)):
        return tuple(
            step for step in state.schedule.plan if not disturbance.is_left_for_the_next_shift(state, step.task)
        )
    return proposal.options[0].plan()


def _send_out(turn: Turn, found: Search, need: Need) -> None:
    view, problem, current, candidates, released, budget = found
    due = turn.now + (budget.seconds or 0) * SECOND + EVALUATOR_PATIENCE + PATIENCE_FOR_EACH_TASK * len(turn.state.open)
    number = turn.state.planning.rounds + 1
    polished = 0 if need.count else turn.state.planning.polished_rounds + 1
    worth_polishing = len(turn.state.open) > 1 and polished < MOST_POLISHED_ROUNDS
    turn.state.update_planning(
        need=None,
        round=Round(number=number, began=turn.now, due=due, need=need, candidates=tuple(candidates), released=released),
        rounds=number,
        last_began=turn.now,
        crowded_out=tuple(
            sorted(turn.state.open.keys() - {step.task for step in candidates[0]} - problem.obstacles.keys())
        ),
        slip=0.0,
        failed_rounds=0,
        awaits_chances=None,
        polish_at=turn.now + POLISH_DELAY if worth_polishing else None,
        polished_rounds=polished,
        fruitless_polishes=0,
    )
    best_only = turn.site.policy.approval == "auto"
    turn.candidates = Candidates(
        round=number,
        site=view.site,
        situation=view.situation,
        # With nobody to choose, the evaluator compares plans only if it has breakdowns to play them against.
        current=() if best_only else current,
        plans=tuple(candidates[:1] if best_only and not view.expected else candidates),
        expected=view.expected,
        best_only=best_only,
        causes=need.causes,
    )
