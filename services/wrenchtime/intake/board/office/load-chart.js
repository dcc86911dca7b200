// One load over time: its necessary, likely and possible parts, under a line for the capacity.

import { DAY, HOUR, minuteOf } from "../site/clock.js";
import { percent } from "../site/words.js";
import { h, svg } from "../ui/elements.js";

const LAYERS = ["possible", "likely", "necessary"];
const TICK_STEPS = [2 * HOUR, 6 * HOUR, DAY, 2 * DAY];
const MOST_TICKS = 7;
const HEADROOM = 1.06;

const rounded = (number) => Number(number.toFixed(1));
const peak = (values) => rounded(Math.max(0, ...values));

/** Round times within a workload's periods, each with its `share` of them and its `words`. */
export function ticksOf({ origin, edges }, { midnights, clock }) {
  const [from, to] = [edges[0], edges.at(-1)].map((edge) => minuteOf(origin) + edge);
  const step = TICK_STEPS.find((each) => (to - from) / each <= MOST_TICKS);
  const ofDay = (midnight, index) => {
    if (step >= DAY) return index % (step / DAY) ? [] : [midnight];
    return Array.from({ length: DAY / step }, (_, count) => midnight + count * step);
  };
  const words = (time) => (step < DAY ? clock.time(time) : clock.day(time).replace(/ \S+$/, ""));
  const times = midnights.flatMap(ofDay).filter((time) => from <= time && time < to);
  return times.map((time) => ({ share: (time - from) / (to - from), words: words(time) }));
}

export function timeAxis(ticks) {
  const label = ({ share, words }) => h("span", { style: { left: percent(share, 2) } }, words);
  return h(".load-axis", ticks.filter(({ share }) => share < 0.93).map(label));
}

export function loadChart(load, { edges }, ticks) {
  const top = Math.max(1, Math.ceil(peak(load.possible)), Math.ceil(peak(load.capacity)));
  const x = (edge) => rounded((1000 * (edge - edges[0])) / (edges.at(-1) - edges[0]));
  const y = (value) => rounded(100 - (100 * value) / top / HEADROOM);
  const stairs = (values) =>
    values.map((value, index) => (value === values[index + 1] ? "" : `V${y(value)}H${x(edges[index + 1])}`)).join("");
  const peaks = LAYERS.map((layer) => `${peak(load[layer])} ${layer}`);
  const description = `At most ${peaks.toReversed().join(", ")}, of ${peak(load.capacity)}`;
  return h(
    ".load-chart",
    { title: description },
    h("small", { "aria-hidden": true }, top),
    svg(
      "svg",
      { viewBox: "0 0 1000 100", preserveAspectRatio: "none", role: "img", "aria-label": description },
      svg("path.rule", { d: `${ticks.map(({ share }) => `M${rounded(1000 * share)} 0V100`).join("")}M0 100H1000` }),
      LAYERS.map((layer) => svg(`path.load-${layer}`, { d: `M0 100${stairs(load[layer])}V100z` })),
      svg("path.load-capacity", { d: `M0 ${y(load.capacity[0])}${stairs(load.capacity)}` }),
    ),
  );
}

export function loadKey() {
  const entry = ([layer, words]) => h("li", h("i.swatch", { class: `load-${layer}` }), words);
  const meanings = {
    necessary: "Necessary, however long the work takes",
    likely: "Likely",
    possible: "Possible",
    capacity: "Capacity",
  };
  return h("ul.legend", { "aria-label": "Key" }, Object.entries(meanings).map(entry));
}
