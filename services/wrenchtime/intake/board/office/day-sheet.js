// A day's work for each technician, to print and tick off.

import { now } from "../center/requests.js";
import { within } from "../site/spans.js";
import { dotted, duration, titleOf } from "../site/words.js";
import { h, show } from "../ui/elements.js";
import { icon } from "../ui/icons.js";
import { breakdownBadge, button, empty, pageHeading, riskBadge, segments, table } from "../ui/marks.js";

const DAYS_OFFERED = 4;

export function daySheetView(office) {
  const element = h(".page");
  let ahead = "0";

  function choose(days) {
    ahead = days;
    draw();
  }

  function draw() {
    const { picture } = office;
    const days = Array.from({ length: DAYS_OFFERED }, (_, count) => picture.clock.day(dayOf(picture, count)[0]));
    const controls = [
      segments("Day", days, ahead, choose),
      button([icon("print"), "Print"], () => print(), { class: "primary" }),
    ];
    show(element, daySheet(picture, Number(ahead), controls));
  }
  return { element, draw };
}

export function daySheet(picture, ahead = 0, controls = null) {
  const { clock } = picture;
  const day = dayOf(picture, ahead);
  const work = picture.bookings
    .filter(({ start, finish }) => start < day[1] && finish > day[0])
    .sort((a, b) => a.start - b.start);
  const parts = [...picture.technicians.values()].flatMap((technician) => {
    const own = work.filter(({ crew, trainees }) => [...crew, ...trainees].includes(technician.id));
    return own.length ? [partFor(technician, own, day, picture)] : [];
  });
  const about = `${picture.site}, as planned on ${clock.day(now())} at ${clock.time(now())} (${clock.zone})`;
  return [
    pageHeading(`Day sheet for ${clock.day(day[0])}`, about, controls),
    parts.length ? parts : empty("No work is planned for this day."),
  ];
}

function dayOf({ midnights }, ahead) {
  const first = midnights.findLastIndex((midnight) => midnight <= now()) + ahead;
  return midnights.slice(first, first + 2);
}

function partFor(technician, bookings, day, picture) {
  const { clock } = picture;
  const at = (minute) => clock.moment(minute, day[0]);
  const shifts = technician.onSite.filter((shift) => within([shift], day).length);
  const hours = shifts.map(([start, end]) =>
    start <= day[0] && end >= day[1] ? "all day" : `${at(start)} – ${at(end)}`,
  );
  const row = (booking) => {
    const { task, crew, trainees, travel } = booking;
    const others = crew.filter((id) => id !== technician.id);
    const learns = trainees.includes(technician.id);
    const about = dotted(
      task.title && task.id,
      task.mode_name,
      others.length && `${learns ? "as a trainee of" : "with"} ${picture.namesOf(others)}`,
      !learns && trainees.length && `training ${picture.namesOf(trainees)}`,
      Object.hasOwn(travel, technician.id) && `${duration(travel[technician.id])} of travel first`,
      task.notes,
    );
    return [
      `${at(booking.start)} – ${at(booking.finish)}`,
      [h("b", titleOf(task)), " ", breakdownBadge(task), " ", riskBadge(booking), h("small", about)],
      dotted(task.asset, task.location),
      booking.due === null ? "" : at(booking.due),
      h("i.tick-box"),
    ];
  };
  return h(
    "section.card.day-part",
    h("h3", technician.name, h("small", hours.join(", "))),
    table(["When", "Task", "Asset", "Due", "Done"], bookings.map(row), { class: "day-work" }),
  );
}
