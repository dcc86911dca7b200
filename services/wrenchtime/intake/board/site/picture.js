// The site at one moment, put together from the center's answers. Every view draws from it.

import { now } from "../center/requests.js";
import { Clock, minuteOf } from "./clock.js";
import { mean } from "./estimates.js";
import { spanOf } from "./time-off.js";
import { skillsOf } from "./ways.js";
import { listed } from "./words.js";

/** Below this chance of being on time, a task that is not yet late is at risk. */
export const SAFE_CHANCE = 0.9;

export class Picture {
  #answers;

  constructor(answers) {
    const { schedule, hours, tasks, proposal, history } = (this.#answers = answers);
    Object.assign(this, { schedule, proposal, history, site: schedule.site, origin: minuteOf(schedule.origin) });
    this.clock = new Clock(hours.timezone);
    this.today = this.clock.day(now());
    this.midnights = hours.midnights.map((minute) => this.origin + minute);
    this.timeOff = Map.groupBy(schedule.time_off, ({ technician }) => technician);
    this.technicians = new Map(hours.technicians.map((each) => [each.id, this.#technician(each)]));
    this.tasks = new Map(tasks.map((task) => [task.id, task]));
    this.bookings = this.bookingsOf(schedule.assignments);
    this.bookingOf = new Map(this.bookings.map((booking) => [booking.task.id, booking]));
    this.finished = hours.technicians.flatMap(({ id, worked }) => worked.map((each) => this.#finished(id, each)));
    const known = [...this.finished.map((each) => each.task), ...tasks];
    this.titles = new Map(known.map((task) => [task.id, task.title]));
  }

  /** Knows of each task only its id and its place in the plan. */
  static sketch(schedule, hours) {
    const tasks = schedule.assignments.map(({ task }) => ({ id: task }));
    return new Picture({ schedule, hours, tasks, proposal: null, history: [] });
  }

  /** The same picture, with a task that only a what-if has. */
  imagining(task) {
    return new Picture({ ...this.#answers, tasks: [...this.#answers.tasks, { ...task, imagined: true }] });
  }

  /** A booking is a task with its crew and times. */
  bookingsOf(assignments) {
    return assignments.flatMap((assignment) => {
      const task = this.tasks.get(assignment.task);
      return task ? [this.#booking(task, assignment)] : [];
    });
  }

  /** Open tasks with no place in the plan, and why. */
  get unplanned() {
    const waiting = this.schedule.proposal ? "waits for a plan to be approved" : "is being planned";
    const reasons = [
      ...this.schedule.unplanned.map(({ task, reason }) => ({ id: task, reason, stuck: true })),
      ...this.schedule.awaiting_approval.map((id) => ({ id, reason: waiting, stuck: false })),
    ];
    return reasons.filter(({ id }) => this.tasks.has(id)).map((each) => ({ ...each, task: this.tasks.get(each.id) }));
  }

  get assetsDown() {
    const stops = [...this.tasks.values()].filter((task) => task.kind === "corrective" && task.stops_asset);
    return [...new Set(stops.flatMap((task) => task.asset ?? []))];
  }

  get skills() {
    const held = [...this.technicians.values()].flatMap((each) => Object.keys(each.levels));
    return [...new Set([...held, ...[...this.tasks.values()].flatMap(skillsOf)])].sort();
  }

  nameOf(technician) {
    return this.technicians.get(technician)?.name ?? technician;
  }

  namesOf(crew) {
    return listed(crew.map((id) => this.nameOf(id)));
  }

  #booking(task, assignment) {
    const chance = assignment.on_time_chance ?? assignment.on_time;
    const start = this.origin + assignment.likely_start;
    return {
      task,
      status: assignment.status ?? task.status,
      crew: assignment.technicians,
      trainees: assignment.trainees,
      travel: assignment.travel,
      wait: assignment.wait,
      heldUntil: assignment.held_start === null ? null : this.origin + assignment.held_start,
      start,
      finish: this.origin + assignment.likely_finish,
      earliest: Math.min(start, this.origin + assignment.start[0]),
      latest: this.origin + assignment.finish[3],
      due: dueOf(task),
      chance,
      lateBy: assignment.late_by,
      risk: assignment.late_by > 0 ? "late" : chance < SAFE_CHANCE ? "at-risk" : null,
    };
  }

  #finished(technician, { task: id, span, ...fields }) {
    const [start, finish] = span.map((minute) => this.origin + minute);
    const times = { start, finish, earliest: start, latest: finish, due: null };
    return { task: { id, ...fields }, status: "done", crew: [technician], trainees: [], risk: null, ...times };
  }

  #technician({ id, name, levels, on_site, working, away }) {
    const placed = (spans) => spans.map(([start, end]) => [this.origin + start, this.origin + end]);
    const granted = (this.timeOff.get(id) ?? []).filter((each) => each.granted);
    const timeOff = granted.map((each) => ({ kind: each.kind, span: spanOf(each) }));
    const hours = { onSite: placed(on_site), working: placed(working), away: placed(away), timeOff };
    return { id, name: name || id, levels, ...hours };
  }
}

export const dueOf = (task) => (task.due ? mean([task.due].flat().map(minuteOf)) : null);

export const levelOf = (technician, skill) => (Object.hasOwn(technician.levels, skill) ? technician.levels[skill] : 0);

/** Whether they could be on its crew. With `needs` or modes that depends on the others, so the center judges it. */
export function canDo(technician, task) {
  const judgedHere = task.skill && !task.needs?.length && !(task.modes?.length > 1);
  return !judgedHere || levelOf(technician, task.skill) >= task.level;
}
