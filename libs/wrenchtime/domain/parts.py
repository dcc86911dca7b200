"""Spare parts: what is on the shelf, and what is on its way."""

from wrenchtime.domain.fields import Amount, Id, Input, Text
from wrenchtime.domain.times import Time


class Delivery(Input):
    at: Time
    quantity: Amount


class Part(Input):
    id: Id
    name: Text | None = None
    stock: Amount = 0
    deliveries: tuple[Delivery, ...] = ()

    def covers_from(self, quantity: float, now: float) -> float | None:
        """When stock and deliveries first add up to a quantity; None if they never do."""
        missing, at = quantity - self.stock, now
        for delivery in sorted(self.deliveries, key=lambda each: each.at):
            if missing > CRUMB:
                missing, at = missing - delivery.quantity, max(now, delivery.at)
        return None if missing > CRUMB else at


CRUMB = 1e-9
"""What sums of litres or metres may be out by."""
