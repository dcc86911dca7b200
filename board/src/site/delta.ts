import type { Answer } from "../center/requests";
import { asTask, type Schedule, type Task } from "../center/types";

export type Delta = Answer<"get", "/sites/{site}/changes">;

/** The unfinished tasks and their schedule, as of a cursor. */
export interface Plan {
  cursor: string;
  schedule: Schedule;
  tasks: Map<string, Task>;
}

export function withDelta(before: Plan | undefined, delta: Delta): Plan {
  const kept = delta.whole ? undefined : before;
  const tasks = new Map(kept?.tasks);
  for (const task of delta.tasks) tasks.set(task.id, asTask(task));
  for (const id of delta.gone) tasks.delete(id);

  const replaced = new Set([...delta.gone, ...delta.unassigned, ...delta.schedule.assignments.map(({ task }) => task)]);
  const unchanged = kept?.schedule.assignments.filter(({ task }) => !replaced.has(task)) ?? [];
  const assignments = [...unchanged, ...delta.schedule.assignments];
  return { cursor: delta.cursor, tasks, schedule: { ...delta.schedule, assignments } };
}
