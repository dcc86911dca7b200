// One task: when it will be done, why it is where it is, and its history.

import { get, route, send } from "../center/requests.js";
import { minuteOf } from "../site/clock.js";
import { dueOf } from "../site/picture.js";
import { afterInWords, equipmentInWords, modeInWords, needsInWords } from "../site/ways.js";
import { STATUS, capital, dotted, duration, estimated, percent, plainly, titleOf } from "../site/words.js";
import { h, show } from "../ui/elements.js";
import { refusalOf } from "../ui/forms.js";
import { icon } from "../ui/icons.js";
import { notesAndLinks } from "../ui/links.js";
import { badge, breakdownBadge, button, facts, iconButton, riskBadge } from "../ui/marks.js";
import { announce } from "../ui/toasts.js";

const REASONS = {
  unplanned: "Cannot be planned",
  technician: "Why this crew",
  waits_for: "Waits for",
  next_best: "Next best",
};

export class TaskPanel {
  element = h(".panel", { tabindex: -1, role: "region", "aria-label": "Task" });

  #today;
  #path;
  #detail = null;
  #failure = null;
  #askedAbout = null;

  constructor(today, task) {
    this.task = task;
    this.#today = today;
    this.#path = route`sites/${today.office.site}/tasks/${task}`;
  }

  draw() {
    const { picture, office } = this.#today;
    const [open, booking] = [picture.tasks.get(this.task), picture.bookingOf.get(this.task)];
    this.#askIfChanged(open, booking);
    const task = open ?? this.#detail;
    const title = picture.titles.get(this.task) || task?.title || this.task;
    show(
      this.element,
      h(
        "header",
        h("h2", title),
        iconButton("close", "Close", () => this.#today.closePanel()),
      ),
      task && [
        h("p.subtitle", dotted(task.title && task.id, task.asset)),
        h("p.badges", breakdownBadge(task), statusBadge(task), booking && riskBadge(booking), pinBadge(task)),
        h(".actions", open && office.mayManage && this.#actions(open, booking)),
        h("section", particulars(task, booking, picture), notesAndLinks(task)),
      ],
      this.#failure && refusalOf(this.#failure),
      this.#detail && [
        promises(this.#detail, booking, picture),
        reasons(this.#detail, picture),
        history(this.#detail, picture),
      ],
    );
  }

  /** Asking makes the planner commit, which is an update in itself. So it asks only when the task has changed. */
  async #askIfChanged(task, booking) {
    const { status, revision, pin, duration, unplanned } = task ?? {};
    const state = JSON.stringify([
      status,
      revision,
      pin,
      duration,
      unplanned,
      booking?.crew,
      Math.round(booking?.finish / 5),
    ]);
    if (state === this.#askedAbout) return;
    this.#askedAbout = state;
    const [detail, failure] = await get(this.#path).then(
      (found) => [found, null],
      (error) => [this.#detail, error],
    );
    if (state !== this.#askedAbout) return;
    [this.#detail, this.#failure] = [detail, failure];
    this.draw();
    if (failure?.passing) this.#askedAbout = null;
  }

  #actions(task, booking) {
    const movable = task.status !== "started" && (booking?.crew.length ?? task.crew) > 0;
    const pin = (method, done) => () => announce(send(method, `${this.#path}/pin`), `${titleOf(task)} ${done}`);
    const opens = (form) => async () => (await import("../reports/reports.js"))[form](this.#today.office, task);
    return [
      movable && button("Move", () => this.#today.move(task, booking?.crew ?? [], null)),
      movable && booking && !task.pin && button([icon("pin"), "Pin"], pin("PUT", "is pinned to its crew")),
      task.pin && button([icon("pin"), "Unpin"], pin("DELETE", "is back with the planner")),
      button("Diagnosis", opens("reportDiagnosis")),
      button("Close out", opens("closeOut")),
    ];
  }
}

function statusBadge({ status, unconfirmed }) {
  const shape = ["started", "paused", "done"].includes(status) ? status : null;
  return badge(status, STATUS[status] + (unconfirmed ? ", unconfirmed" : ""), shape);
}

const pinBadge = (task) =>
  task.pin && badge(task.pin_missed ? "late" : "pin", task.pin_missed ? "Pin missed" : "Pinned", "pin");

function particulars(task, booking, picture) {
  const { clock } = picture;
  const due = dueOf(task);
  return facts({
    Crew: picture.namesOf(booking?.crew ?? task.technicians),
    Trainee: picture.namesOf(booking?.trainees ?? task.trainees),
    Likely: booking && clock.span(booking.start, booking.finish),
    [STATUS[task.status]]:
      task.closed_at &&
      dotted(clock.moment(minuteOf(task.closed_at)), task.late_by && `${duration(task.late_by)} late`),
    Due: due !== null && clock.moment(due),
    Takes: estimated(task.duration),
    Mode: modeInWords(task),
    Needs: dotted(needsInWords(task), task.crew > 1 && `a crew of ${task.crew}`, equipmentInWords(task)),
    After: afterInWords(task, picture.titles),
    Where: task.location,
    ...(booking && beforeTheStart(booking, picture)),
    Project: task.project && projectInWords(task.project, picture),
  });
}

function beforeTheStart({ travel, wait, heldUntil }, picture) {
  const journeys = Object.entries(travel).filter(([, minutes]) => minutes > 0);
  return {
    Travel: journeys.map(([id, minutes]) => `${picture.nameOf(id)}, ${duration(minutes)}`).join("; "),
    Access: wait > 0 && `after a wait of about ${duration(wait)}`,
    "Held until": heldUntil !== null && picture.clock.moment(heldUntil),
  };
}

function projectInWords(id, { schedule, clock }) {
  const outcome = schedule.projects.find((each) => each.id === id);
  return dotted(id, outcome && `likely done ${clock.moment(minuteOf(outcome.planned_finish))}`);
}

function promises({ promise }, booking, { clock }) {
  if (!promise || !booking) return null;
  const odds = (value, words) => h("li", h("b", value), h("small", words));
  return h(
    "section",
    { "data-key": "promise" },
    h("h3", "When it will be done"),
    h(
      "ul.promises",
      odds(clock.moment(minuteOf(promise.p50)), "even odds"),
      odds(clock.moment(minuteOf(promise.p90)), "9 times in 10"),
      booking.due === null ? odds(clock.moment(booking.latest), "at worst") : odds(percent(booking.chance), "on time"),
    ),
  );
}

function reasons({ reasons: given }, picture) {
  const known = Object.entries(REASONS).filter(([name]) => given[name]);
  const paragraphs = known.map(([name, label]) => [h("h3", label), h("p", plainly(given[name], picture))]);
  return known.length > 0 && h("section.reasons", { "data-key": "reasons" }, paragraphs);
}

function history({ history: lines }, picture) {
  const line = ({ time, text, by }) => {
    const who = by && !by.startsWith("the policy") && h("small", capital(by));
    return h("li", h("time", picture.clock.moment(minuteOf(time))), h("span", plainly(text, picture), who));
  };
  return h("section", { "data-key": "history" }, h("h3", "History"), h("ol.history", lines.toReversed().map(line)));
}
