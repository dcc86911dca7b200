// Tries an event on a copy of the site, and shows the options on the timeline.

import { route, send } from "../center/requests.js";
import { goTo } from "../center/session.js";
import { fill, h } from "../ui/elements.js";
import { field, given, input, openForm, select, sideBySide } from "../ui/forms.js";
import { absenceFields, absenceIn, assetField, estimateFields, estimateIn, freshTaskId, skillField } from "./fields.js";

/** Each has its fields, and turns their values into a question, an event's data, and the task that it imagines. */
const SUPPOSITIONS = {
  "technician.absent": {
    label: "A technician is away",
    fields: absenceFields,
    read: (values, picture) => ({
      question: `What if ${picture.nameOf(values.technician)} is away?`,
      data: absenceIn(values),
    }),
  },
  "breakdown.reported": {
    label: "An asset breaks down",
    fields: (picture, assets) => [
      sideBySide(assetField(assets, true), skillField(picture, "The asset's usual")),
      estimateFields(),
    ],
    read: (values, picture) =>
      newWork(`What if ${values.asset} breaks down?`, "corrective", `Repair of ${values.asset}`, values, picture),
  },
  "task.requested": {
    label: "We take on another job",
    fields: (picture) => [
      sideBySide(skillField(picture, "Any"), field("Due", input("due", { type: "datetime-local" }))),
      estimateFields({ required: true }),
    ],
    read: (values, picture) =>
      newWork("What if we take on another job?", "preventive", "The extra job", values, picture),
  },
};

export function openWhatIf(office, assets) {
  const { site, picture } = office;
  const fields = h(".stack");
  const suppose = (type) => fill(fields, SUPPOSITIONS[type].fields(picture, assets));

  async function submit({ type, ...values }) {
    const { data, ...whatIf } = SUPPOSITIONS[type].read(values, picture);
    const { options } = await send("POST", route`sites/${site}/what-if`, [{ type, data }]);
    goTo({ view: "timeline" });
    (await office.view("timeline")).decision.showWhatIf({ ...whatIf, options });
  }

  const choices = Object.entries(SUPPOSITIONS).map(([type, { label }]) => [type, label]);
  const choice = select("type", choices, null, { onchange: () => suppose(choice.value) });
  suppose(choice.value);
  openForm(
    "What if…",
    { action: "Try it", submit },
    field("Suppose that", choice, "Nothing changes, and nobody is told."),
    fields,
  );
}

function newWork(question, kind, title, { asset, skill, due, ...values }, picture) {
  const id = freshTaskId("IF", picture.clock);
  const data = given({ task: id, asset, skill, due, duration: estimateIn(values) });
  return { question, data, task: { id, kind, title, asset, status: "open" } };
}
