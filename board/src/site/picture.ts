// The site at one moment, put together from the center's answers. Every view draws from it.

import { now } from "../center/time";
import type {
  Assignment,
  BriefTask,
  HistoryLine,
  Proposal,
  Schedule,
  Shown,
  Status,
  Task,
  TimeOff,
} from "../center/types";
import { listed } from "../texts/formats";
import { Clock, minuteOf } from "./clock";
import type { Plan } from "./delta";
import type { Names } from "./sentences";
import type { Span } from "./spans";
import { dueOf, isEmergency, skillsOf } from "./tasks";
import { spanOf } from "./time-off";

/** Below this chance of being on time, a task that is not yet late is at risk. */
export const SAFE_CHANCE = 0.9;

export interface Answers extends Plan {
  hours: Shown<"TeamHours">;
  proposal: Proposal | null;
  history: HistoryLine[];
}

export interface Technician {
  id: string;
  name: string;
  levels: Record<string, number>;
  onSite: Span[];
  working: Span[];
  onCall: Span[];
  away: Span[];
  timeOff: { kind: TimeOff["kind"]; span: Span }[];
}

/** A task with its crew and times. */
export interface Booking {
  task: BriefTask;
  assignment?: Assignment;
  status: Status;
  crew: string[];
  trainees: string[];
  start: number;
  finish: number;
  earliest: number;
  latest: number;
  due: number | null;
  chance: number;
  lateBy: number;
  risk: "late" | "at-risk" | null;
  /** In a preview: how it differs from the approved plan, or that this is the place that it leaves. */
  change?: string;
  isNew?: boolean;
  left?: boolean;
  asTrainee?: boolean;
  /** Of work that is handed over: which part this is, counted from 0. */
  leg?: number;
}

export class Picture implements Names {
  readonly schedule: Schedule;
  readonly proposal: Proposal | null;
  readonly history: HistoryLine[];
  readonly tasks: Map<string, Task>;
  readonly origin: number;
  readonly clock: Clock;
  readonly today: string;
  readonly midnights: number[];
  readonly technicians: Map<string, Technician>;
  readonly people: Map<string, string>;
  readonly bookings: Booking[];
  readonly bookingOf: Map<string, Booking>;
  readonly finished: Booking[];
  readonly titles: Map<string, string | null | undefined>;
  #skills?: string[];

  /** `imagined` is a task that only a what-if has. */
  constructor(
    readonly answers: Answers,
    private readonly imagined?: BriefTask,
  ) {
    const { schedule, hours, tasks, proposal, history } = answers;
    [this.schedule, this.proposal, this.history, this.tasks] = [schedule, proposal, history, tasks];
    this.origin = minuteOf(schedule.origin);
    this.clock = Clock.of(hours.timezone);
    this.today = asTheCenterWrites(this.clock.local(now()));
    this.midnights = hours.midnights.map((minute) => this.origin + minute);
    this.technicians = new Map(hours.technicians.map((each) => [each.id, this.#technician(each)]));
    this.people = new Map([...this.technicians.values()].map(({ id, name }) => [id, name]));
    this.bookings = this.bookingsOf(schedule.assignments);
    this.bookingOf = new Map(this.bookings.map((booking) => [booking.task.id, booking]));
    this.finished = hours.technicians.flatMap(({ id, worked }) => worked.map((each) => this.#finished(id, each)));
    const known = [...this.finished.map((each) => each.task), ...tasks.values(), ...(imagined ? [imagined] : [])];
    this.titles = new Map(known.map((task) => [task.id, task.title]));
  }

  bookingsOf(assignments: Assignment[]): Booking[] {
    return assignments.flatMap((assignment) => {
      const task = assignment.task === this.imagined?.id ? this.imagined : this.tasks.get(assignment.task);
      return task ? [this.#booking(task, assignment)] : [];
    });
  }

  /** The names of those that a breakdown has stopped. */
  get assetsDown() {
    const stops = [...this.tasks.values()].filter((task) => isEmergency(task) && task.stops_asset);
    return [...new Set(stops.flatMap((task) => task.asset_name || (task.asset ?? [])))];
  }

  get skills() {
    const held = () => [...this.technicians.values()].flatMap((each) => Object.keys(each.levels));
    this.#skills ??= [...new Set([...held(), ...[...this.tasks.values()].flatMap(skillsOf)])].sort();
    return this.#skills;
  }

  readonly nameOf = (technician: string) => this.people.get(technician) ?? technician;
  readonly namesOf = (crew: string[]) => listed(crew.map(this.nameOf));
  readonly titled = (task: string) => this.titles.get(task) || task;

  #booking(task: BriefTask, assignment: Assignment): Booking {
    const chance = assignment.on_time_chance ?? assignment.on_time;
    const start = this.origin + assignment.likely_start;
    return {
      task,
      assignment,
      status: task.status ?? "open",
      crew: assignment.technicians,
      trainees: assignment.trainees,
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

  #finished(technician: string, { task: id, span, title, asset, kind }: Shown<"Worked">): Booking {
    const [start, finish] = this.#placed(span);
    const task = { id, title, asset, kind: kind as Task["kind"] };
    const times = { start, finish, earliest: start, latest: finish, due: null };
    return { task, status: "done", crew: [technician], trainees: [], risk: null, chance: 1, lateBy: 0, ...times };
  }

  #technician({ id, name, levels, on_site, working, on_call, away }: Shown<"TechnicianHours">): Technician {
    const placed = (spans: Span[]) => spans.map((span) => this.#placed(span));
    const granted = this.schedule.time_off.filter((each) => each.technician === id && each.granted);
    const timeOff = granted.map((each) => ({ kind: each.kind, span: spanOf(each) }));
    return {
      id,
      name: name || id,
      levels,
      onSite: placed(on_site),
      working: placed(working),
      onCall: placed(on_call),
      away: placed(away),
      timeOff,
    };
  }

  #placed([start, end]: Span): Span {
    return [this.origin + start, this.origin + end];
  }
}

function asTheCenterWrites(local: string) {
  const [weekday, day, month] = new Date(local.slice(0, 10)).toUTCString().split(/,? /);
  return `${weekday} ${Number(day)} ${month}`;
}

/** Whether they could be on its crew. With `needs` or modes that depends on the others, so the center judges it. */
export function canDo({ levels }: Technician, { skill, level = 0, needs = [], modes = [] }: BriefTask) {
  if (!skill || needs.length || modes.length > 1) return true;
  return ((Object.hasOwn(levels, skill) && levels[skill]) || 0) >= level;
}
