"""Whether a plan that nothing forces on the team is enough better to be worth their attention."""

from statistics import fmean

from wrenchtime.domain.goals import shortfall
from wrenchtime.domain.plans import Option, Scores
from wrenchtime.domain.policy import Policy

LEAST_GAIN, LEAST_GAIN_SHARE = 5.0, 0.002
LEAST_DESIRABILITY = 0.01

_CLEAR_GAINS = {
    "makespan": ("makespan", -1, 5.0, 0.01),
    "robustness": ("robustness", 1, 0.01, 0.0),
    "labour_cost": ("labour_cost", -1, 0.01, 0.01),
    "training_time": ("training_time", 1, 5.0, 0.01),
    "levelling": ("levelling_index", -1, 1e-3, 0.02),
}
"""By objective: its score, whether more is better, and the least gain, in its own unit and as a share."""


def pays(current: Option, better: Option, policy: Policy, now: float, disturbance: float = 0.0) -> bool:
    """It goes down the criteria in the engine's order, so that no two plans each pay against the other."""
    granted = {(each.technician, each.id) for each in current.time_off if each.granted}
    if any(each.granted and (each.technician, each.id) not in granted for each in better.time_off):
        return True
    old, new = current.scores, better.scores
    cheaper = _gain(-old.cost, -new.cost - disturbance, LEAST_GAIN, LEAST_GAIN_SHARE)
    gains = [*_leading_gains(old, new, policy, now), cheaper]
    clear = next((gain for gain in gains if abs(gain) >= 1), None)
    return _adds_a_trainee(current, better) if clear is None else clear > 0


def _leading_gains(old: Scores, new: Scores, policy: Policy, now: float) -> list[float]:
    gains, before, after = [], _values(old, now), _values(new, now)
    if policy.goals:
        gains.append(_gain(old.desirability or 0.0, new.desirability or 0.0, LEAST_DESIRABILITY, 0.0))
        past_limits = (-shortfall(policy.goals, values) for values in (before, after))
        gains.append(_gain(next(past_limits), next(past_limits), LEAST_DESIRABILITY, 0.01))
    if policy.objective in _CLEAR_GAINS:
        score, sign, least, share = _CLEAR_GAINS[policy.objective]
        gains.append(_gain(sign * before[score], sign * after[score], least, share))
    return gains


def _gain(old: float, new: float, least: float, share: float) -> float:
    """Of a figure of which more is better, in multiples of the least gain that counts."""
    return (new - old) / max(least, share * abs(old))


def _values(scores: Scores, now: float) -> dict[str, float]:
    values = {name: fmean(value) if isinstance(value, tuple) else value or 0.0 for name, value in scores}
    return values | {"makespan": max(0.0, values["makespan"] - now)}


def _adds_a_trainee(current: Option, better: Option) -> bool:
    alone = {each.task for each in current.assignments if not each.trainees}
    joined = any(each.trainees and each.task in alone for each in better.assignments)
    return joined and better.scores.training_time - current.scores.training_time >= LEAST_GAIN
