// A job on a technician's phone, with buttons large enough for a gloved thumb.

import { minuteOf } from "../site/clock.js";
import { corners } from "../site/estimates.js";
import { dueOf } from "../site/picture.js";
import { equipmentInWords, needsInWords } from "../site/ways.js";
import { dotted, duration, estimated, listed, titleOf } from "../site/words.js";
import { h } from "../ui/elements.js";
import { openDialog } from "../ui/forms.js";
import { icon } from "../ui/icons.js";
import { notesAndLinks } from "../ui/links.js";
import { badge, breakdownBadge, button, facts } from "../ui/marks.js";

const MORE_MINUTES = [15, 30, 60, 120];

/** `desk` has the `clock`, the `technician` and `tap(type, data)`, which is null for somebody who only looks. */
export function currentJob(order, desk) {
  const heading = h(
    ".job-heading",
    badges(order, desk),
    h("h3", titleOf(order)),
    h("p.subtitle", dotted(order.asset, order.title && order.id)),
  );
  return h(
    "article.job.current.card",
    { class: order.kind, "data-key": order.id, "aria-label": titleOf(order) },
    heading,
    body(order, desk),
  );
}

export function laterJob(order, desk) {
  const start = desk.clock.moment(minuteOf(order.planned_start));
  const summary = h(
    "summary",
    h("time", start),
    h("span", h("b", titleOf(order)), h("small", dotted(order.asset, order.location)), badges(order, desk)),
  );
  return h("details.job.card", { class: order.kind, "data-key": order.id }, summary, body(order, desk));
}

/** Orders kept on the phone by an earlier version of the page have no trainees, travel or needs. */
const learns = (order, { technician }) => Boolean(order.trainees?.includes(technician));

function badges(order, desk) {
  const progress = { started: "In progress", paused: "Paused" }[order.status];
  const late = order.late_by > 0 && badge("late", `${duration(order.late_by)} late`);
  const role = learns(order, desk) && badge("good", "As a trainee", "trainee");
  return h("span.badges", role, breakdownBadge(order), progress && badge(order.status, progress), late);
}

function body(order, desk) {
  const { clock, technician } = desk;
  const [start, finish, due] = [minuteOf(order.planned_start), minuteOf(order.planned_finish), dueOf(order)];
  const times =
    order.status === "started"
      ? { Started: clock.moment(minuteOf(order.started_at) ?? start), "Likely done": clock.moment(finish) }
      : { When: clock.span(start, finish) };
  const travel = order.travel?.[technician];
  const particulars = facts({
    ...times,
    Due: due !== null && clock.moment(due),
    Takes: estimated(order.duration),
    Where: dotted(order.location, travel > 0 && `${duration(travel)} away`),
    How: order.mode_name,
    Needs: order.needs?.length > 0 && needsInWords(order),
    With: listed(order.technicians.filter((id) => id !== technician)),
    Trainee: !learns(order, desk) && listed(order.trainees ?? []),
    Bring: equipmentInWords(order),
    Project: order.project,
  });
  const taps = learns(order, desk)
    ? h("small", "The crew starts and finishes this job.")
    : desk.tap && h(".taps", buttons(order, desk));
  return h(".job-body", particulars, notesAndLinks(order), taps);
}

function buttons(order, { tap, settling }) {
  const task = order.id;
  const large = (shape, label, action, kind) =>
    button([icon(shape), label], settling ? null : action, {
      class: kind,
      "data-key": label,
      "aria-disabled": settling,
    });
  if (order.status !== "started") {
    const start = () => tap("task.started", { task, technicians: order.technicians });
    return large("started", order.status === "paused" ? "Resume" : "Start", start, "primary wide");
  }
  return [
    large("paused", "Pause", () => tap("task.paused", { task })),
    large("time", "Needs more time", () => askHowLong(order, tap)),
    large("done", "Done", () => tap("task.completed", { task }), "finish wide"),
  ];
}

function askHowLong(order, tap) {
  openDialog("How much more time?", (close) => {
    const add = (minutes) => () => {
      // An estimate is of the whole job, so work that has outlasted it counts first.
      tap("task.updated", {
        task: order.id,
        duration: corners(order.duration).map((corner) => Math.max(corner, order.worked) + minutes),
      });
      close();
    };
    return h(
      ".taps",
      MORE_MINUTES.map((minutes) => button(`+ ${duration(minutes)}`, add(minutes))),
    );
  });
}
