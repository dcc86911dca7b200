// Small pieces that many views share.

import { duration, percent } from "../site/words.js";
import { h } from "./elements.js";
import { icon } from "./icons.js";

export const badge = (kind, text, shape = kind) => h("span.badge", { class: kind }, shape && icon(shape), text);

export function riskInWords({ risk, lateBy, chance }) {
  if (risk === "late") return `${duration(lateBy)} late`;
  return risk && `${percent(1 - chance)} risk of being late`;
}

export const riskBadge = (booking) => booking.risk && badge(booking.risk, riskInWords(booking));

export const breakdownBadge = (task) => task.kind === "corrective" && badge("breakdown", "Breakdown");

export const button = (label, onclick, attributes) => h("button", { type: "button", onclick, ...attributes }, label);

export function iconButton(shape, label, onclick) {
  return button(icon(shape), onclick, { class: "quiet square", "aria-label": label, title: label });
}

/** A list of terms and values. A term with no value is left out. */
export function facts(pairs) {
  const given = Object.entries(pairs).filter(([, value]) => value);
  return h(
    "dl.facts",
    given.map(([term, value]) => [h("dt", term), h("dd", value)]),
  );
}

/** Each row's first cell heads it. */
export function table(headings, rows, attributes = {}) {
  const row = ([first, ...cells]) =>
    h(
      "tr",
      h("th", { scope: "row" }, first),
      cells.map((cell) => h("td", cell)),
    );
  const head = h(
    "thead",
    h(
      "tr",
      headings.map((heading) => h("th", { scope: "col" }, heading)),
    ),
  );
  return h(".scrolls", { tabindex: 0 }, h("table", attributes, head, h("tbody", rows.map(row))));
}

/** A track that is filled by `parts`, which give a share of it for each class. */
export function meter(parts) {
  const part = ([kind, share]) =>
    h("i", { class: kind, style: { width: percent(Math.max(0, Math.min(1, share)), 1) } });
  return h("span.meter", { "aria-hidden": true }, Object.entries(parts).map(part));
}

/** Buttons of which one is pressed. */
export function segments(label, choices, chosen, choose) {
  const segment = ([value, text]) => button(text, () => choose(value), { "aria-pressed": value === chosen });
  return h(".segments", { role: "group", "aria-label": label }, Object.entries(choices).map(segment));
}

export const empty = (text) => h("p.empty", text);

export const brand = () => h("span.brand", h("img", { src: "board/icon.svg", alt: "" }), h("span", "Wrenchtime"));

export function pageHeading(title, about, controls) {
  return h("header.page-heading", h("div", h("h2", title), h("p.subtitle", about)), h(".actions", controls));
}
