"""A day at a site on a virtual clock: the planner's and the evaluator's own code, with the streams left out."""

import itertools
from datetime import datetime

from wrenchtime.domain.events import read_events
from wrenchtime.domain.sitefile import parse_site, require_sound
from wrenchtime.domain.tasks import Pin
from wrenchtime.domain.times import DAY, SECOND
from wrenchtime.intake.routes.skills import skills_view
from wrenchtime.intake.views import schedule_view, status_of, task_view
from wrenchtime.ledger.inputs import (
    Approval,
    Decline,
    EventsAccepted,
    Inquiry,
    LevelDecision,
    Placement,
    SiteFiled,
    Unpinning,
    WhatIf,
)
from wrenchtime.ledger.state import SiteState
from wrenchtime.live.decide import decide, polish
from wrenchtime.live.effort import Effort
from wrenchtime.live.evaluation import evaluate
from wrenchtime.live.rounds import polish_due_at
from wrenchtime.live.waking import next_wake

MIDNIGHT = "2026-03-02T00:00:00+00:00"
"""A Monday. It is every site's origin, so that a minute is also a time of day."""
EVALUATION_TAKES = 0.1 * SECOND
SETTLING = 1 * SECOND

DAY_SHIFT = [{"from": "08:00", "to": "17:00", "breaks": [{"from": "12:00", "to": "13:00"}]}]


def minute(time):
    """`14:30`, `14:30:05`, or `1d 06:00` for the next day."""
    if not isinstance(time, str):
        return time
    days, _, clock = time.rpartition("d ")
    return int(days or 0) * DAY + sum(
        int(part) * unit for part, unit in zip(clock.split(":"), (60, 1, SECOND), strict=False)
    )


def clock_time(minutes):
    days, rest = divmod(round(minutes), 1440)
    return f"{f'{days}d ' if days else ''}{rest // 60:02}:{rest % 60:02}"


class Day:
    def __init__(self, at="08:00", *, iterations=3000, evaluators=True, watch=None, **site):
        self.now, self.state, self.effort = minute(at), None, Effort(iterations=iterations)
        self.evaluators, self.answering, self.checked_version = evaluators, True, None
        self.polishing = True
        self.notices, self.log, self.outcomes, self.rounds = [], [], {}, 0
        self._watch, self._in_flight, self._ids, self._read = watch, [], itertools.count(1), 0
        self.file(**site)

    # What happens

    def at(self, time):
        """Lets the clock run."""
        end = minute(time)
        assert end >= self.now - 0.5, f"it is {clock_time(self.now)} already"
        for _ in range(100_000):
            polish_at = polish_due_at(self.state) if self.polishing else None
            moments = [next_wake(self.state), polish_at, *(due for due, _ in self._in_flight)]
            soonest = min((each for each in moments if each is not None), default=None)
            if soonest is None or soonest > end:
                self.now = max(self.now, end)
                return self
            self.now = max(self.now, soonest)
            if self._in_flight and soonest == self._in_flight[0][0]:
                self.turn(evaluate(self._in_flight.pop(0)[1]))
            elif soonest == moments[0]:
                self.turn()
            else:
                self._keep(polish(self.state, self.now, self.effort, lambda: False, evaluators=self.evaluators))
        raise AssertionError(f"the planner never comes to rest at {clock_time(self.now)}")

    def settle(self):
        return self.at(self.now + SETTLING)

    def file(self, **document):
        before, document = self.state.site if self.state else None, {"origin": MIDNIGHT} | document
        site = parse_site(document, now=datetime.fromisoformat(MIDNIGHT), name="plant", before=before)
        require_sound(site, document, [*self.state.open, *self.state.closed] if self.state else ())
        self.state = self.state or SiteState.empty(site, self.now)
        self.turn(SiteFiled(kind="site", site=site, received=self.now))
        return self.settle()

    def event(self, type_, /, *, time=None, **data):
        stamp = {} if time is None else {"time": self.text(time)}
        return {"id": f"e{next(self._ids)}", "source": "test", "type": type_, "data": data} | stamp

    def post(self, *events):
        """Leaves the clock where it is."""
        self.turn(EventsAccepted(kind="events", events=self._checked(events)))

    def report(self, type_, /, **data):
        """Returns what became of the event, a second later."""
        self.post(event := self.event(type_, **data))
        self.settle()
        return self.outcomes[event["id"]]

    def approve(self, option="1", proposal=None):
        return self._ask(Approval, kind="approval", proposal=proposal or self.proposal.id, option=option, by="the boss")

    def decline(self, proposal=None):
        return self._ask(Decline, kind="decline", proposal=proposal or self.proposal.id, by="the boss")

    def move(self, task, to=(), start=None, dry_run=False):
        given = {"technicians": [to] if isinstance(to, str) else to} | ({"start": minute(start)} if start else {})
        pin = Pin(**given) if to or start else None
        return self._ask(Placement, kind="placement", task=task, pin=pin, by="the boss", dry_run=dry_run)

    def unpin(self, task):
        return self._ask(Unpinning, kind="unpinning", task=task, by="the boss")

    def decide_on(self, suggestion, *, confirms):
        return self._ask(LevelDecision, kind="level", suggestion=suggestion, confirms=confirms, by="the boss")

    def what_if(self, *events):
        return self._ask(WhatIf, kind="what-if", events=self._checked(events)).body

    def inquire(self, task):
        return self._ask(Inquiry, kind="inquiry", task=task).body

    def turn(self, *inputs):
        return self._keep(decide(self.state, inputs, self.now, self.effort, evaluators=self.evaluators))

    # What can be seen

    @property
    def proposal(self):
        return self.state.proposal

    @property
    def schedule(self):
        return schedule_view(self.state)

    @property
    def skills(self):
        return skills_view(self.state, self.now)

    def sent(self, kind):
        """The data of all messages of a type, or of a family such as `time_off`."""
        return [each.data for each in self.notices if each.type.startswith(kind)]

    def task(self, task):
        return task_view(self.state, self.state.record(task), self.now)

    def status(self, task):
        return status_of(self.state, self.state.record(task))

    def crew(self, task):
        return " ".join(self.state.schedule.by_task[task].technicians)

    def slot(self, task):
        """Such as `T1 08:00-09:30`, to the minute."""
        each = self.state.schedule.by_task[task]
        return f"{self.crew(task)} {clock_time(each.likely_start)}-{clock_time(each.likely_finish)}".strip()

    def news(self):
        """The messages since the last look, such as `assigned WO-1 T1` or `at_risk WO-1`."""
        fresh, self._read = self.notices[self._read :], len(self.notices)
        return [f"{each.type.partition('.')[2]} {each.subject} {each.technician or ''}".strip() for each in fresh]

    def orders(self):
        """The same, without what goes to managers."""
        return [line for line in self.news() if not line.startswith(("at_risk", "waiting"))]

    def text(self, time):
        return self.state.site.clock.instant(minute(time)).isoformat()

    def _checked(self, events):
        return tuple(read_events(list(events), self.state.site, self.state.site.clock.instant(self.now)))

    def _ask(self, request, **fields):
        (reply,) = self.turn(request(id="r", expires=self.now + 1, **fields)).replies
        self.settle()
        return reply

    def _keep(self, turn):
        self.rounds += turn.state.planning.rounds - self.state.planning.rounds
        self.state = turn.state
        self.notices += turn.notices
        self.log += turn.log
        self.outcomes |= {outcome.id: outcome for outcome in turn.outcomes}
        if turn.candidates and self.answering:
            self._in_flight.append((self.now + EVALUATION_TAKES, turn.candidates))
        if self._watch:
            self._watch(self, turn)
        return turn
