// How a file was read: its first rows, the questions that it leaves open, and what was passed over.

import { capital, count, dotted, estimated } from "../site/words.js";
import { h } from "../ui/elements.js";
import { field, input, select } from "../ui/forms.js";
import { table } from "../ui/marks.js";
import { shiftsInWords, skillsInWords } from "./team.js";

const SAMPLE_ROWS = 5;
const MOST_LINES = 20;

const SAMPLES = {
  roster: {
    headings: ["Technician", "Skills", "Shifts"],
    row: (each) => [dotted(each.name, each.id), skillsInWords(each), shiftsInWords(each)],
  },
  orders: {
    headings: ["Order", "Title", "Asset", "Skill", "Takes", "Due"],
    row: (each) => [
      each.id,
      each.title,
      each.asset,
      each.skill,
      each.duration && estimated(each.duration),
      [each.due].flat()[0],
    ],
  },
};

/** `revise` is called with other options when the user answers a question. */
export function importPreview(file, report, sample, options, revise) {
  const { headings, row } = SAMPLES[report.table];
  const answer = (label, path, choices, otherwise, hint) => {
    const chosen = path.reduce((part, key) => part?.[key], options) ?? "";
    const attributes = { onchange: (event) => revise(withOption(options, path, event.target.value)) };
    const name = path.join(".");
    const control = choices.length
      ? select(name, [["", otherwise], ...choices.map((each) => [each, each])], chosen, attributes)
      : input(name, { value: chosen, ...attributes });
    return field(label, control, hint);
  };
  const question = ({ question: asked, assumed, option, choices, words }) => {
    const path = option.split(".");
    if (!words.length) return h(".doubt", answer(asked, path, choices, "Leave it open", `If left open: ${assumed}`));
    const meanings = words
      .slice(0, MOST_LINES)
      .map((word) => answer(`“${word}” means`, [...path, word], choices, "Leave it open"));
    return h(".doubt", h("b", asked), h(".side-by-side", meanings), h("small", `If left open: ${assumed}`));
  };
  const headingsInFile = [...Object.values(report.columns), ...report.unused_columns];
  const column = ([name, heading]) =>
    answer(capital(name.replaceAll("_", " ")), ["columns", name], headingsInFile, heading);
  const counts = Object.entries(report.counts)
    .filter(([, number]) => number)
    .map(([kind, number]) => `${number} ${kind}`);
  return [
    h("p", h("b", file.name), ` has ${count(report.rows, "row")}: ${counts.join(", ")}.`),
    table(headings, sample.slice(0, SAMPLE_ROWS).map(row), { class: "sample" }),
    report.doubts.map(question),
    lines(
      count(report.warnings.length, "warning"),
      report.warnings.map(({ text, lines: at }) => dotted(text, at.length && `line ${at.slice(0, 5).join(", ")}`)),
    ),
    lines(
      `${count(report.skipped.length, "row")} passed over`,
      report.skipped.map(({ line, reason, text }) => `Line ${line} ${reason}: ${text}`),
    ),
    h(
      "details",
      { open: "columns" in options },
      h("summary", "How the columns were read"),
      h(".columns", Object.entries(report.columns).map(column)),
      report.unused_columns.length > 0 && h("p.subtitle", `Not used: ${report.unused_columns.join(", ")}`),
      h(
        "ul.changes",
        report.readings.map((text) => h("li", text)),
      ),
    ),
  ];
}

function lines(summary, texts) {
  return (
    texts.length > 0 &&
    h(
      "details",
      h("summary", summary),
      h(
        "ul.changes",
        texts.slice(0, MOST_LINES).map((text) => h("li", text)),
      ),
    )
  );
}

/** A copy with one nested option set, or taken out if the value is empty. */
function withOption(options, [key, ...deeper], value) {
  const { [key]: part, ...others } = options;
  if (deeper.length) return { ...others, [key]: withOption(part ?? {}, deeper, value) };
  return value ? { ...others, [key]: value } : others;
}
