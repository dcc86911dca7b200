// The fields that reports and what-ifs share, each with the function that reads it back.

import { now } from "../center/requests.js";
import { corners } from "../site/estimates.js";
import { h } from "../ui/elements.js";
import { field, given, input, select, sideBySide, suggestingField } from "../ui/forms.js";

const ESTIMATE = { best: "At best", likely: "Likely", worst: "At worst" };

export function estimateFields({ required = false, from = null } = {}) {
  const [least, low, high, most] = from ? corners(from) : [];
  const hints = from ? { best: least, likely: (low + high) / 2, worst: most } : {};
  const one = ([name, label]) => {
    const placeholder = name in hints ? Math.round(hints[name]) : null;
    return field(label, input(name, { placeholder, required: required && name === "likely" }));
  };
  return h(
    "fieldset",
    h("legend", "Working time, in minutes or as “1.5h”"),
    sideBySide(Object.entries(ESTIMATE).map(one)),
  );
}

/** An end that is left empty is the same as the likely time. */
export function estimateIn({ best, likely, worst }) {
  const values = likely ? [best || likely, likely, worst || likely] : [best, worst].filter(Boolean);
  return values.length ? values.map((text) => (Number.isNaN(Number(text)) ? text : Number(text))) : null;
}

export function skillField(picture, otherwise) {
  return field("Skill", select("skill", [["", otherwise], ...picture.skills.map((skill) => [skill, skill])], ""));
}

export const notesField = (text) => field("Notes for the technician", h("textarea", { name: "notes", rows: 2 }, text));

export function assetField(assets, required) {
  return suggestingField(
    "Asset",
    "asset",
    assets.map(({ id, name }) => [id, name]),
    { required },
  );
}

export function absenceFields(picture) {
  const team = [...picture.technicians.values()].map(({ id, name }) => [id, name]);
  return [
    field("Technician", select("technician", team, null, { required: true })),
    sideBySide(
      field("From", input("from", { type: "datetime-local" }), "Empty means now."),
      field("Until", input("to", { type: "datetime-local" }), "Empty means until further notice."),
    ),
  ];
}

export const absenceIn = ({ technician, from, to }) => given({ technician, from, to });

/** An id for a task that has no number from a CMMS, such as BD-0302-1430-K7. */
export function freshTaskId(prefix, clock) {
  const [, month, day, hour, minute] = clock.local(now()).split(/\D/);
  return `${prefix}-${month}${day}-${hour}${minute}-${Math.random().toString(36).slice(2, 5).toUpperCase()}`;
}
