// One row of the timeline: the technician, their hours, and their tasks.

import { gaps, holds, within } from "../site/spans.js";
import { dotted } from "../site/words.js";
import { h } from "../ui/elements.js";
import { bar } from "./bars.js";

/** `scene` holds what all rows share; `scene.during` is the stretch of time that is worth drawing. */
export function rowContent(row, scene) {
  if (row.heading) return h("h3.row-heading", row.heading, h("span", row.size));
  const [from, to] = scene.during;
  const near = row.bookings.filter((each) => each.earliest <= to && Math.max(each.latest, each.due ?? 0) >= from);
  return [
    row.technician
      ? nameplate(row.technician, scene)
      : h(".nameplate", h("b", "No crew"), h("small", "deliveries, curing")),
    h(
      ".lane",
      near.map((booking) => bar(booking, row.technician, scene)),
      row.technician && timeOff(row.technician, scene),
    ),
  ];
}

function nameplate(technician, { now, jobsLink }) {
  const { id, name, levels } = technician;
  const skills = Object.keys(levels).filter((skill) => levels[skill] > 0);
  const onBreak = holds(technician.onSite, now) && !holds(technician.working, now);
  const state = holds(technician.away, now) ? "Away" : onBreak && "On a break";
  return h(
    "a.nameplate",
    { href: jobsLink(id), title: dotted(name, name !== id && id, skills.join(", ")), draggable: "false" },
    h("b", name),
    h("small", { class: state && "state" }, state || skills.join(", ")),
  );
}

function timeOff({ onSite, working, away }, { scale, during }) {
  const cover = (kind, label) => (span) => {
    const roomy = (span[1] - span[0]) * scale.pixelsPerMinute > 44;
    return h(
      ".time-off",
      { class: kind, "data-key": kind, style: scale.box(...span) },
      roomy && label && h("span", label),
    );
  };
  const breaks = within(onSite, during).flatMap((shift) => gaps(working, shift));
  return [
    gaps(onSite, during).map(cover("off")),
    breaks.map(cover("break")),
    within(away, during).map(cover("away", "Away")),
  ];
}
