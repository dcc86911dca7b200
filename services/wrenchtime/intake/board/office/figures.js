// The few figures that say how the day stands.

import { link } from "../center/session.js";
import { SAFE_CHANCE } from "../site/picture.js";
import { count, duration, hours, percent } from "../site/words.js";
import { h } from "../ui/elements.js";
import { icon } from "../ui/icons.js";
import { meter } from "../ui/marks.js";

export const LOAD_HOURS = 8;
const ROBUSTNESS = "How sure the due dates are if work runs long, weighted by how much each task matters.";

/** `load` is the team's, if the center has given it yet. */
export function figures(picture, toolbar, load) {
  const { late = [], "at-risk": atRisk = [] } = Object.groupBy(picture.bookings, ({ risk }) => risk);
  const down = picture.assetsDown;
  const { robustness } = picture.schedule.scores;
  const share = load?.available ? load.work / load.available : 0;
  const worst = late.reduce((most, { lateBy }) => Math.max(most, lateBy), 0);

  const tally = (kind, label, { length }, note) => {
    const attributes = { type: "button", class: length && kind, "aria-pressed": toolbar.kind === kind };
    return h(
      "button.figure.card",
      { ...attributes, onclick: () => toolbar.toggle(kind) },
      figure([icon(kind), label], length, note),
    );
  };
  return [
    tally("breakdown", "Assets down", down, down.join(", ") || "all running"),
    tally(
      "late",
      "Late",
      late,
      late.length ? `by up to ${duration(worst)}` : `of ${count(picture.bookings.length, "task")}`,
    ),
    tally("at-risk", "At risk", atRisk, `under ${percent(SAFE_CHANCE)} sure to be on time`),
    h(
      ".figure.card",
      { title: ROBUSTNESS },
      figure("Robustness", percent(robustness), ["of due dates", meter({ good: robustness })]),
    ),
    h(
      "a.figure.card",
      { href: link({ view: "workload" }) },
      figure(`Load, next ${LOAD_HOURS} h`, load ? percent(share) : "–", [
        load ? `${hours(load.work)} of ${hours(load.available)}` : "not known yet",
        meter({ work: share }),
      ]),
    ),
  ];
}

const figure = (label, value, note) => [h("span.name", label), h("b", value), h("small", note)];
