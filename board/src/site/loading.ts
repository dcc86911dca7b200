// Asks the center for all that makes up a picture of a site. After the first time, it asks only for what has changed.

import { Refusal } from "../center/refusal";
import { get } from "../center/requests";
import { now } from "../center/time";
import type { HistoryLine, Schedule, Shown } from "../center/types";
import { same } from "../forms/changes";
import { DAY, minuteOf } from "./clock";
import { type Delta, withDelta } from "./delta";
import type { Answers } from "./picture";

const DAYS = { least: 14, most: 92 };
const HISTORY_LINES = { kept: 30, usuallyNew: 3 };

const hoursFor = (days: number) => get("/sites/{site}/hours", { days });

export async function loadAnswers(before?: Answers): Promise<Answers> {
  const [delta, earlierHours, history] = await Promise.all([
    get("/sites/{site}/changes", { since: before?.cursor }),
    before?.hours ?? hoursFor(DAYS.least),
    loadHistory(before?.history),
  ]);
  const plan = withDelta(before, delta);
  const { schedule } = plan;
  // The hours also hold the work that is finished.
  const outdated = before && (delta.hours_changed || delta.gone.length > 0 || isReopened(delta, before));
  const days = daysOf(schedule);
  const proposalStands =
    before?.proposal?.id === schedule.proposal &&
    before.proposal.evaluated &&
    before.schedule.version === schedule.version;
  const [hours, proposal] = await Promise.all([
    outdated || !reaches(earlierHours, days) ? hoursFor(days) : earlierHours,
    proposalStands
      ? before.proposal
      : schedule.proposal
        ? get("/sites/{site}/proposal", {}).catch(unlessDecided)
        : null,
  ]);
  return { ...plan, hours, proposal, history };
}

function isReopened({ tasks }: Delta, { hours }: Answers) {
  return hours.technicians.some(({ worked }) => worked.some(({ task }) => tasks.some(({ id }) => id === task)));
}

function daysOf({ origin, scores }: Schedule) {
  const days = Math.ceil((minuteOf(origin) + scores.makespan[3] - now()) / DAY) + 1;
  return Math.min(Math.max(days, DAYS.least), DAYS.most);
}

/** Whether they begin yesterday, and go on for so many days. */
function reaches({ origin, midnights }: Shown<"TeamHours">, days: number) {
  const [, , tomorrow = 0] = midnights;
  return now() < minuteOf(origin) + tomorrow && midnights.length >= days + 2;
}

async function loadHistory(known: HistoryLine[] = []) {
  const newest = async (limit: number) => (await get("/sites/{site}/history", { limit })).history;
  const few = known.length ? await newest(HISTORY_LINES.usuallyNew) : [];
  const added = few.findIndex((line) => same(line, known[0]));
  return added < 0 ? newest(HISTORY_LINES.kept) : [...few.slice(0, added), ...known].slice(0, HISTORY_LINES.kept);
}

function unlessDecided(error: unknown) {
  if (error instanceof Refusal && error.status === 404) return null;
  throw error;
}
