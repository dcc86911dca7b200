// One task: when it will be done, why it is where it is, and its history.

import type { Task, TaskDetail } from "../center/types";
import { useAnswer } from "../center/use-answer";
import { useOffice } from "../office/context";
import { minuteOf } from "../site/clock";
import { estimated } from "../site/estimates";
import type { Booking, Picture } from "../site/picture";
import { pinTrouble } from "../site/pins";
import { plainly } from "../site/sentences";
import {
  afterInWords,
  amountsInWords,
  assetOf,
  dueOf,
  holdInWords,
  modeInWords,
  needsInWords,
  STATUS,
  titleOf,
} from "../site/tasks";
import { capital, dotted, duration, percent, workingTime } from "../texts/formats";
import { t } from "../texts/translate";
import { NotesAndLinks } from "../ui/links";
import { Badge, type Fact, Facts, KindBadge, Noted, RiskBadge, StatusBadge } from "../ui/marks";
import { Entry, Listing, Panel } from "../ui/panel";
import { Photos } from "../ui/photos";
import { Refused } from "../ui/refusals";
import { TaskActions } from "./task-actions";

const REASONS: Record<string, string> = {
  unplanned: t("Why it is not planned"),
  technician: t("Why this crew"),
  waits_for: t("Waits for"),
  next_best: t("Next best"),
  stop: t("Shared stop"),
  call_out: t("Call-out"),
  handover: t("Handover"),
};

interface Props {
  id: string;
  /** Where a plan that is not approved would put it, if that is elsewhere. */
  previewed?: Booking;
  onSelect(task: string): void;
  onMove?(crew: string[]): void;
  onClose(): void;
}

export function TaskPanel({ id, previewed, onSelect, onMove, onClose }: Props) {
  const { picture, mayManage, now } = useOffice();
  const [open, booking] = [picture.tasks.get(id), picture.bookingOf.get(id)];
  const asOf = fingerprint(open, booking);
  const { answer, failure } = useAnswer("/sites/{site}/tasks/{task}", { task: id }, asOf);
  const detail = answer as TaskDetail | undefined;
  const task = open ?? detail;
  const trouble = task && pinTrouble(task, picture, now);
  const operations = [...picture.tasks.values()].filter(
    (each) => task?.work_order && each.work_order === task.work_order && each.id !== id,
  );
  return (
    <Panel label={t("Task")} title={task ? titleOf(task) : picture.titled(id)} onClose={onClose}>
      {task && <p class="subtitle">{dotted(task.title && task.id, assetOf(task))}</p>}
      {previewed && <Previewed booking={previewed} />}
      {task && (
        <>
          <p class="badges">
            <KindBadge task={task} />
            <StatusBadge task={task} />
            <RiskBadge booking={booking} />
            <PinBadge task={task} />
          </p>
          {trouble && <p class="refusal">{trouble}</p>}
          {mayManage && <TaskActions task={task} booking={booking} onMove={onMove} />}
          <section>
            <Facts facts={particulars(task, booking, picture)} />
            <NotesAndLinks task={task} />
            <Photos task={id} />
          </section>
          <Listing title={t("Also in this work order")} items={operations}>
            {(each) => (
              <Entry
                key={each.id}
                shape="time"
                title={titleOf(each)}
                note={STATUS[each.status]}
                onClick={() => onSelect(each.id)}
              />
            )}
          </Listing>
        </>
      )}
      {!previewed?.task.imagined && <Refused refusal={failure} />}
      {detail && (
        <>
          <Promises detail={detail} booking={booking} />
          <Reasons detail={detail} />
          <History detail={detail} />
        </>
      )}
    </Panel>
  );
}

/** Asking makes the planner commit, which is an update in itself. So the panel asks only when the task has changed. */
function fingerprint(task?: Task, booking?: Booking) {
  const { status, revision, pin, duration, unplanned, due, hold, title, notes } = task ?? {};
  return JSON.stringify([
    status,
    revision,
    pin,
    duration,
    unplanned,
    due,
    hold,
    title,
    notes,
    booking?.crew,
    booking && Math.round(booking.finish / 5),
  ]);
}

function Previewed({ booking }: { booking: Booking }) {
  const { picture } = useOffice();
  return (
    <p class="previewed">
      <Noted note={!booking.task.imagined && t("The rest of this panel is the approved plan.")}>
        <b>{t("In the preview:")}</b>{" "}
        {dotted(picture.namesOf(booking.crew), picture.clock.span(booking.start, booking.finish))}{" "}
        <RiskBadge booking={booking} />
      </Noted>
    </p>
  );
}

function PinBadge({ task }: { task: Task }) {
  const broken = task.pin_missed;
  return (
    task.pin && (
      <Badge kind={broken ? "late" : "pin"} shape="pin">
        {broken ? t("Pin missed") : t("Pinned")}
      </Badge>
    )
  );
}

function particulars(task: Task, booking: Booking | undefined, picture: Picture): Fact[] {
  const { clock, origin } = picture;
  const at = (time: unknown) => typeof time === "string" && clock.moment(minuteOf(time));
  const due = dueOf(task);
  const { travel = {}, wait = 0, held_start = null, legs = [], call_outs = [] } = booking?.assignment ?? {};
  const journeys = Object.entries(travel).filter(([, minutes]) => minutes > 0);
  const project = picture.schedule.projects.find(({ id }) => id === task.project);
  return [
    [
      t("On hold"),
      task.hold &&
        dotted(holdInWords(task.hold), task.hold_until && t("until {time}", { time: at(task.hold_until) || "" })),
    ],
    [t("Crew"), picture.namesOf(booking?.crew ?? task.technicians)],
    [t("Called in"), picture.namesOf(call_outs)],
    [
      t("Taken over by"),
      legs
        .slice(1)
        .map((leg) => `${picture.namesOf(leg.technicians)}, ${at(leg.planned_start)}`)
        .join("; "),
    ],
    [t("Trainee"), picture.namesOf(booking?.trainees ?? task.trainees)],
    [t("Likely"), booking && clock.span(booking.start, booking.finish)],
    [
      t("Closed"),
      dotted(at(task.closed_at), task.closed_at && task.late_by && t("{time} late", { time: duration(task.late_by) })),
    ],
    [t("Work done"), task.work_done],
    [t("Due"), due !== null && clock.moment(due)],
    [t("Takes"), estimated(task.duration)],
    [t("Mode"), modeInWords(task)],
    [
      t("Needs"),
      dotted(
        needsInWords(task),
        task.crew > 1 && t("a crew of {count}", { count: task.crew }),
        amountsInWords(task.equipment),
      ),
    ],
    [t("Parts"), amountsInWords(task.parts)],
    [t("After"), afterInWords(task, picture.titled)],
    [t("Where"), task.location],
    [t("Travel"), journeys.map(([id, minutes]) => `${picture.nameOf(id)}, ${workingTime(minutes)}`).join("; ")],
    [t("Access"), wait > 0 && t("after a wait of about {time}", { time: duration(wait) })],
    [t("Held back until"), held_start !== null && clock.moment(origin + held_start)],
    [t("Work order"), task.work_order],
    [
      t("Project"),
      dotted(task.project, project && t("likely done {time}", { time: at(project.planned_finish) || "" })),
    ],
  ];
}

function Promises({ detail: { promise }, booking }: { detail: TaskDetail; booking?: Booking }) {
  const { clock } = useOffice().picture;
  if (!promise?.p50 || !promise.p90 || !booking) return null;
  const odds = (value: string, words: string) => (
    <li>
      <b>{value}</b>
      <small>{words}</small>
    </li>
  );
  return (
    <section>
      <h3>{t("When it will be done")}</h3>
      <ul class="promises">
        {odds(clock.moment(minuteOf(promise.p50)), t("even odds"))}
        {odds(clock.moment(minuteOf(promise.p90)), t("9 times in 10"))}
        {booking.due === null
          ? odds(clock.moment(booking.latest), t("at worst"))
          : odds(percent(booking.chance), t("on time"))}
      </ul>
    </section>
  );
}

function Reasons({ detail: { reasons } }: { detail: TaskDetail }) {
  const { picture } = useOffice();
  const known = Object.entries(REASONS).filter(([name]) => reasons[name]);
  return known.length ? (
    <section class="reasons">
      {known.map(([name, label]) => (
        <div key={name}>
          <h3>{label}</h3>
          <p>{plainly(String(reasons[name]), picture)}</p>
        </div>
      ))}
    </section>
  ) : null;
}

function History({ detail: { history } }: { detail: TaskDetail }) {
  const { picture } = useOffice();
  return (
    <section>
      <h3>{t("History")}</h3>
      <ol class="history">
        {history.toReversed().map(({ time, text, by }) => (
          <li>
            <time>{picture.clock.moment(minuteOf(time))}</time>
            <span>
              <Noted note={by && !by.startsWith("the policy") && capital(picture.nameOf(by))}>
                {plainly(text, picture)}
              </Noted>
            </span>
          </li>
        ))}
      </ol>
    </section>
  );
}
