// What a technician's taps will have done to their jobs, once the planner has applied them.

import type { CloudEvent } from "../center/events";
import type { Status, Task } from "../center/types";
import { minuteOf, rfc3339 } from "../site/clock";

/** `pending` while a tap on it awaits the planner's answer. */
export type Job = Task & { pending?: boolean };

const STATUS_AFTER: Partial<Record<CloudEvent["type"], Status>> = {
  "task.started": "started",
  "task.paused": "paused",
  "task.completed": "done",
  "task.held": "held",
  "task.reopened": "paused",
};

function afterTap(job: Job, { type, data, time = "" }: CloudEvent, pending: boolean): Job {
  // Nobody does two jobs at once.
  if (data.task !== job.id)
    return type === "task.started" && job.status === "started" ? { ...job, status: "paused" } : job;
  return {
    ...job,
    pending,
    status: STATUS_AFTER[type] ?? job.status,
    started_at: job.started_at ?? (type === "task.started" ? time : null),
    closed_at: type === "task.completed" ? time : job.closed_at,
    planned_finish: type === "task.extended" ? rfc3339(minuteOf(time) + Number(data.remaining)) : job.planned_finish,
  };
}

/** `counted` are taps that the planner has applied since the jobs were loaded. */
export function afterTaps(jobs: Job[], counted: CloudEvent[], pending: CloudEvent[]): Job[] {
  const after = (taps: CloudEvent[], arePending: boolean) => (job: Job) =>
    taps.reduce((each, tap) => afterTap(each, tap, arePending), job);
  return jobs.map(after(counted, false)).map(after(pending, true));
}
