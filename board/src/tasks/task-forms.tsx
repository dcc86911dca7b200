// The forms with which a manager reports a breakdown or a diagnosis, and creates or edits a task.

import { useState } from "preact/hooks";
import { freshId, report } from "../center/events";
import { Refusal } from "../center/refusal";
import { get } from "../center/requests";
import type { Task } from "../center/types";
import { type Binding, fieldsOf, useDraft } from "../forms/binding";
import { changesTo } from "../forms/changes";
import { DurationField, EstimateFields } from "../forms/durations";
import { Check, NotesField, TextField } from "../forms/fields";
import { FormDialog, SideBySide } from "../forms/form";
import { MomentField } from "../forms/times";
import { useOffice } from "../office/context";
import { dueOf, freshTaskId, titleOf } from "../site/tasks";
import { t } from "../texts/translate";
import type { Parent } from "../ui/marks";
import { PhotoField, uploadPhoto } from "../ui/photos";
import { toast } from "../ui/toasts";
import { AssetField, KindField, RareFields, SkillField, type TaskFields, WorkFields } from "./task-fields";

/** A task's number: the one that is typed, or a spare one. */
function useNumber(prefix: string) {
  const { clock } = useOffice().picture;
  const [spare] = useState(() => freshTaskId(prefix, clock));
  const typed = useDraft<string | undefined>(undefined);
  const [checked, setChecked] = useState<string>();
  return {
    field: <TextField label={t("Task number")} bind={typed} placeholder={spare} />,
    /** An event with a number that is taken would change the task that has it. */
    async claim() {
      const task = typed.value ?? spare;
      if (
        task !== spare &&
        task !== checked &&
        (await get("/sites/{site}/search", { words: task, limit: 1 })).tasks[0]?.id === task
      ) {
        throw new Refusal(409, t("There is already a task with that number."));
      }
      setChecked(task);
      return task;
    },
  };
}

const cancel = (task: string) => () => report("task.cancelled", { task });

export function BreakdownForm() {
  const draft = useDraft<TaskFields>({ stops_asset: true });
  const photo = useDraft<string | undefined>(undefined);
  const [photoId] = useState(freshId);
  const [of, number] = [fieldsOf(draft), useNumber("BD")];
  async function submit() {
    const task = await number.claim();
    await report("breakdown.reported", { task, ...draft.value });
    if (photo.value) await uploadPhoto(task, photoId, photo.value);
    toast(t("The breakdown is reported"), { undo: cancel(task) });
  }
  return (
    <FormDialog title={t("Report a breakdown")} action={t("Report")} submit={submit}>
      <SideBySide>
        <AssetField bind={of("asset")} required />
        <SkillField bind={of("skill")} otherwise={t("The asset's usual")} />
      </SideBySide>
      <TextField label={t("What is wrong")} bind={of("title")} />
      <EstimateFields bind={of("duration")} />
      <NotesField label={t("Notes for the technician")} bind={of("notes")} />
      <SideBySide>
        {number.field}
        <Check label={t("The asset has stopped")} bind={of("stops_asset")} />
      </SideBySide>
      <PhotoField bind={photo} />
    </FormDialog>
  );
}

function AllFields({ bind, task, children }: Parent & { bind: Binding<TaskFields>; task?: Task }) {
  const { clock } = useOffice().picture;
  const of = fieldsOf(bind);
  const implied = task && !task.given.includes("due") ? dueOf(task) : null;
  return (
    <>
      <TextField label={t("Title")} bind={of("title")} required={!task} />
      <SideBySide>
        <AssetField bind={of("asset")} />
        <KindField bind={bind} />
        {children}
      </SideBySide>
      <SideBySide>
        <MomentField label={t("Not before")} bind={of("release")} />
        <MomentField
          end
          label={t("Due")}
          bind={of("due")}
          hint={
            implied === null
              ? t("A date alone means by the end of that day.")
              : t("With none, it is due {time}.", { time: clock.moment(implied) })
          }
        />
      </SideBySide>
      <WorkFields bind={bind} required />
      <RareFields bind={bind} self={task?.id}>
        {!bind.value.due && (
          <DurationField
            work
            label={t("Due within, in office hours")}
            hint={t("Counted from its report, in place of a due date.")}
            bind={of("due_working")}
          />
        )}
      </RareFields>
    </>
  );
}

export function NewTaskForm() {
  const draft = useDraft<TaskFields>({});
  const number = useNumber("WO");
  async function submit() {
    const task = await number.claim();
    await report("task.requested", { task, ...draft.value });
    toast(t("{task} is created", { task: draft.value.title ?? task }), { undo: cancel(task) });
  }
  return (
    <FormDialog title={t("New task")} action={t("Create")} submit={submit} wide>
      <AllFields bind={draft}>{number.field}</AllFields>
    </FormDialog>
  );
}

/** The fields that cannot be null. Emptied, or undone, they go back to these. */
const USUAL: TaskFields = {
  kind: "preventive",
  urgency: "emergency",
  level: 2,
  crew: 1,
  split: "any",
  stops_asset: true,
  needs_access: true,
  interruptible: false,
  one_skill_each: false,
  confirm: false,
  needs: [],
  modes: [],
  after: [],
  equipment: {},
  parts: {},
};

/** Only the fields that the user changes are sent, so a colleague's change to another field stands. */
function useEdit(task: Task, type: "task.updated" | "diagnosis.completed", success: string) {
  const [opened] = useState<TaskFields>(() =>
    Object.fromEntries(Object.entries(task).filter(([name]) => name === "duration" || task.given.includes(name))),
  );
  const draft = useDraft(opened);
  const change = (from: TaskFields, to: TaskFields) =>
    report(type, { task: task.id, ...changesTo({ ...USUAL, ...from }, { ...USUAL, ...to }) });
  async function submit() {
    if (!Object.keys(changesTo(opened, draft.value)).length) return;
    await change(opened, draft.value);
    toast(success, { undo: () => change(draft.value, opened) });
  }
  return { draft, submit };
}

export function EditTaskForm({ task }: { task: Task }) {
  const named = { task: titleOf(task) };
  const { draft, submit } = useEdit(task, "task.updated", t("{task} is saved", named));
  return (
    <FormDialog title={t("Edit “{task}”", named)} action={t("Save")} submit={submit} wide>
      <AllFields bind={draft} task={task} />
    </FormDialog>
  );
}

export function DiagnosisForm({ task }: { task: Task }) {
  const { draft, submit } = useEdit(task, "diagnosis.completed", t("The diagnosis is reported"));
  return (
    <FormDialog title={t("Diagnosis of “{task}”", { task: titleOf(task) })} action={t("Report")} submit={submit}>
      <WorkFields bind={draft} required />
    </FormDialog>
  );
}
