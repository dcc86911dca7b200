// The load over time against the capacity, for the team, each skill, each kind of equipment and each technician.

import { Question } from "../center/question.js";
import { route } from "../center/requests.js";
import { count, hours, percent } from "../site/words.js";
import { h, show } from "../ui/elements.js";
import { refusalOf } from "../ui/forms.js";
import { badge, empty, meter, pageHeading, segments, table } from "../ui/marks.js";
import { loadChart, loadKey, ticksOf, timeAxis } from "./load-chart.js";

const PERIODS = { 8: "8 hours", 24: "24 hours", 168: "7 days", 336: "14 days" };
const KINDS = { team: "Team", skill: "Skill", equipment: "Equipment", technician: "Technician" };
const EVERY_KIND = Object.keys(KINDS).map((kind) => `&kind=${kind}`);
const ABOUT = "The approved plan from now on. Somebody with two skills counts towards the capacity of both.";
const FULL = 0.9;

export function workloadView(office) {
  const element = h(".page");
  const question = new Question(office, draw);
  let ahead = "8";

  function choose(period) {
    ahead = period;
    draw();
  }

  function draw() {
    const path = route`sites/${office.site}/workload?hours=${ahead}` + EVERY_KIND.join("");
    question.ask(path);
    show(
      element,
      pageHeading("Workload", ABOUT, segments("Period", PERIODS, ahead, choose)),
      question.failure && refusalOf(question.failure),
      question.path === path ? cards(question.answer, office.picture) : !question.failure && empty("Loading…"),
    );
  }
  return { element, draw };
}

function cards(workload, picture) {
  const ticks = ticksOf(workload, picture);
  const index = workload.levelling_index;
  return [...Map.groupBy(workload.loads, ({ kind }) => kind)].map(([kind, loads]) => {
    const headings = [KINDS[kind], timeAxis(ticks), "Load", "Likely work", "Available"];
    const rows = loads.map((load) => row(load, nameOf(load, picture), loadChart(load, workload, ticks)));
    return h(
      "section.card",
      { "data-key": kind, "aria-label": KINDS[kind] },
      table(headings, rows, { class: `loads of-${kind}` }),
      kind === "team" && [loadKey(), index !== null && h("p.legend", `Levelling index: ${index.toFixed(2)}`)],
    );
  });
}

function nameOf({ kind, id }, picture) {
  if (kind === "team") return "Everybody";
  return kind === "technician" ? picture.nameOf(id) : (id ?? "any skill");
}

function row({ tasks, work, corrective, available }, name, chart) {
  const share = work / available;
  const gauge = available
    ? [
        meter({ repair: corrective / available, work: (work - corrective) / available }),
        h("b", percent(share)),
        share >= FULL && badge("at-risk", "Full"),
      ]
    : h("small", "No hours in this period");
  return [
    [name, h("small", count(tasks, "task"))],
    chart,
    h(".gauge", gauge),
    [hours(work), corrective > 0 && h("small", `${hours(corrective)} repairs`)],
    hours(available),
  ];
}
