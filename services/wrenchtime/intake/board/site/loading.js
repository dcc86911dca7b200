// Asks the center for all that makes up a picture of a site.

import { get, now, route } from "../center/requests.js";
import { DAY, minuteOf } from "./clock.js";
import { Picture } from "./picture.js";

const UNFINISHED = ["open", "planned", "sent", "started", "paused"].map((status) => `status=${status}`).join("&");
const LEAST_DAYS = 14;
const MOST_DAYS = 92;
const HISTORY_LINES = 30;
const WORTH_A_SKETCH = 300;

/** A large site's tasks take longest by far. `onSketch`, if given, gets a picture of its plan alone meanwhile. */
export async function loadPicture(site, onSketch = null) {
  const path = route`sites/${site}`;
  const hoursFor = (days) => get(`${path}/hours?days=${days}`);
  const plan = Promise.all([get(`${path}/schedule`), hoursFor(LEAST_DAYS)]);
  if (onSketch) {
    const [schedule, hours] = await plan;
    if (schedule.assignments.length > WORTH_A_SKETCH) onSketch(Picture.sketch(schedule, hours));
  }
  const [[schedule, usualHours], tasks, { history }] = await Promise.all([
    plan,
    unfinishedTasks(path),
    get(`${path}/history?limit=${HISTORY_LINES}`),
  ]);
  const days = Math.ceil((minuteOf(schedule.origin) + schedule.scores.makespan[3] - now()) / DAY) + 1;
  const [hours, proposal] = await Promise.all([
    days > LEAST_DAYS ? hoursFor(Math.min(days, MOST_DAYS)) : usualHours,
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
