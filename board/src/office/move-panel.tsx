// Moving a task by hand: tries each choice as it is made, shows its effect, and pins the task once that is confirmed.

import { useEffect, useState } from "preact/hooks";
import { Refusal, refusalOf } from "../center/refusal";
import { post } from "../center/requests";
import type { Assignment, Shown } from "../center/types";
import { useDraft } from "../forms/binding";
import { Check, Choice, Field } from "../forms/fields";
import { Form } from "../forms/form";
import { minuteOf } from "../site/clock";
import { canDo } from "../site/picture";
import { titleOf } from "../site/tasks";
import { restorePin } from "../tasks/task-actions";
import { dotted } from "../texts/formats";
import { t } from "../texts/translate";
import { Empty, RiskBadge } from "../ui/marks";
import { Panel } from "../ui/panel";
import { Refused } from "../ui/refusals";
import { toast } from "../ui/toasts";
import { useOffice } from "./context";
import { ChangeList, whoIsTold } from "./option-cards";

/** Where the form starts from. With no `start`, a pinned one stands. */
export interface Move {
  crew: string[];
  start?: number;
}

interface Place {
  technicians: string[];
  start?: string;
}

type Effect = Shown<"Placed">;

interface Props {
  task: string;
  move: Move;
  onPreview(assignment?: Assignment): void;
  onDone(): void;
  onClose(): void;
}

export function MovePanel({ task: id, move, onPreview, onDone, onClose }: Props) {
  const { picture } = useOffice();
  const [task] = useState(() => picture.tasks.get(id));
  const [seats, setSeats] = useState(() =>
    Array.from({ length: move.crew.length || (task?.crew ?? 1) }, (_, seat): string | undefined => move.crew[seat]),
  );
  const [start, setStart] = useState(() => {
    const minute = move.start ?? (task?.pin?.start ? minuteOf(task.pin.start) : undefined);
    return minute === undefined ? "" : picture.clock.local(minute);
  });
  const [operations] = useState(() =>
    [...picture.tasks.values()].filter(
      (each) => task?.work_order && each.work_order === task.work_order && each.status !== "started",
    ),
  );
  const whole = useDraft<boolean | undefined>(false);
  const [effect, setEffect] = useState<Effect | Refusal>();

  const place: Place = {
    technicians: [...new Set(seats.filter((each) => each !== undefined))],
    start: start || undefined,
  };
  const chosen = place.technicians.length > 0 || start !== "";
  const ask = (dry_run: boolean) =>
    post("/sites/{site}/tasks/{task}/move", { task: (whole.value && task?.work_order) || id, dry_run }, place);

  useEffect(() => {
    let current = true;
    setEffect(undefined);
    if (chosen)
      ask(true)
        .catch(refusalOf)
        .then((answer) => current && setEffect(answer));
    return () => {
      current = false;
    };
  }, [seats, start, whole.value]);
  useEffect(() => {
    onPreview(effect instanceof Refusal ? undefined : effect?.assignment);
    return () => onPreview(undefined);
  }, [effect]);

  async function undo() {
    for (const each of whole.value ? operations : [task]) await restorePin(each?.id ?? id, each?.pin);
  }
  async function confirm() {
    try {
      await ask(false);
    } catch (error) {
      return setEffect(refusalOf(error));
    }
    toast(t("{task} is moved and pinned", { task: picture.titled(id) }), { undo });
    onDone();
  }
  const team = [...picture.technicians.values()].map(
    (each) =>
      [each.id, !task || canDo(each, task) ? each.name : t("{name} (lacks the skill)", { name: each.name })] as const,
  );
  return (
    <Panel label={t("Move")} title={t("Move “{task}”", { task: picture.titled(id) })} onClose={onClose}>
      <Form action={t("Move and pin")} submit={confirm} cancel={onClose}>
        {seats.map((value, seat) => (
          <Choice
            label={seats.length > 1 ? t("Technician {number}", { number: seat + 1 }) : t("Technician")}
            bind={{ value, set: (other) => setSeats(seats.with(seat, other)) }}
            otherwise={t("Whoever suits best")}
            choices={team}
          />
        ))}
        <Field label={t("Start time")} hint={t("Leave it empty to let the planner pick the time.")}>
          <input type="datetime-local" value={start} onChange={(event) => setStart(event.currentTarget.value)} />
        </Field>
        {operations.length > 1 && (
          <Check
            label={t("All {count} open operations of its work order", { count: operations.length })}
            bind={whole}
          />
        )}
        <div class="effect" role="status">
          {effect instanceof Refusal && <Clash refusal={effect} task={id} place={place} />}
          {effect && !(effect instanceof Refusal) && <InWords effect={effect} />}
          {!effect && (
            <Empty>{chosen ? t("Working out the effect…") : t("Choose a technician, a start or both.")}</Empty>
          )}
        </div>
      </Form>
    </Panel>
  );
}

/** A start is refused if work that cannot move might still be running then, which its likely bar does not show. */
function Clash({ refusal, task, place: { start, technicians } }: { refusal: Refusal; task: string; place: Place }) {
  const { bookings, clock } = useOffice().picture;
  const inTheWay = bookings.filter((each) => {
    const fixed = each.task.id !== task && (each.status === "started" || each.task.pin?.start);
    return (
      fixed &&
      start &&
      clock.local(each.start) <= start &&
      start < clock.local(each.latest) &&
      each.crew.some((id) => technicians.includes(id))
    );
  });
  return (
    <>
      <Refused refusal={refusal} />
      {inTheWay.map((each) => (
        <p key={each.task.id}>
          {t("“{task}” could run until {time}.", { task: titleOf(each.task), time: clock.moment(each.latest) })}
        </p>
      ))}
    </>
  );
}

function InWords({ effect: { assignment, changes, disturbed, scores } }: { effect: Effect }) {
  const { picture } = useOffice();
  const [booking] = picture.bookingsOf([assignment]);
  const [before, after] = [picture.schedule.scores.late_tasks, scores.late_tasks];
  return (
    <>
      <h3>{t("If you confirm")}</h3>
      {booking && (
        <p>
          <b>{dotted(picture.namesOf(booking.crew), picture.clock.span(booking.start, booking.finish))}</b>{" "}
          <RiskBadge booking={booking} />
        </p>
      )}
      <ChangeList changes={changes} picture={picture} />
      <p class="subtitle">
        {before === after
          ? t("Late tasks stay at {before}.", { before })
          : t("Late tasks go from {before} to {after}.", { before, after })}{" "}
        {whoIsTold(disturbed, picture)}
      </p>
    </>
  );
}
