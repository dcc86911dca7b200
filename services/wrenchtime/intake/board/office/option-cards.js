// One option in plain words: what changes, what that comes to, and for those who ask, its numbers.

import { minuteOf } from "../site/clock.js";
import { mean } from "../site/estimates.js";
import { aboutTask, count, duration, hours, percent, plainly } from "../site/words.js";
import { h } from "../ui/elements.js";
import { badge, button, empty, facts } from "../ui/marks.js";

const CHANGES_IN_SIGHT = 3;
const MOST_NAMED = 3;

/** In each, less is better. */
const MERITS = {
  "Has the fewest late tasks": ({ scores }) => scores.late_tasks,
  "Disturbs the fewest people": ({ disturbed }) => disturbed.length,
  "Reassigns the fewest tasks": ({ scores }) => scores.reassigned,
  "Holds up best if work runs long": ({ scores }) => -scores.robustness,
  "Shares the work most evenly": ({ scores }) => scores.load_deviation,
  "Costs least in wages": ({ scores }) => scores.labour_cost,
  "Trains the most": ({ scores }) => -scores.training_time,
  "Grants the most time off": ({ scores }) => -scores.time_off,
  "Has the most level load": ({ scores }) => scores.levelling_index,
  "Finishes soonest": ({ scores }) => mean(scores.makespan),
};

const whole = (number) => Math.round(number).toLocaleString("en");

/** Each is shown only where it is in use. */
const WORKFORCE_SCORES = {
  "in wages": ({ scores }) => scores.labour_cost > 0 && whole(scores.labour_cost),
  training: ({ scores }) => scores.training_time > 0 && hours(scores.training_time),
  "of time off": ({ scores, time_off: asked }) => asked.length > 0 && percent(scores.time_off),
  "levelling index": ({ scores }) => scores.levelling_index?.toFixed(2),
  desirable: ({ scores }) => scores.desirability !== null && percent(scores.desirability),
};

export function optionCard(option, picture, { merit, picked, numbers, pick, approve }) {
  const { id, scores, recommended } = option;
  const choose = (event) => event.target.closest("details, .approve") || pick(id);
  return h(
    "article.option",
    { class: picked && "picked", "data-key": id, "aria-label": `Option ${id}`, onclick: choose },
    h(
      "header",
      button(`Option ${id}`, null, { class: "title", "aria-pressed": picked, title: "Preview it on the timeline" }),
      recommended && badge("good", "Recommended", "done"),
      approve &&
        button("Approve", () => approve(id), {
          class: ["approve", recommended && "primary"],
          "aria-label": `Approve option ${id}`,
        }),
    ),
    merit && h("p.merit", merit),
    h(
      "ul.outcomes",
      h("li", h("b", scores.late_tasks), " late"),
      h("li", h("b", scores.reassigned), " reassigned"),
      h("li", { title: whoIsTold(option.disturbed, picture) }, h("b", option.disturbed.length), " disturbed"),
      h("li", h("b", percent(scores.robustness)), " robust"),
      Object.entries(WORKFORCE_SCORES).map(([label, of]) => of(option) && h("li", h("b", of(option)), ` ${label}`)),
    ),
    numbers && scoresInFull(scores, picture),
    changeList(option.changes, picture),
    stranded(option, picture),
    option.promises
      ?.filter(({ task }) => picture.tasks.get(task)?.imagined)
      .map((each) => promised(each, picture.clock)),
  );
}

/** Why an option is on offer: the first thing in which it beats the recommended one and no other beats it. */
export function meritOf(option, options) {
  if (options.length === 1) return null;
  if (option.recommended) return whyRecommended(option, options);
  const isBest = (measure) =>
    measure(option) < measure(options[0]) && options.every((other) => measure(option) <= measure(other));
  return Object.keys(MERITS).find((merit) => isBest(MERITS[merit])) ?? "A middle way";
}

function whyRecommended({ scores }, options) {
  if (scores.desirability !== null) return "Comes closest to the site's goals";
  const cheapest = options.every((other) => scores.cost <= other.scores.cost);
  return cheapest ? "Costs least, given priorities and overruns" : "Does best on the site's objective";
}

export function changeList(changes, picture) {
  if (!changes.length) return empty("Nobody's orders change.");
  const list = (some) =>
    h(
      "ul.changes",
      some.map((sentence) => aboutTask(sentence, picture)).map(({ title, rest }) => h("li", h("b", title), " ", rest)),
    );
  const rest = changes.slice(CHANGES_IN_SIGHT);
  return [
    list(changes.slice(0, CHANGES_IN_SIGHT)),
    rest.length > 0 && h("details", h("summary", count(rest.length, "more change")), list(rest)),
  ];
}

export function whoIsTold(disturbed, picture) {
  if (!disturbed.length) return "Nobody's orders are disturbed.";
  const who = disturbed.length > MOST_NAMED ? count(disturbed.length, "technician") : picture.namesOf(disturbed);
  return `${who} will be told.`;
}

function stranded({ unplanned }, picture) {
  const known = new Set(picture.schedule.unplanned.map(({ task }) => task));
  const line = ({ task, reason }) =>
    h("p.refusal", `${picture.titles.get(task) || task} cannot be done. ${plainly(reason, picture)}.`);
  return unplanned
    .filter(({ task }) => !known.has(task))
    .slice(0, CHANGES_IN_SIGHT)
    .map(line);
}

function promised({ p50, p90 }, clock) {
  const [even, sure] = [p50, p90].map((time) => h("b", clock.moment(minuteOf(time))));
  return h("p.promised", "Done by ", even, " at even odds, and by ", sure, " 9 times in 10.");
}

function scoresInFull(scores, { clock, origin }) {
  return facts({
    "Cost, weighted min": whole(scores.cost),
    "Lateness corners": scores.weighted_tardiness.map(whole).join(" / "),
    "Lateness p50 / p90":
      scores.tardiness_p50 !== null && `${whole(scores.tardiness_p50)} / ${whole(scores.tardiness_p90)}`,
    "Spread of load": duration(scores.load_deviation),
    "All done, at worst": clock.moment(origin + scores.makespan[3]),
  });
}
