// Beside the timeline: work that has no place in the plan, work in danger, and what has just happened.

import { minuteOf } from "../site/clock.js";
import { TIME_OFF, answerInWords } from "../site/time-off.js";
import { aboutTask, capital, count, dotted, duration, plainly, titleOf } from "../site/words.js";
import { h, show } from "../ui/elements.js";
import { icon } from "../ui/icons.js";
import { empty, riskInWords } from "../ui/marks.js";

const MOST_LISTED = 25;
const MOST_NEWS = 12;

export function overviewPanel(today) {
  const element = h(".panel");
  const entry = (task, shape, note) => {
    const content = [icon(shape), h("span", h("b", titleOf(task)), h("small", note))];
    return h(
      "li",
      { "data-key": task.id },
      h("button.entry", { type: "button", onclick: () => today.select(task.id) }, content),
    );
  };

  function draw() {
    const { picture } = today;
    const notPlanned = ({ task, reason, stuck }) => entry(task, stuck ? "unplanned" : "time", capital(reason));
    const inDanger = (each) => entry(each.task, each.risk, dotted(riskInWords(each), picture.namesOf(each.crew)));
    const endangered = picture.bookings
      .filter(({ risk }) => risk)
      .sort((a, b) => b.lateBy - a.lateBy || a.chance - b.chance);
    const { projects, time_off: asked } = picture.schedule;
    show(
      element,
      section("Not planned", picture.unplanned, notPlanned, "Every task has its place."),
      section("Late or at risk", endangered, inDanger, "All work is on course."),
      projects.length > 0 && section("Projects", projects, (each) => project(each, picture)),
      asked.length > 0 && section("Time off", asked, (each) => timeOff(each, picture)),
      picture.schedule.warnings.length > 0 &&
        section("Warnings", picture.schedule.warnings, (text) => h("li", plainly(text, picture))),
      h("section", { "data-key": "news" }, h("h2", "Latest"), h("ol.history", latest(picture))),
    );
  }
  return { element, draw };
}

const line = (shape, title, note) => h("li.entry", icon(shape), h("span", h("b", title), h("small", note)));

function project({ id, planned_finish: likely, finish, late_by: lateBy, on_time: sure, unplanned }, { clock, origin }) {
  const note = dotted(
    `Likely done ${clock.moment(minuteOf(likely))}`,
    finish[3] > finish[0] && `at worst ${clock.moment(origin + finish[3])}`,
    lateBy > 0 && `${duration(lateBy)} late`,
    unplanned > 0 && `without ${count(unplanned, "task")}`,
  );
  return line(lateBy > 0 ? "late" : sure < 1 || unplanned > 0 ? "at-risk" : "time", id, note);
}

function timeOff(answer, picture) {
  const title = dotted(picture.nameOf(answer.technician), `${TIME_OFF[answer.kind].toLowerCase()} “${answer.id}”`);
  return line(answer.granted ? "done" : "unplanned", title, answerInWords(answer, picture.clock));
}

function section(title, items, draw, otherwise) {
  const rest = items.length - MOST_LISTED;
  return h(
    "section",
    { "data-key": title, "aria-label": title },
    h("h2", title, items.length > 0 && h("span.tally", items.length)),
    items.length ? h("ul.entries", items.slice(0, MOST_LISTED).map(draw)) : empty(otherwise),
    rest > 0 && empty(`And ${rest} more.`),
  );
}

/** The site's history has plans and absences. Starts and finishes come from the work itself. */
function latest(picture) {
  const work = (verb, at) => (each) => ({
    at: each[at],
    words: [`${picture.namesOf(each.crew)} ${verb} `, h("b", titleOf(each.task))],
  });
  const lastStretches = new Map(
    picture.finished.toSorted((a, b) => a.finish - b.finish).map((each) => [each.task.id, each]),
  );
  const news = [
    ...picture.history.flatMap((line) => fromHistory(line, picture)),
    ...picture.bookings.filter(({ status, crew }) => status === "started" && crew.length).map(work("started", "start")),
    ...[...lastStretches.values()].slice(-MOST_NEWS).map(work("finished", "finish")),
  ];
  return news
    .sort((a, b) => b.at - a.at)
    .slice(0, MOST_NEWS)
    .map(({ at, words }) => h("li", h("time", picture.clock.moment(at)), h("span", words)));
}

function fromHistory({ time, type, text, changes }, picture) {
  const at = minuteOf(time);
  if (type === "proposal.waiting" || text.endsWith("changed nothing")) return [];
  if (type !== "plan.approved") return { at, words: plainly(text, picture) };
  if (!changes.length) return [];
  const { title, rest } = aboutTask(changes[0], picture);
  return { at, words: [h("b", title), " ", rest, changes.length > 1 && ", with other changes"] };
}
