// The forms with which a manager reports a breakdown, a diagnosis, an absence or the end of a task.

import { reporter } from "../center/events.js";
import { get, now, route } from "../center/requests.js";
import { holds } from "../site/spans.js";
import { needsOf } from "../site/ways.js";
import { dotted, listed, titleOf } from "../site/words.js";
import { fill, h } from "../ui/elements.js";
import { checkbox, field, form, given, input, openDialog, openForm, select, sideBySide } from "../ui/forms.js";
import { button, empty } from "../ui/marks.js";
import { announce, toast } from "../ui/toasts.js";
import {
  absenceFields,
  absenceIn,
  assetField,
  estimateFields,
  estimateIn,
  freshTaskId,
  notesField,
  skillField,
} from "./fields.js";
import { openWhatIf } from "./what-if.js";

/** They are only suggestions, so a form opens without them if it must. */
const assetsOf = (site) =>
  get(route`sites/${site}/assets`).then(
    ({ assets }) => assets,
    () => [],
  );

export async function askWhatIf(office) {
  openWhatIf(office, await assetsOf(office.site));
}

export async function reportBreakdown({ site, picture }) {
  const [report, spareId] = [reporter(site), freshTaskId("BD", picture.clock)];
  async function submit({ task, asset, title, skill, notes, stopped, ...values }) {
    const data = {
      task: task || spareId,
      asset,
      title,
      skill,
      notes,
      duration: estimateIn(values),
      stops_asset: Boolean(stopped),
    };
    await report("breakdown.reported", given(data));
    toast(`The breakdown of ${asset} is reported`);
  }
  openForm(
    "Report a breakdown",
    { action: "Report", submit },
    sideBySide(assetField(await assetsOf(site), true), skillField(picture, "The asset's usual")),
    field("What is wrong", input("title")),
    estimateFields(),
    notesField(),
    sideBySide(
      field("Work order number", input("task", { placeholder: spareId })),
      checkbox("The asset has stopped", "stopped", true),
    ),
  );
}

export function reportDiagnosis({ site, picture }, chosen) {
  const report = reporter(site);
  const breakdownsFirst = [...picture.tasks.values()].sort(
    (a, b) => (b.kind === "corrective") - (a.kind === "corrective"),
  );
  if (!breakdownsFirst.length) return openDialog("Report a diagnosis", () => empty("There is no open task."));

  const known = h(".stack");
  const showKnown = (task) => {
    const crew = field("Crew", input("crew", { type: "number", min: 0, placeholder: task.crew }));
    const skill = skillField(picture, `Still ${listed(needsOf(task).map(({ skill }) => skill)) || "any"}`);
    fill(known, estimateFields({ from: task.duration }), sideBySide(skill, crew), notesField(task.notes));
  };
  async function submit({ task, skill, crew, notes, ...values }) {
    const data = { task, skill, crew: crew && Number(crew), duration: estimateIn(values) };
    const reworded = notes !== (picture.tasks.get(task).notes ?? "");
    await report("diagnosis.completed", { ...given(data), ...(reworded && { notes }) });
    toast("The diagnosis is reported");
  }
  const choices = breakdownsFirst.map((task) => [task.id, dotted(task.title, task.id)]);
  const onchange = (event) => showKnown(picture.tasks.get(event.target.value));
  showKnown(chosen ?? breakdownsFirst[0]);
  openForm(
    "Report a diagnosis",
    { action: "Report", submit },
    field(
      "Task",
      select("task", choices, chosen?.id, { onchange }),
      "A new working time replaces the old one as a whole.",
    ),
    known,
  );
}

export function reportAbsence({ site, picture }) {
  const report = reporter(site);
  openDialog("Report an absence", (close) => {
    async function submit(values) {
      await report("technician.absent", absenceIn(values));
      toast(`The absence of ${picture.nameOf(values.technician)} is reported`);
      close();
    }
    const back = ({ id, name }) =>
      button(`${name} is back`, () =>
        announce(report("technician.returned", { technician: id }), `${name} is back`).then(close),
      );
    const away = [...picture.technicians.values()].filter((each) => holds(each.away, now()));
    return form(
      { action: "Report", cancel: close, submit },
      absenceFields(picture),
      away.length > 0 && h("fieldset", h("legend", "Away now"), h(".actions", away.map(back))),
    );
  });
}

export function closeOut({ site }, task) {
  const report = reporter(site);
  async function submit({ type, reason }) {
    await report(type, given({ task: task.id, reason }));
    toast(`${titleOf(task)} is closed`);
  }
  const outcomes = [
    ["task.completed", "It is done"],
    ["task.cancelled", "It is cancelled"],
  ];
  openForm(
    `Close out ${titleOf(task)}`,
    { action: "Close out", submit },
    field("Outcome", select("type", outcomes), "A closed task cannot be opened again."),
    field("Remark", input("reason")),
  );
}
