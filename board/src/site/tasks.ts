// What follows from a task's fields, and those fields in words.

import { now } from "../center/time";
import type { BriefTask, Link, Status, Task } from "../center/types";
import { dotted, listed, percent } from "../texts/formats";
import { t } from "../texts/translate";
import { type Clock, minuteOf } from "./clock";
import { mean } from "./estimates";

export const STATUS: Record<Status, string> = {
  open: t("Not planned"),
  held: t("On hold"),
  planned: t("Planned"),
  sent: t("Order sent"),
  started: t("In progress"),
  paused: t("Paused"),
  done: t("Done"),
  cancelled: t("Cancelled"),
};

export const LEVELS = [t("None"), t("Trainee"), t("Autonomous"), t("Trainer")];

/** The usual reasons for a hold, by the word that the center keeps. */
export const HOLDS = {
  parts: t("Waiting for parts"),
  permit: t("Waiting for a permit"),
  production: t("Waiting for production"),
};
export const holdInWords = (reason: string) =>
  Object.hasOwn(HOLDS, reason) ? HOLDS[reason as keyof typeof HOLDS] : reason;

export const titleOf = (task: BriefTask) => task.title || task.id;
export const assetOf = (task: BriefTask) => task.asset_name || task.asset;
export const isClosed = ({ status }: BriefTask) => status === "done" || status === "cancelled";
export const isEmergency = (task: BriefTask) => task.kind === "corrective" && task.urgency !== "planned";
export const dueOf = (task: BriefTask) => (task.due ? mean([task.due].flat().map(minuteOf)) : null);
export const taskOfLink = (link: Link) => (typeof link === "string" ? link : link.task);

/** Those that it needs, in any of its modes. */
export function skillsOf(task: BriefTask) {
  const ways = [task, ...(task.modes ?? [])];
  return [
    ...new Set(ways.flatMap(({ needs, skill }) => (needs?.length ? needs.map((each) => each.skill) : (skill ?? [])))),
  ];
}

export function needsInWords({ needs, skill, level, one_skill_each }: Task) {
  if (!needs?.length) return skill && t("{skill}, level {level}", { skill, level });
  const words = listed(needs.map((need) => t("{count} with {skill} at level {level}", need)));
  return one_skill_each && needs.length > 1 ? t("{needs}, each for that alone", { needs: words }) : words;
}

/** Of equipment or parts. */
export function amountsInWords(amounts: Record<string, number> = {}) {
  const needed = Object.entries(amounts).filter(([, units]) => units > 0);
  return listed(needed.map(([kind, units]) => (units === 1 ? kind : `${units} × ${kind}`)));
}

/** The center counts modes from 0, and so do its sentences. */
export function modeInWords({ modes, mode, mode_name }: Task) {
  if (!modes.length || mode === null) return null;
  return dotted(
    mode_name ?? t("Mode {number}", { number: mode }),
    modes.length > 1 && t("one of {count} ways", { count: modes.length }),
  );
}

export function afterInWords({ after }: Task, titled: (id: string) => string) {
  const inWords = (link: Link) => {
    const task = titled(taskOfLink(link));
    if (typeof link === "string") return task;
    const part = (link.done ?? 1) < 1 ? t("{share} of {task}", { share: percent(link.done ?? 1), task }) : task;
    return link.same_crew ? t("{task}, by the same crew", { task: part }) : part;
  };
  return after.map(inWords).join("; ");
}

/** An id for a task that has no number from a CMMS, such as BD-0302-1430-K7Q. */
export function freshTaskId(prefix: string, clock: Clock) {
  const [, month, day, hour, minute] = clock.local(now()).split(/\D/);
  return `${prefix}-${month}${day}-${hour}${minute}-${Math.random().toString(36).slice(2, 5).toUpperCase()}`;
}
