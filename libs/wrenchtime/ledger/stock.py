"""Keeps each part's stock true: counts, receipts, and what work takes when it begins."""

from collections.abc import Iterator

from wrenchtime.domain.events import CountEvent, ReceiptEvent
from wrenchtime.domain.parts import CRUMB, Delivery, Part
from wrenchtime.domain.site import Site
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.plant import Movement, Stock
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn

MOVEMENTS_KEPT = 50


def parts_now(state: SiteState) -> tuple[Part, ...]:
    """The site's parts, with what is on the shelf and the deliveries that are not in that yet."""
    return tuple(
        _as_it_stands(each, state.stock[each.id]) if each.id in state.stock else each for each in state.site.parts
    )


def apply_stock_event(turn: Turn, event: CountEvent | ReceiptEvent) -> None:
    part = turn.site.part_by_id.get(event.data.part)
    if part is None:
        raise RefusedError(f'"{event.data.part}" is no longer one of the site\'s parts')
    stock, at = _stock_of(turn.state, part), event.happened
    if isinstance(event, CountEvent):
        if stock.counted_at is not None and at < stock.counted_at:
            raise RefusedError(f'"{part.id}" has been counted since')
        due = sum(each.quantity for each in _expected(part, stock) if each.at <= at)
        stock, text = _counted(_delivered(part, stock, due), event.data.stock, at), f"counted {event.data.stock:g}"
    else:
        quantity = event.data.quantity
        if stock.counted_at is None or at >= stock.counted_at:
            stock = _moved(_delivered(part, stock, quantity), quantity, at)
        text = f"received {quantity:g}"
    turn.state.stock[part.id] = stock
    turn.write_log(event.type, f"{part.id}: {text}; {max(0.0, stock.level):g} in stock")
    if any(part.id in each.task.parts for each in turn.state.open.values()):
        turn.need_plan()


def note_progress(turn: Turn, before: TaskRecord, after: TaskRecord) -> None:
    """Work takes its parts when it begins, and gives them back if it turns out never to have begun."""
    if not after.task.parts or before.has_parts == after.has_parts:
        return
    at = (after if after.has_parts else before).marks[0].at
    for name, quantity in after.task.parts.items():
        if part := turn.site.part_by_id.get(name):
            stock = _stock_of(turn.state, part)
            on_their_way = sum(each.quantity for each in _expected(part, stock))
            if stock.counted_at is None or at > stock.counted_at:
                change = -min(quantity, max(0.0, stock.level + on_their_way)) if after.has_parts else quantity
                turn.state.stock[name] = _moved(stock, change, at)


def note_site_file(state: SiteState, before: Site, received: float) -> None:
    """A stock that the file changes is a count. One that it repeats undoes nothing."""
    for name, stock in list(state.stock.items()):
        old, new = before.part_by_id.get(name), state.site.part_by_id.get(name)
        if new is None or old is None:
            del state.stock[name]
        elif new != old:
            dates = {each.at for each in new.deliveries}
            kept = stock.model_copy(update={"delivered": tuple(each for each in stock.delivered if each.at in dates)})
            owed = -kept.level - sum(each.quantity for each in _expected(new, kept))
            state.stock[name] = _counted(kept, new.stock, received) if new.stock != old.stock or owed > 0 else kept


def _stock_of(state: SiteState, part: Part) -> Stock:
    return state.stock.get(part.id) or Stock(level=part.stock)


def _counted(stock: Stock, level: float, at: float) -> Stock:
    since = tuple(each for each in stock.movements if each.at > at)
    level += sum(each.quantity for each in since)
    return Stock(level=level, counted_at=at, movements=since, delivered=stock.delivered)


def _moved(stock: Stock, quantity: float, at: float) -> Stock:
    movements = (*stock.movements[1 - MOVEMENTS_KEPT :], Movement(at, quantity))
    return stock.model_copy(update={"level": stock.level + quantity, "movements": movements})


def _delivered(part: Part, stock: Stock, quantity: float) -> Stock:
    """What comes in is taken to be the deliveries that were expected first."""
    delivered = dict(stock.delivered)
    for each in _expected(part, stock):
        if (share := min(quantity, each.quantity)) > 0:
            delivered[each.at], quantity = delivered.get(each.at, 0.0) + share, quantity - share
    return stock.model_copy(update={"delivered": tuple(Movement(*each) for each in delivered.items())})


def _expected(part: Part, stock: Stock) -> Iterator[Delivery]:
    delivered = dict(stock.delivered)
    for each in sorted(part.deliveries, key=lambda each: each.at):
        share = min(each.quantity, delivered.get(each.at, 0.0))
        delivered[each.at] = delivered.get(each.at, 0.0) - share
        if each.quantity - share > CRUMB:
            yield Delivery(at=each.at, quantity=each.quantity - share)


def _as_it_stands(part: Part, stock: Stock) -> Part:
    expected = tuple(_expected(part, _delivered(part, stock, -stock.level)))
    return part.model_copy(update={"stock": max(0.0, stock.level), "deliveries": expected})
