"""A site in a situation, as numbered tasks, people and calendars."""


def __getattr__(name: str) -> object:
    if name not in ("Alternative", "Budget", "Explanation", "Problem", "Wait"):
        raise AttributeError(name)
    from wrenchtime.engine import solver

    return getattr(solver, name)
