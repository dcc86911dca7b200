// What a manager can do with a task: move, pin, hold, release, close and reopen it. Each can be undone.

import { report, reportAll } from "../center/events";
import { send } from "../center/requests";
import type { Task } from "../center/types";
import { fieldsOf, type Optional, useDraft } from "../forms/binding";
import { EstimateFields } from "../forms/durations";
import { Check, Choice, NotesField, TextField } from "../forms/fields";
import { FormDialog } from "../forms/form";
import { MomentField } from "../forms/times";
import { useOffice } from "../office/context";
import type { Booking } from "../site/picture";
import { HOLDS, isClosed, titleOf } from "../site/tasks";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { openDialog } from "../ui/dialogs";
import { announce, toast } from "../ui/toasts";
import { DiagnosisForm, EditTaskForm } from "./task-forms";

const PIN = "/sites/{site}/tasks/{task}/pin";

export const restorePin = (task: string, pin?: Task["pin"]) =>
  pin ? send("put", PIN, { task }, { body: pin }) : send("delete", PIN, { task });

export function TaskActions({
  task,
  booking,
  onMove,
}: {
  task: Task;
  booking?: Booking;
  onMove?(crew: string[]): void;
}) {
  if (isClosed(task))
    return (
      <div class="actions">
        <Button shape="undo" onClick={() => openDialog(<ReopenForm task={task} />)}>
          {t("Reopen")}
        </Button>
      </div>
    );
  const { id, pin, hold, hold_until } = task;
  const named = { task: titleOf(task) };
  const movable = task.status !== "started" && task.status !== "held" && (booking?.crew.length ?? task.crew) > 0;
  const pinToCrew = () =>
    announce(send("put", PIN, { task: id }), t("{task} is pinned to its crew", named), () => restorePin(id));
  const unpin = () => announce(restorePin(id), t("{task} is back with the planner", named), () => restorePin(id, pin));
  const holdAgain = () => report("task.held", { task: id, reason: hold, until: hold_until ?? undefined });
  const release = () => announce(report("task.released", { task: id }), t("{task} is released", named), holdAgain);
  return (
    <div class="actions">
      <Button onClick={() => openDialog(<EditTaskForm task={task} />)}>{t("Edit")}</Button>
      {movable && onMove && (
        <Button onClick={() => onMove(booking?.crew ?? pin?.technicians ?? [])}>{t("Move")}</Button>
      )}
      {movable && booking && !pin && (
        <Button shape="pin" onClick={pinToCrew}>
          {t("Pin")}
        </Button>
      )}
      {pin && (
        <Button shape="pin" onClick={unpin}>
          {t("Unpin")}
        </Button>
      )}
      {hold ? (
        <Button onClick={release}>{t("Release")}</Button>
      ) : (
        <Button onClick={() => openDialog(<HoldForm task={task} />)}>{t("Hold")}</Button>
      )}
      <Button onClick={() => openDialog(<DiagnosisForm task={task} />)}>{t("Diagnosis")}</Button>
      <Button onClick={() => openDialog(<CloseForm task={task} />)}>{t("Close out")}</Button>
    </div>
  );
}

/** The task, or if the user says so, all open operations of its work order. */
function useOperations(task: Task) {
  const whole = useDraft<boolean | undefined>(false);
  const all = [...useOffice().picture.tasks.values()].filter(
    ({ work_order }) => work_order && work_order === task.work_order,
  );
  return {
    each: (data: object = {}) => (whole.value ? all : [task]).map(({ id }) => ({ task: id, ...data })),
    name: whole.value ? (task.work_order ?? "") : titleOf(task),
    choice: all.length > 1 && (
      <Check label={t("All {count} open operations of its work order", { count: all.length })} bind={whole} />
    ),
  };
}

export function HoldReason({ bind }: { bind: Optional<string> }) {
  const usual = bind.value != null && Object.hasOwn(HOLDS, bind.value);
  return (
    <>
      <Choice
        label={t("Reason")}
        bind={{ value: usual ? bind.value : undefined, set: bind.set }}
        choices={Object.entries(HOLDS)}
        otherwise={t("Something else")}
      />
      {!usual && <TextField label={t("What it waits for")} bind={bind} required />}
    </>
  );
}

function HoldForm({ task }: { task: Task }) {
  const hold = useDraft<{ reason?: string; until?: string }>({ reason: "parts" });
  const operations = useOperations(task);
  async function submit() {
    await reportAll("task.held", operations.each(hold.value));
    toast(t("{task} is on hold", { task: operations.name }), {
      undo: () => reportAll("task.released", operations.each()),
    });
  }
  return (
    <FormDialog title={t("Hold “{task}”", { task: titleOf(task) })} action={t("Hold")} submit={submit}>
      <HoldReason bind={fieldsOf(hold)("reason")} />
      <MomentField
        end
        label={t("Until")}
        hint={t("With no date, it waits until you release it.")}
        bind={fieldsOf(hold)("until")}
      />
      {operations.choice}
    </FormDialog>
  );
}

function CloseForm({ task }: { task: Task }) {
  const outcome = useDraft<"task.completed" | "task.cancelled" | undefined>("task.completed");
  const remark = useDraft<string | undefined>(undefined);
  const operations = useOperations(task);
  const done = outcome.value === "task.completed";
  async function submit() {
    await reportAll(
      done ? "task.completed" : "task.cancelled",
      operations.each({ [done ? "notes" : "reason"]: remark.value }),
    );
    toast(t("{task} is closed", { task: operations.name }), {
      undo: () => reportAll("task.reopened", operations.each()),
    });
  }
  return (
    <FormDialog title={t("Close out “{task}”", { task: titleOf(task) })} action={t("Close out")} submit={submit}>
      <Choice
        label={t("Outcome")}
        bind={outcome}
        choices={[
          ["task.completed", t("It is done")],
          ["task.cancelled", t("It is cancelled")],
        ]}
      />
      <NotesField label={done ? t("What was done") : t("Reason")} bind={remark} />
      {operations.choice}
    </FormDialog>
  );
}

function ReopenForm({ task }: { task: Task }) {
  const remaining = useDraft<number | string | (number | string)[] | undefined>(undefined);
  async function submit() {
    await report("task.reopened", { task: task.id, remaining: remaining.value });
    toast(t("{task} is open again", { task: titleOf(task) }));
  }
  return (
    <FormDialog title={t("Reopen “{task}”", { task: titleOf(task) })} action={t("Reopen")} submit={submit}>
      <p>{t("Its history stays. If it was closed by mistake, leave the times empty.")}</p>
      <EstimateFields legend={t("Work that is left")} bind={remaining} />
    </FormDialog>
  );
}
