// The dialog for one technician's name, skills, shifts and breaks.

import { LEVELS, capital } from "../site/words.js";
import { h } from "../ui/elements.js";
import { checkbox, field, form, input, openDialog, select, sideBySide, suggestingField } from "../ui/forms.js";
import { icon } from "../ui/icons.js";
import { button, iconButton } from "../ui/marks.js";
import { toast } from "../ui/toasts.js";

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

const USUAL_LEVEL = 2;
const USUAL_SHIFT = { days: WEEKDAYS.slice(0, 5), from: "08:00", to: "16:00" };

/** A site file may give skills as a list of names, as levels, or in full. */
export function skillsOf({ skills = {} }) {
  const pairs = Array.isArray(skills) ? skills.map((name) => [name, {}]) : Object.entries(skills);
  const inFull = (skill) => (typeof skill === "number" ? { level: skill } : { level: USUAL_LEVEL, ...skill });
  return Object.fromEntries(pairs.map(([name, skill]) => [name, inFull(skill)]));
}

/** `save` gets the fields that the form holds, or null to take the technician off the team. */
export function editTechnician(technician, knownSkills, save) {
  const skills = repeated("skill", Object.entries(skillsOf(technician ?? {})), ["", { level: USUAL_LEVEL }], (each) =>
    skillRow(each, knownSkills),
  );
  const shifts = repeated("shift", technician ? (technician.shifts ?? []) : [USUAL_SHIFT], USUAL_SHIFT, shiftRow);
  openDialog(technician ? `Edit ${technician.name || technician.id}` : "Add a technician", (close) => {
    const submit = ({ id, name }) =>
      save({ id, name: name || null, skills: Object.fromEntries(skills.read()), shifts: shifts.read() }).then(close);
    const remove = () => {
      if (!confirm(`Take ${technician.name || technician.id} off the team? Their work goes to others.`)) return;
      save(null).then(close, (error) => toast(error.message, "late"));
    };
    return form(
      { action: "Save", submit, cancel: close, more: technician && button("Remove", remove, { class: "danger" }) },
      sideBySide(
        field("Name", input("name", { value: technician?.name })),
        field("Id", input("id", { value: technician?.id, required: true, readonly: Boolean(technician) })),
      ),
      h("fieldset", h("legend", "Skills"), skills.element),
      h("fieldset", h("legend", "Shifts (with none, always at work)"), shifts.element),
    );
  });
}

/** Rows that can be added and removed. A row has an `element`, and can `read` its value. */
function repeated(thing, values, blank, makeRow) {
  const rows = new Set();
  const list = h(".stack");
  function add(value) {
    const row = makeRow(value);
    const remove = () => {
      rows.delete(row);
      line.remove();
    };
    const line = h(".repeated", { class: thing }, row.element, iconButton("close", `Remove the ${thing}`, remove));
    rows.add(row);
    list.append(line);
    return line;
  }
  values.forEach(add);
  const more = button([icon("plus"), `Add a ${thing}`], () => add(blank).querySelector("input").focus(), {
    class: "text",
  });
  return { element: h("div", list, more), read: () => [...rows].map((row) => row.read()) };
}

function skillRow([name, skill], known) {
  const which = suggestingField(
    "Skill",
    "skill",
    known.map((each) => [each]),
    { value: name, required: true },
  );
  const levels = [...new Set([1, 2, 3, skill.level])]
    .sort()
    .map((level) => [level, `${level}, ${LEVELS[Math.floor(level)].toLowerCase()}`]);
  const level = select("level", levels, skill.level);
  return {
    element: sideBySide(which, field("Level", level)),
    read: () => [which.querySelector("input").value.trim(), { ...skill, level: Number(level.value) }],
  };
}

function shiftRow({ days = WEEKDAYS, breaks = [], ...times }) {
  const boxes = WEEKDAYS.map((day) => checkbox(capital(day), day, days.includes(day)));
  const hours = hoursRow(times, "From", "To");
  const pauses = repeated("break", breaks, { from: "12:00", to: "12:30" }, (each) =>
    hoursRow(each, "Break from", "Break to"),
  );
  const ticked = () => WEEKDAYS.filter((_, index) => boxes[index].control.checked);
  return {
    element: h(".stack", h(".days", boxes), hours.element, pauses.element),
    read: () => ({ days: ticked(), ...hours.read(), breaks: pauses.read() }),
  };
}

function hoursRow(hours, ...labels) {
  const [from, to] = ["from", "to"].map((end) =>
    input(end, { type: "time", required: true, value: hours[end].replace("24:00", "00:00") }),
  );
  return {
    element: sideBySide(field(labels[0], from), field(labels[1], to)),
    read: () => ({ from: from.value, to: to.value }),
  };
}
