// A task on the timeline: its likely span solid, its possible span fading out, and a mark at its due time.

import { gaps, within } from "../site/spans.js";
import { STATUS, dotted, duration, percent, titleOf } from "../site/words.js";
import { h } from "../ui/elements.js";
import { icon } from "../ui/icons.js";
import { riskInWords } from "../ui/marks.js";
import { pixels } from "./scale.js";

const PIXELS_FOR = { icon: 16, words: 46 };
const FADE_PERCENT = 20;

/** Only the parts of it that lie in the scene's stretch of time; null if none does. */
export function bar(booking, technician, scene) {
  const { task, start, finish, earliest, latest, due } = booking;
  const { scale, during } = scene;
  const near = ([from, to]) => from <= during[1] && to >= during[0];
  const selected = task.id === scene.selected;
  if (!near([Math.min(earliest, due ?? earliest), Math.max(latest, due ?? latest)])) return null;
  if (booking.left) return h(".left-behind", { "data-key": task.id, style: scale.box(start, finish) });

  // Fades in other shifts would pile up with those of every task in between, so only the chosen task has them.
  const shifts = (technician?.onSite ?? [[earliest, latest]]).filter(
    (shift) => near(shift) && (selected || (shift[0] <= finish && shift[1] >= start)),
  );
  const pieces = near([start, finish]) ? piecesOf(booking, technician) : [];
  const parts = [
    ...fade(start, earliest, shifts, scale),
    ...fade(finish, latest, shifts, scale),
    ...pieces.slice(1).map(([from], index) => h("i.carried-over", { style: scale.box(pieces[index][1], from) })),
    ...pieces.filter(near).map((piece) => solid(booking, piece, scene)),
    ...(due !== null && (pieces.length || near([due, due])) ? dueMark(booking, scale) : []),
  ];
  const looks = [
    task.kind,
    booking.status,
    booking.risk,
    booking.asTrainee && "trainee",
    booking.change && "changed",
    selected && "selected",
    scene.matches && !scene.matches(booking) && "dimmed",
  ];
  return parts.length ? h(".booking", { class: looks, "data-key": task.id }, parts) : null;
}

/** From full strength at `sure` to nothing at `remote`, during these shifts. */
function fade(sure, remote, shifts, scale) {
  const strength = (minute) => `${Math.round((FADE_PERCENT * (remote - minute)) / (remote - sure))}%`;
  return within(shifts, [Math.min(sure, remote), Math.max(sure, remote)]).map(([from, to]) => {
    return h("i.possible", { style: { ...scale.box(from, to), "--from": strength(from), "--to": strength(to) } });
  });
}

/** One for each shift that the work runs through. A call-out, or work past the end of a shift, is drawn as it is. */
function piecesOf({ start, finish }, technician) {
  const pauses = gaps(technician?.onSite ?? [], [start, finish]).filter(([from, to]) => start < from && to < finish);
  return pauses.length ? gaps(pauses, [start, finish]) : [[start, finish]];
}

function solid(booking, [from, to], scene) {
  const { scale, picture, mayDrag, leftEdge } = scene;
  const description = describe(booking, picture);
  const attributes = {
    type: "button",
    tabindex: -1,
    class: mayDrag && isMovable(booking) && "movable",
    style: scale.box(from, to),
    title: description,
    "aria-label": description,
    "data-task": booking.task.id,
  };
  const seenFrom = leftEdge < to ? Math.max(from, leftEdge) : from;
  const [width, shapes] = [(to - seenFrom) * scale.pixelsPerMinute, shapesOf(booking)];
  if (width < PIXELS_FOR.words) {
    return h("button.bar.short", attributes, width > PIXELS_FOR.icon && shapes.slice(0, 1).map(icon));
  }
  const words = [h("b", shapes.map(icon), titleOf(booking.task)), h("small", caption(booking))];
  return h("button.bar", attributes, h("span.label", { style: keptInView([from, to], scene) }, words));
}

/** The style of a label whose box may begin off the left of the screen. */
export function keptInView([from, to], { scale, leftEdge }) {
  return from < leftEdge && leftEdge < to ? { "margin-left": pixels(scale.x(leftEdge) - scale.x(from)) } : {};
}

export const isMovable = ({ status, crew, asTrainee }) =>
  crew.length > 0 && !asTrainee && status !== "started" && status !== "done";

function shapesOf({ task, status, risk, asTrainee }) {
  const progress = ["started", "paused", "done"].includes(status) && status;
  const repair = task.kind === "corrective" && "breakdown";
  return [asTrainee && "trainee", risk, repair, progress, task.pin && "pin"].filter(Boolean);
}

function caption({ task, change, risk, lateBy, chance, asTrainee }) {
  const danger = risk === "late" ? `${duration(lateBy)} late` : risk && `${percent(1 - chance)} risk`;
  return dotted(asTrainee && "trainee", change, danger, task.asset ?? (task.title && task.id));
}

function describe(booking, picture) {
  const { task, due } = booking;
  return dotted(
    titleOf(task),
    task.title && task.id,
    task.kind === "corrective" && "breakdown",
    STATUS[booking.status],
    picture.namesOf(booking.crew),
    booking.trainees.length > 0 && `${picture.namesOf(booking.trainees)} as a trainee`,
    picture.clock.span(booking.start, booking.finish),
    due !== null && `due ${picture.clock.moment(due)}`,
    riskInWords(booking),
    task.pin && "pinned",
    booking.change,
  );
}

function dueMark({ due, finish }, scale) {
  return [
    h("i.slack", { style: scale.box(Math.min(due, finish), Math.max(due, finish)) }),
    h("i.due", { style: scale.at(due) }),
  ];
}
