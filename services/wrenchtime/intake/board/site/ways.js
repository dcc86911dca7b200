// How a task is done: what its crew must hold, and what it comes after.

import { dotted, listed, percent } from "./words.js";

/** Each has a `skill`, a `level` and a `count`. */
export function needsOf({ needs, skill, level, crew }) {
  if (needs?.length) return needs;
  return skill ? [{ skill, level, count: crew }] : [];
}

/** Those that it needs, in any of its modes. */
export function skillsOf(task) {
  const ways = [task, ...(task.modes ?? [])];
  return [...new Set(ways.flatMap(needsOf).map(({ skill }) => skill))];
}

export function needsInWords(task) {
  if (!task.needs?.length) return task.skill && `${task.skill}, level ${task.level}`;
  const words = task.needs.map(({ skill, level, count }) => `${count} with ${skill} at level ${level}`);
  return listed(words) + (task.one_skill_each && words.length > 1 ? ", each for that alone" : "");
}

export function equipmentInWords({ equipment }) {
  const held = Object.entries(equipment).filter(([, units]) => units > 0);
  return listed(held.map(([kind, units]) => (units > 1 ? `${units} × ${kind}` : kind)));
}

/** The center counts modes from 0, and so do its sentences. */
export function modeInWords({ modes, mode, mode_name: name }) {
  if (!modes?.length || mode === null) return null;
  return dotted(name ?? `Mode ${mode}`, modes.length > 1 && `one of ${modes.length} ways`);
}

export function afterInWords({ after }, titles) {
  const titled = (id) => titles.get(id) || id;
  const link = (each) => (each.task === undefined ? titled(each) : `${percent(each.done)} of ${titled(each.task)}`);
  return after.map(link).join(", ");
}
