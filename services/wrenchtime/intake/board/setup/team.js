// The list of technicians, and saving a change to one of them.

import { Refusal, get, route, send } from "../center/requests.js";
import { capital } from "../site/words.js";
import { h, show } from "../ui/elements.js";
import { refusalOf } from "../ui/forms.js";
import { icon } from "../ui/icons.js";
import { button, empty, table } from "../ui/marks.js";
import { toast } from "../ui/toasts.js";
import { WEEKDAYS, editTechnician, skillsOf } from "./technician-form.js";

export function teamEditor(site) {
  const element = h(".stack", empty("Loading the team…"));
  const path = route`sites/${site}`;
  const fetchTeam = async () => (await get(path)).technicians ?? [];
  const reload = async () => show(element, await fetchTeam().then(listing, refusalOf));

  /** Changes one technician in the team as it is now, and sends no other section of the site. */
  async function save(id, fields) {
    const team = await fetchTeam();
    if (id === null && team.some((each) => each.id === fields.id))
      throw new Refusal(409, `there is already a technician ${fields.id}`);
    const revised = (each) => (each.id !== id ? [each] : fields ? [{ ...each, ...fields }] : []);
    await send("PUT", path, { technicians: id === null ? [...team, fields] : team.flatMap(revised) });
    toast("The team is saved");
    await reload();
  }

  function listing(team) {
    const known = [...new Set(team.flatMap((each) => Object.keys(skillsOf(each))))];
    const edit = (technician) => () =>
      editTechnician(technician, known, (fields) => save(technician?.id ?? null, fields));
    const row = (each) => [
      [each.name || each.id, each.name && h("small", each.id)],
      skillsInWords(each),
      shiftsInWords(each),
      button("Edit", edit(each), { "aria-label": `Edit ${each.name || each.id}` }),
    ];
    return [
      team.length
        ? table(["Technician", "Skills", "Shifts", ""], team.map(row), { class: "team" })
        : empty("Nobody yet."),
      h(".actions", button([icon("plus"), "Add a technician"], edit(null))),
    ];
  }

  reload();
  return { element, reload };
}

export function skillsInWords(technician) {
  return Object.entries(skillsOf(technician))
    .map(([name, { level }]) => `${name} ${level}`)
    .join(", ");
}

export function shiftsInWords({ shifts = [] }) {
  return (
    shifts.map(({ days = WEEKDAYS, from, to }) => `${daysInWords([days].flat())} ${from}–${to}`).join("; ") ||
    "Always at work"
  );
}

function daysInWords(days) {
  if (days.length === WEEKDAYS.length) return "Daily";
  const inARow = days.length > 2 && WEEKDAYS.join().includes(days.join());
  return inARow ? `${capital(days[0])}–${capital(days.at(-1))}` : days.map(capital).join(", ");
}
