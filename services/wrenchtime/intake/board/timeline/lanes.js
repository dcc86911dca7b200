// One row of the timeline: the technician, their hours, and their tasks.

import { gaps, holds, within } from "../site/spans.js";
import { TIME_OFF } from "../site/time-off.js";
import { dotted } from "../site/words.js";
import { h } from "../ui/elements.js";
import { bar, keptInView } from "./bars.js";

const A_SECOND = 1 / 60;

/** `scene` holds what all rows share; `scene.during` is the stretch of time that is worth drawing. */
export function lane({ bookings, technician }, scene) {
  return [bookings.map((booking) => bar(booking, technician, scene)), technician && absences(technician, scene)];
}

export function nameplate({ heading, size, technician }, { now, jobsLink, picture }) {
  if (heading) return h("h3.row-heading", heading, h("span", size));
  if (!technician) return h(".nameplate", h("b", "No crew"), h("small", "deliveries, curing"));
  const { id, name, levels } = technician;
  const skills = Object.keys(levels).filter((skill) => levels[skill] > 0);
  const onBreak = holds(technician.onSite, now) && !holds(technician.working, now);
  const granted = technician.timeOff.find(({ span }) => holds([span], now));
  const state = granted ? TIME_OFF[granted.kind] : holds(technician.away, now) ? "Away" : onBreak && "On a break";
  const [nextShift] = technician.onSite.find(([, end]) => end > now) ?? [];
  const usual = nextShift > now ? `from ${picture.clock.moment(nextShift)}` : skills.join(", ");
  return h(
    "a.nameplate",
    { href: jobsLink(id), title: dotted(name, name !== id && id, skills.join(", ")), draggable: "false" },
    h("b", name),
    h("small", { class: state && "state" }, state || usual),
  );
}

function absences({ onSite, working, away, timeOff }, scene) {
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
  // The center counts granted time off among the absences, and gives its times to the second.
  const granted = timeOff.map(({ span }) => span).sort(([a], [b]) => a - b);
  const unforeseen = within(away, during)
    .flatMap((absence) => gaps(granted, absence))
    .filter(([from, to]) => to - from > A_SECOND);
  return [
    gaps(onSite, during).map(cover("off")),
    breaks.map(cover("break")),
    unforeseen.map(cover("away", "Away")),
    timeOff.map(({ kind, span }) => within([span], during).map(cover("granted", TIME_OFF[kind]))),
  ];
}
