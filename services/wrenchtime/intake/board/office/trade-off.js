// A small chart of what each option gives up: its lateness against whatever else sets the options apart most.

import { mean } from "../site/estimates.js";
import { percent } from "../site/words.js";
import { h, svg } from "../ui/elements.js";

const PLOT = { left: 52, right: 196, top: 16, bottom: 102 };
const MARGIN = 14;
const RADIUS = 9;

const compact = (number) => number.toLocaleString("en", { notation: "compact" });
const MEASURES = [
  { label: "Lateness", of: ({ scores }) => mean(scores.weighted_tardiness), text: compact },
  { label: "Wages", of: ({ scores }) => scores.labour_cost, text: compact },
  { label: "People disturbed", of: ({ disturbed }) => disturbed.length, text: compact },
  { label: "Tasks reassigned", of: ({ scores }) => scores.reassigned, text: compact },
  { label: "Fragility", of: ({ scores }) => 1 - scores.robustness, text: percent },
  { label: "Uneven load, min", of: ({ scores }) => scores.load_deviation, text: compact },
  { label: "Levelling index", of: ({ scores }) => scores.levelling_index ?? 0, text: compact },
];

export function tradeOff(options, picked, pick) {
  const ranged = MEASURES.map((measure) => {
    const values = options.map(measure.of);
    return { ...measure, least: Math.min(...values), most: Math.max(...values) };
  });
  const differs = ({ least, most, text }) => text(least) !== text(most);
  const [up, across] = ranged.toSorted((a, b) => differs(b) - differs(a));
  const along = (measure, from, to) => (value) => {
    const share = differs(measure) ? (value - measure.least) / (measure.most - measure.least) : 0;
    return from + share * (to - from);
  };
  const x = along(across, PLOT.left + MARGIN, PLOT.right - MARGIN);
  const y = along(up, PLOT.bottom - MARGIN, PLOT.top);
  const ends = (measure) => (differs(measure) ? [measure.least, measure.most] : [measure.least]);

  const taken = [];
  const point = (option) => {
    const at = { x: x(across.of(option)), y: y(up.of(option)) };
    while (taken.some((other) => Math.hypot(other.x - at.x, other.y - at.y) < 1.5 * RADIUS)) at.x += RADIUS / 2;
    taken.push(at);
    const attributes = { class: option === picked && "picked", onclick: () => pick(option.id) };
    return svg("g.point", attributes, svg("circle", { cx: at.x, cy: at.y, r: RADIUS }), svg("text", at, option.id));
  };
  const middle = { x: (PLOT.left + PLOT.right) / 2, y: (PLOT.top + PLOT.bottom) / 2 };
  return h(
    "figure.trade-off",
    svg(
      "svg",
      {
        viewBox: "0 0 220 138",
        role: "img",
        "aria-label": `${up.label} against ${across.label.toLowerCase()}, for each option`,
      },
      svg("path", { d: `M${PLOT.left} ${PLOT.top - RADIUS}V${PLOT.bottom}H${PLOT.right + MARGIN}` }),
      ends(up).map((value) => svg("text.end", { x: PLOT.left - 6, y: y(value) }, up.text(value))),
      ends(across).map((value) => svg("text", { x: x(value), y: PLOT.bottom + 11 }, across.text(value))),
      svg("text", { transform: `translate(8 ${middle.y}) rotate(-90)` }, up.label),
      svg("text", { x: middle.x, y: PLOT.bottom + 27 }, across.label),
      options.map(point),
    ),
    h("figcaption", "Lower and further left is better"),
  );
}
