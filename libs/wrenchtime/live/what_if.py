"""Plays events on a copy of a site, to show when the work would be done and who would be disturbed."""

from typing import Any

from wrenchtime.ledger.apply import apply_event
from wrenchtime.ledger.inputs import WhatIf
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.turn import Turn
from wrenchtime.live import approval, changes, rounds, timetable, waking
from wrenchtime.live.effort import Effort
from wrenchtime.live.evaluation import recommend
from wrenchtime.live.problem_input import expected_by_promises
from wrenchtime.live.promises import promises

MOST_PROMISES = 20


def what_if(turn: Turn, request: WhatIf, effort: Effort) -> dict[str, Any]:
    """Leaves `turn` as it is."""
    trial = turn.fork()
    for event in request.events:
        apply_event(trial, event)
    if refused := next((each for each in trial.outcomes if each.status == "refused"), None):
        raise RefusedError(f"{refused.type} would be refused: {refused.reason}")
    waking.follow_up(trial)
    concerned = [*(each.task for each in trial.outcomes if each.task), *sorted(trial.freed)]
    concerned = [task for task in dict.fromkeys(concerned) if task in trial.state.open][:MOST_PROMISES]
    timetable.retime(trial)
    search = rounds.search(trial.state, trial.now, effort)

    # Changes are told against the schedule that people have, not the one that the events would leave.
    as_it_is = trial.state.copy()
    as_it_is.schedule = turn.state.schedule
    options, expected = [], expected_by_promises(trial.state, trial.now)
    scored = search.problem.evaluate(search.candidates, objective=turn.site.policy.objective, current=search.current)
    for option in recommend(search.problem, search.view.expected, scored):
        pauses, plan = approval.choice_of(trial.state, option, search.released).pauses, option.plan()
        planned = {step.task for step in plan}
        dates = promises(search.problem, expected, plan, [task for task in concerned if task in planned])
        options.append(changes.in_words(as_it_is, option, pauses).model_dump(mode="json") | {"promises": dates})
    return {
        "site": turn.site.name,
        "origin": turn.site.clock.text(0),
        "options": options,
        "events": [outcome.model_dump(mode="json") for outcome in trial.outcomes],
    }
