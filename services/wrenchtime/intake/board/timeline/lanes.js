// One row of the timeline: the technician, their hours, and their tasks.

import { gaps, holds, within } from "../site/spans.js";
import { dotted } from "../site/words.js";
import { h } from "../ui/elements.js";
import { bar, keptInView } from "./bars.js";

/** `scene` holds what all rows share; `scene.during` is the stretch of time that is worth drawing. */
export function lane({ bookings, technician }, scene) {
  return [bookings.map((booking) => bar(booking, technician, scene)), technician && timeOff(technician, scene)];
}

export function nameplate({ heading, size, technician }, { now, jobsLink, picture }) {
  if (heading) return h("h3.row-heading", heading, h("span", size));
  if (!technician) return h(".nameplate", h("b", "No crew"), h("small", "deliveries, curing"));
  const { id, name, levels } = technician;
  const skills = Object.keys(levels).filter((skill) => levels[skill] > 0);
  const onBreak = holds(technician.onSite, now) && !holds(technician.working, now);
  const state = holds(technician.away, now) ? "Away" : onBreak && "On a break";
  const [nextShift] = technician.onSite.find(([, end]) => end > now) ?? [];
  const usual = nextShift > now ? `from ${picture.clock.moment(nextShift)}` : skills.join(", ");
  return h(
    "a.nameplate",
    { href: jobsLink(id), title: dotted(name, name !== id && id, skills.join(", ")), draggable: "false" },
    h("b", name),
    h("small", { class: state && "state" }, state || usual),
  );
}

function timeOff({ onSite, working, away }, scene) {
  const { scale, during } = scene;
  const cover = (kind, label) => (span) => {
    const roomy = (span[1] - span[0]) * scale.pixelsPerMinute > 44;
    return h(
      ".time-off",
      { class: kind, "data-key": kind, style: scale.box(...span) },
      roomy && label && h("span", { style: keptInView(span, scene) }, label),
    );
  };
  const breaks = within(onSite, during).flatMap((shift) => gaps(working, shift));
  return [
    gaps(onSite, during).map(cover("off")),
    breaks.map(cover("break")),
    within(away, during).map(cover("away", "Away")),
  ];
}
