// How much of the team's time the plan takes.

import { sum } from "./estimates.js";
import { levelOf } from "./picture.js";
import { length, within } from "./spans.js";

const AUTONOMOUS = 2;

/** The working minutes that each member of a crew gives to each booking during a period. */
function shares(picture, [from, to]) {
  return picture.bookings
    .filter((booking) => booking.start < to && booking.finish > from)
    .flatMap(({ task, crew, start, finish }) => {
      const during = [Math.max(start, from), Math.min(finish, to)];
      return crew.map((id) => ({
        id,
        task,
        minutes: length(within(picture.technicians.get(id)?.working ?? [], during)),
      }));
    });
}

function totals(own, technicians, period) {
  const minutes = (some) => sum(some.map((each) => each.minutes));
  return {
    tasks: new Set(own.filter((each) => each.minutes > 0).map((each) => each.task)).size,
    planned: minutes(own),
    corrective: minutes(own.filter((each) => each.task.kind === "corrective")),
    available: sum(technicians.map((each) => length(within(each.working, period)))),
  };
}

export function teamLoad(picture, period) {
  return totals(shares(picture, period), [...picture.technicians.values()], period);
}

export function loadByTechnician(picture, period) {
  const own = Map.groupBy(shares(picture, period), (each) => each.id);
  return [...picture.technicians.values()].map((each) => ({
    name: each.name,
    ...totals(own.get(each.id) ?? [], [each], period),
  }));
}

/** Somebody with two skills counts as available for both. */
export function loadBySkill(picture, period) {
  const own = Map.groupBy(shares(picture, period), (each) => each.task.skill);
  const team = [...picture.technicians.values()];
  return [...picture.skills, ...(own.has(null) ? [null] : [])].map((skill) => ({
    name: skill ?? "any skill",
    ...totals(own.get(skill) ?? [], skill === null ? team : autonomousIn(skill, team), period),
  }));
}

export const autonomousIn = (skill, team) => team.filter((each) => levelOf(each, skill) >= AUTONOMOUS);
