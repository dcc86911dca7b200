"""A random day with the workforce fields mixed in too."""

from tests.support.random_days import SKILLS, RandomDay

PLACES = ("shop", "north", "south")
WINDOWS = [{"from": "06:00", "to": "09:00"}, {"from": "10:30", "to": "16:00"}]
AIMS = (
    *[{}] * 4,
    *({"objective": name} for name in ("labour_cost", "makespan", "levelling", "training_time")),
    {"goals": {"cost": {"target": 0, "limit": 5000}, "labour_cost": {"target": 100, "limit": 3000}}},
)


class RandomWorkforceDay(RandomDay):
    def site(self):
        luck, document = self.luck, super().site()
        for technician in document["technicians"]:
            for skill in technician["skills"].values():
                skill["level"] = luck.choice([1, 1.9, 2, 2, 3, 3])
            learning = {"gain": luck.choice([0.1, 1]), "loss": luck.choice([0, 0.05])}
            technician |= self._some(base=luck.choice(PLACES), hourly_cost=luck.randint(20, 90), learning=learning)
            technician |= self._time_off()
        document["assets"] += [
            {"id": "line", "access": WINDOWS, "location": "north"},
            {"id": "track", "access": WINDOWS, "wait": [10, 20, 50]},
        ]
        legs = [{"from": "shop", "to": place, "minutes": luck.randint(5, 40)} for place in PLACES[1:]]
        document |= self._some(travel=legs) | {"projects": [{"id": "visit", "release": 470, "due": [700, 800]}]}
        document["policy"] |= luck.choice(AIMS) | self._some(training=True) | self._some(0.25, fixed_teams=True)
        return document

    def next_step(self, day):
        luck = self.luck
        if day.skills.suggestions and luck.random() < 0.3:
            day.decide_on(luck.choice(day.skills.suggestions).id, confirms=luck.random() < 0.7)
        if luck.random() < 0.06:
            luck.choice(self._document["technicians"]).update(self._time_off())
            day.file(**self._document)
        super().next_step(day)

    def happening(self):
        luck, (kind, data) = self.luck, super().happening()
        if kind == "task.started":
            data |= self._some(0.2, mode=luck.randint(0, 1), trainees=luck.sample(self.team, luck.randint(0, 1)))
        if kind in ("breakdown.reported", "task.requested") and "task" in data and luck.random() < 0.3:
            data["after"] = [{"task": f"W{luck.randrange(len(self.reported) - 1)}", "done": luck.choice([0, 0.5, 0.9])}]
        return kind, data

    def _fields(self):
        luck, fields = self.luck, super()._fields()
        modes = [{"crew": 1}, {"crew": 2, "duration": luck.randint(10, 60), "name": "two"}, {"needs": list(SKILLS)}]
        fields |= self._some(
            0.3,
            needs=luck.sample(SKILLS, luck.randint(1, 2)),
            one_skill_each=True,
            modes=luck.sample(modes, 2),
            location=luck.choice(PLACES),
            asset=luck.choice(["line", "track"]),
            project="visit",
        )
        return {name: value for name, value in fields.items() if name != "skill" or "needs" not in fields}

    def _time_off(self):
        luck, start = self.luck, self.luck.randint(400, 700)
        leave = {"id": "leave", "duration": luck.choice([30, 120, 900]), "from": start, "to": start + 500}
        choices = [{"from": start + later, "to": start + later + 45} for later in (0, 150)]
        return {"leave": [], "wishes": []} | self._some(0.4, leave=[leave], wishes=[{"id": "wish", "choices": choices}])
