// Planned work against the hours that there are, by skill and by technician.

import { now } from "../center/requests.js";
import { DAY, HOUR } from "../site/clock.js";
import { loadBySkill, loadByTechnician } from "../site/load.js";
import { hours, percent } from "../site/words.js";
import { h, show } from "../ui/elements.js";
import { badge, meter, pageHeading, segments, table } from "../ui/marks.js";

const PERIODS = { [8 * HOUR]: "8 hours", [DAY]: "24 hours", [7 * DAY]: "7 days", [14 * DAY]: "14 days" };
const FULL = 0.9;

export function workloadView(office) {
  const element = h(".page");
  let ahead = String(8 * HOUR);

  function choose(minutes) {
    ahead = minutes;
    draw();
  }

  function draw() {
    const period = [now(), now() + Number(ahead)];
    const part = (title, loads) =>
      h(
        "section.card",
        table([title, "Load", "Planned", "Of it, repairs", "Hours at work", "Tasks"], loads.map(row), {
          class: "loads",
        }),
      );
    show(
      element,
      pageHeading(
        "Workload",
        "Planned work from now on. Somebody with two skills counts towards the hours of both.",
        segments("Period", PERIODS, ahead, choose),
      ),
      part("Skill", loadBySkill(office.picture, period)),
      part("Technician", loadByTechnician(office.picture, period)),
    );
  }
  return { element, draw };
}

function row({ name, tasks, planned, corrective, available }) {
  const share = planned / available;
  const gauge = available
    ? [
        meter({ repair: corrective / available, work: (planned - corrective) / available }),
        h("b", percent(share)),
        share >= FULL && badge("at-risk", "Full"),
      ]
    : h("small", "No hours in this period");
  return [name, h(".gauge", gauge), hours(planned), hours(corrective), hours(available), tasks];
}
