// Asks the center for all that makes up a picture of a site.

import { get, now, route } from "../center/requests.js";
import { DAY, minuteOf } from "./clock.js";
import { Picture } from "./picture.js";

const UNFINISHED = ["open", "planned", "sent", "started", "paused"].map((status) => `status=${status}`).join("&");
const LEAST_DAYS = 14;
const MOST_DAYS = 92;
const HISTORY_LINES = 30;
const WORTH_A_SKETCH = 300;

const hoursOf = (site, days) => get(route`sites/${site}/hours?days=${days}`);

/** The schedule and the technicians' hours, which are enough to draw a timeline. */
export const loadPlan = (site) => Promise.all([get(route`sites/${site}/schedule`), hoursOf(site, LEAST_DAYS)]);

/** A large site's tasks take longest by far, so its plan is worth showing meanwhile. Null for a small site. */
export function sketchOf([schedule, hours]) {
  return schedule.assignments.length > WORTH_A_SKETCH ? Picture.sketch(schedule, hours) : null;
}

export async function loadPicture(site, plan = loadPlan(site)) {
  const path = route`sites/${site}`;
  const [[schedule, usualHours], tasks, { history }] = await Promise.all([
    plan,
    unfinishedTasks(path),
    get(`${path}/history?limit=${HISTORY_LINES}`),
  ]);
  const days = Math.ceil((minuteOf(schedule.origin) + schedule.scores.makespan[3] - now()) / DAY) + 1;
  const [hours, proposal] = await Promise.all([
    days > LEAST_DAYS ? hoursOf(site, Math.min(days, MOST_DAYS)) : usualHours,
    schedule.proposal && get(`${path}/proposal`).catch(unlessDecided),
  ]);
  return new Picture({ schedule, hours, tasks, proposal, history });
}

async function unfinishedTasks(path) {
  const tasks = [];
  let after = "";
  while (after !== null) {
    const page = await get(`${path}/tasks?${UNFINISHED}${after}`);
    tasks.push(...page.tasks);
    after = page.next === null ? null : route`&after=${page.next}`;
  }
  return tasks;
}

function unlessDecided(error) {
  if (error.status !== 404) throw error;
  return null;
}
