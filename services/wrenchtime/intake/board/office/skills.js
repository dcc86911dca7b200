// Who can do what, where the team leans on one person, and the changes of level that await a manager.

import { Question } from "../center/question.js";
import { route, send } from "../center/requests.js";
import { minuteOf } from "../site/clock.js";
import { skillsOf } from "../site/ways.js";
import { LEVELS, count } from "../site/words.js";
import { h, show } from "../ui/elements.js";
import { refusalOf } from "../ui/forms.js";
import { badge, button, empty, pageHeading, table } from "../ui/marks.js";
import { announce } from "../ui/toasts.js";

const AUTONOMOUS = 2;
const NOTICEABLE = 0.005;

export function skillsView(office) {
  const element = h(".page");
  const question = new Question(office, draw);

  function draw() {
    question.ask(route`sites/${office.site}/skills`);
    const { answer, failure } = question;
    show(
      element,
      pageHeading("Skills", "Most work needs level 2, at which a technician works alone."),
      failure && refusalOf(failure),
      answer
        ? [
            suggestions(answer, office),
            warnings(answer, office.picture),
            h("section.card", { "data-key": "matrix" }, matrix(answer, office.picture)),
          ]
        : !failure && empty("Loading…"),
    );
  }
  return { element, draw };
}

function suggestions({ suggestions: waiting, dismissed }, office) {
  const list = (some, verbs) =>
    h(
      "ul.suggestions",
      some.map((each) => suggestion(each, verbs, office)),
    );
  return (
    waiting.length + dismissed.length > 0 &&
    h(
      "section.card.padded",
      { "data-key": "suggestions", "aria-label": "Suggested levels" },
      h("h3", "Suggested levels"),
      waiting.length ? list(waiting, ["Confirm", "Dismiss"]) : empty("None is waiting."),
      dismissed.length > 0 &&
        h("details", h("summary", count(dismissed.length, "dismissed suggestion")), list(dismissed, ["Confirm"])),
    )
  );
}

function suggestion({ id, technician, skill, level, confirmed, estimated, since }, verbs, office) {
  const { picture, site, mayManage } = office;
  const name = picture.nameOf(technician);
  const decide = (verb) => () => {
    const asked = send("POST", route`sites/${site}/skills/suggestions/${id}/${verb.toLowerCase()}`, {});
    announce(asked, `${name} ${verb === "Confirm" ? `now has level ${level}` : "keeps their level"} in ${skill}`);
  };
  const action = (verb) =>
    button(verb, decide(verb), { class: verb === "Confirm" && "primary", "aria-label": `${verb} ${skill} for ${name}` });
  const change = level > confirmed ? "has practised up to" : "has faded to";
  const from = picture.clock.moment(minuteOf(since));
  return h(
    "li",
    { "data-key": id },
    h(
      "p",
      h("b", name),
      ` ${change} level ${level} in ${skill}`,
      h("small", `Since ${from}, and now at ${estimated.toFixed(2)}. Plans go by ${confirmed} until it is confirmed.`),
    ),
    mayManage && h(".actions", verbs.map(action)),
  );
}

function warnings({ warnings: given }, picture) {
  const line = ({ skill, technician }) =>
    h("li", badge("at-risk", skill), ` Only ${picture.nameOf(technician)} can do this work alone.`);
  return (
    given.length > 0 &&
    h(
      "section.card.padded",
      { "data-key": "warnings", "aria-label": "Held by one person" },
      h("h3", "Held by one person"),
      h("ul.stack", given.map(line)),
    )
  );
}

function matrix({ skills: held, technicians }, { tasks }) {
  const needed = [...tasks.values()].flatMap(skillsOf);
  const skills = [...new Set([...held, ...needed])].sort();
  if (!skills.length) return empty("Nobody has a skill yet, and no task asks for one.");
  const cell = (technician, skill) => (Object.hasOwn(technician.skills, skill) ? technician.skills[skill] : {});
  const able = (skill) => technicians.filter((each) => cell(each, skill).confirmed >= AUTONOMOUS).length;
  const rows = [
    ["Can work alone", ...skills.map((skill) => cover(able(skill)))],
    ["Open tasks", ...skills.map((skill) => needed.filter((each) => each === skill).length)],
    ...technicians.map((each) => [each.name || each.id, ...skills.map((skill) => level(cell(each, skill)))]),
  ];
  return table(["Technician", ...skills], rows, { class: "matrix" });
}

function cover(people) {
  if (people > 1) return people;
  return people ? badge("at-risk", "Only one") : badge("late", "Nobody");
}

function level({ confirmed = 0, estimated = 0 }) {
  const drift = estimated - confirmed;
  const trend = Math.abs(drift) >= NOTICEABLE && `${drift > 0 ? "practised" : "faded"} to ${estimated.toFixed(2)}`;
  if (!confirmed && !trend) return h("small", { "aria-label": LEVELS[0] }, "–");
  const pips = [1, 2, 3].map((step) => h("i", { class: confirmed >= step && "full" }));
  return [
    h("span.level", { title: `Level ${confirmed}` }, h("span.pips", pips), LEVELS[Math.floor(confirmed)]),
    trend && h("small", trend),
  ];
}
