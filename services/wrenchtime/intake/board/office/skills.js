// Who can do what, and where the team leans on one person.

import { autonomousIn } from "../site/load.js";
import { levelOf } from "../site/picture.js";
import { LEVELS } from "../site/words.js";
import { h, show } from "../ui/elements.js";
import { badge, empty, pageHeading, table } from "../ui/marks.js";

export function skillsView(office) {
  const element = h(".page");
  const draw = () =>
    show(
      element,
      pageHeading("Skills", "Most work needs level 2, at which a technician works alone."),
      h("section.card", matrix(office.picture)),
    );
  return { element, draw };
}

function matrix({ skills, technicians, tasks }) {
  if (!skills.length) return empty("Nobody has a skill yet, and no task asks for one.");
  const team = [...technicians.values()];
  const needing = Map.groupBy(tasks.values(), (task) => task.skill);
  const rows = [
    ["Can work alone", ...skills.map((skill) => cover(autonomousIn(skill, team).length))],
    ["Open tasks", ...skills.map((skill) => needing.get(skill)?.length ?? 0)],
    ...team.map((each) => [each.name, ...skills.map((skill) => level(levelOf(each, skill)))]),
  ];
  return table(["Technician", ...skills], rows, { class: "matrix" });
}

function cover(people) {
  if (people > 1) return people;
  return people ? badge("at-risk", "Only one") : badge("late", "Nobody");
}

function level(value) {
  if (!value) return h("small", { "aria-label": LEVELS[0] }, "–");
  const pips = [1, 2, 3].map((step) => h("i", { class: value >= step && "full" }));
  return h("span.level", { title: `Level ${value}` }, h("span.pips", pips), LEVELS[Math.floor(value)]);
}
