"""Makes up a site and what happens on it, with every feature of a running day mixed in."""

import random

from tests.support.day import DAY_SHIFT

SKILLS = ("mechanical", "electrical")
LATE_SHIFT = [{"from": "14:00", "to": "23:00"}]


class RandomDay:
    def __init__(self, seed):
        self.luck = random.Random(seed)
        self.team = [f"T{number}" for number in range(1, self.luck.randint(2, 4) + 1)]
        self.reported, self.finished, self.events, self._seen, self._document = set(), set(), 0, [], None

    def site(self):
        luck = self.luck
        technicians = [
            {
                "id": name,
                "skills": {
                    skill: {"pace": luck.choice([1, [1, 1.2, 1.5]])} for skill in SKILLS if luck.random() < 0.75
                },
                "shifts": luck.choice([[], DAY_SHIFT, DAY_SHIFT, LATE_SHIFT]),
            }
            for name in self.team
        ]
        self.reported |= {"W0", "W1", "W2"}
        self._document = {
            "technicians": technicians,
            "equipment": [{"id": "crane", "units": luck.randint(1, 2)}],
            "assets": [{"id": "press", "weight": 8, "availability": 0.99, "due_from_allowance": True}],
            "tasks": [{"id": f"W{number}", "duration": luck.randint(20, 200)} for number in range(3)],
            "routines": [{"id": "oil", "every": "3h", "task": {"duration": 20}}] * luck.randint(0, 1),
            "policy": {
                "approval": luck.choice(["auto", "auto", "manual", "exceptions"]),
                "approval_timeout": luck.choice([None, 20]),
                "progress": luck.choice(["reported", "reported", "assumed"]),
                "notice": luck.choice([30, 480]),
            },
        }
        return self._document

    def next_step(self, day):
        luck = self.luck
        if day.proposal:
            self._seen.append(day.proposal.id)
        roll = luck.random()
        if roll < 0.12 and self._seen:
            day.approve(luck.choice("112"), luck.choice(self._seen[-3:]))
        elif roll < 0.18:
            day.move(self._task(), luck.choice([(), luck.choice(self.team)]), luck.choice([None, day.now + 90]))
        elif roll < 0.20:
            day.unpin(self._task())
        elif roll < 0.22:
            day.file(**self._document)
        else:
            day.post(*(self._event(day) for _ in range(luck.choice([1, 1, 1, 3]))))
        day.at(day.now + luck.choice([0, 0.001, 0.1, 3, 25]))

    def _task(self):
        return f"W{self.luck.randrange(len(self.reported) + 1)}"

    def _event(self, day):
        kind, data = self.happening()
        self.events += 1
        if kind in ("task.completed", "task.cancelled") and data["task"] in self.reported:
            self.finished.add(data["task"])
        return day.event(kind, time=self.luck.choice([None, None, day.now - self.luck.uniform(0, 40)]), **data)

    def happening(self):
        """An event's type and data."""
        luck, task, name = self.luck, self._task(), self.luck.choice(self.team)
        if luck.random() < 0.3:
            fields, task = self._fields(), f"W{len(self.reported)}"
            self.reported.add(task)
            if luck.random() < 0.2:
                fields["after"] = [f"W{luck.randrange(len(self.reported) - 1)}"]
            return luck.choice(["breakdown.reported", "task.requested"]), {"task": task} | fields
        return luck.choice(
            [
                ("breakdown.reported", {"asset": "press"}),
                ("diagnosis.completed", {"task": task} | self._fields()),
                ("task.updated", {"task": task, "weight": luck.randint(1, 20)}),
                ("task.started", {"task": task}),
                ("task.started", {"task": task, "technicians": [name]}),
                ("task.paused", {"task": task, "remaining": luck.choice([None, 25])}),
                ("task.completed", {"task": task}),
                ("task.completed", {"task": task}),
                ("task.cancelled", {"task": task}),
                (
                    "technician.absent",
                    {"technician": name} | luck.choice([{}, {"to": "+2h"}, {"from": "+30m", "to": "+3h"}]),
                ),
                ("technician.returned", {"technician": name}),
            ]
        )

    def _fields(self):
        luck, length = self.luck, self.luck.randint(10, 150)
        maybe = {
            "skill": luck.choice(SKILLS),
            "crew": luck.choice([0, 2]),
            "equipment": {"crane": 1},
            "split": luck.choice(["breaks", "never"]),
            "interruptible": True,
            "release": "+40m",
            "due": ["+2h", "+4h"],
            "weight": luck.randint(1, 20),
        }
        fields = {name: value for name, value in maybe.items() if luck.random() < 0.25}
        return fields | {"duration": luck.choice([length, [length, length + 10, 2 * length]])}

    def _some(self, share=0.6, **fields):
        return {name: value for name, value in fields.items() if self.luck.random() < share}
