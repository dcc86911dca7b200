"""The temperature of an annealing search as its time goes by."""

_COOLER = (2, 1, 1.5, 0, 0.5)
"""For one descent after another, the power of the ramp by which it starts cooler."""


class Cooling:
    """Falls geometrically. When there are moves enough for several descents, it starts again after each.

    A hot start may lead to the same wrong valley every time. With a `ramp` above 1, descents are shorter, and start
    from various temperatures.
    """

    def __init__(self, hot: float, cold: float, enough_moves: float, ramp: float = 1.0) -> None:
        self._ramp, self._descents = ramp, 0
        self._hot, self._cold, self._enough = hot, min(cold, hot), enough_moves / ramp**2.5
        self._moves = self._began_moves = 0
        self._began_share = 0.0

    def temperature(self, moves: int, share: float) -> float:
        """For the next `moves`, with `share` of the search behind them."""
        made, spent = self._moves - self._began_moves, share - self._began_share
        by_time, by_moves = spent / (1 - self._began_share), made / self._enough
        # A descent that could not be followed by another is stretched to the end.
        is_last = by_time > by_moves / 2
        way = by_time if is_last else by_moves
        if way >= 1:
            self._began_moves, self._began_share, way = self._moves, share, 0.0
            self._descents += 1
        self._moves += moves
        is_only = is_last and not self._descents
        hot = (
            self._hot if is_only else max(self._cold, self._hot / self._ramp ** _COOLER[self._descents % len(_COOLER)])
        )
        return hot and float(hot * (self._cold / hot) ** way)
