"""A random day with a plant's rules mixed in too."""

from tests.support.random_days import RandomDay


class RandomPlantDay(RandomDay):
    def site(self):
        luck, document = self.luck, super().site()
        for technician in (each for each in document["technicians"] if each["shifts"]):
            technician |= self._some(0.5, stay_on=30, on_call={"notice": 20, "cost": luck.choice([5, 200])})
        document["assets"] += [
            {"id": "line", "downtime_cost": 3, "stops": [{"from": 600, "to": 660}]},
            {"id": "pump", "parent": "line", "access": [{"from": "10:00", "to": "15:00"}], "open_when_down": True},
        ]
        document["parts"] = [{"id": "seal", "stock": 1, "deliveries": [{"at": 560, "quantity": 1}]}]
        document["channels"] = [{"id": "chat", "url": "json://localhost/team"}]
        return document

    def next_step(self, day):
        if day.proposal and self.luck.random() < 0.15:
            day.decline()
        super().next_step(day)

    def happening(self):
        luck = self.luck
        if luck.random() < 0.8:
            return super().happening()
        return luck.choice(
            [
                ("task.held", {"task": self._task(), "reason": "permit"} | self._some(0.5, until="+1h")),
                ("task.released", {"task": self._task()}),
                ("part.received", {"part": "seal", "quantity": 1}),
                ("part.counted", {"part": "seal", "stock": luck.randint(0, 2)}),
            ]
        )

    def _fields(self):
        luck = self.luck
        return super()._fields() | self._some(
            0.25,
            urgency="planned",
            parts={"seal": 1},
            handover=10,
            work_order="WO",
            asset=luck.choice(["line", "pump"]),
            stops_asset=True,
        )
