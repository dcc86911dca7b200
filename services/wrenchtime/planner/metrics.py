"""What the planner tells Prometheus, of itself and of the work."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import UTC, datetime

from prometheus_client import Metric

from wrenchtime.ledger.downtime import availabilities
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.runtime.metrics import Meters, gauge


class PlannerMeters(Meters):
    def __init__(self) -> None:
        super().__init__()
        statuses = ("applied", "waiting", "refused", "parked")
        self.events = self.counter("planner_events", "Events, by what became of them.", status=statuses)
        self.rounds = self.counter("rounds", "Searches whose candidates were sent out or settled.")
        self.unevaluated = self.counter("unevaluated_rounds", "Rounds settled without an evaluator's answer.")
        self.notices = self.counter("notices", "Work orders and alerts issued.")
        self.faults = self.counter("planner_faults", "Turns that failed for a reason within the site.")
        self.failed_rounds = self.counter("failed_rounds", "Searches that were given up.", cause=("time", "memory"))
        self.searches = self.timer("search", "A turn with a search, from taking its inputs to its commit.")
        self.turns = self.timer("turn", "A turn without a search, from taking its inputs to its commit.")

    def count(self, before: SiteState | None, turn: Turn, seconds: float | None) -> None:
        for outcome in turn.outcomes:
            self.events.labels(outcome.status).inc()
        rounds = turn.state.planning.rounds - (before.planning.rounds if before else 0)
        self.rounds.inc(rounds)
        self.unevaluated.inc(turn.unevaluated_rounds)
        self.notices.inc(len(turn.notices))
        if seconds is not None:
            (self.searches if rounds else self.turns).observe(seconds)


_OF_A_SITE: dict[str, tuple[str, Callable[[SiteState], float]]] = {
    "open_tasks": ("Unfinished tasks.", lambda state: len(state.open)),
    "late_tasks": ("Tasks whose likely finish is late.", lambda state: state.schedule.option.scores.late_tasks),
    "at_risk_tasks": ("Tasks that are flagged.", lambda state: sum(bool(each.risks) for each in state.open.values())),
    "unplanned_tasks": ("Tasks that cannot be done.", lambda state: len(state.schedule.option.unplanned)),
    "robustness": ("The approved plan's robustness.", lambda state: state.schedule.option.scores.robustness),
    "planning_sites": ("1 while the site awaits a search or an evaluation.", lambda state: state.planning.busy),
    "waiting_proposals": ("1 while a proposal awaits a manager.", lambda state: state.proposal is not None),
}


def work_metrics(states: Sequence[SiteState]) -> list[Metric]:
    families = [
        gauge(name, meaning, ["site"], {(state.site.name,): float(measure(state)) for state in states})
        for name, (meaning, measure) in _OF_A_SITE.items()
    ]
    values: dict[str, dict[tuple[str, ...], float]] = defaultdict(dict)
    for state in states:
        contracts = {asset.id: asset.availability for asset in state.site.assets if asset.availability is not None}
        months = availabilities(state, state.site.clock.minutes(datetime.now(UTC)), contracts)
        for asset, month in months.items():
            values["actual"][state.site.name, asset] = month.availability
            values["contract"][state.site.name, asset] = contracts[asset]
    labels = ["site", "asset"]
    return [
        *families,
        gauge("asset_availability", "This month's, if the asset has no more downtime.", labels, values["actual"]),
        gauge("asset_availability_contract", "What the asset's contract asks for.", labels, values["contract"]),
    ]
