// Tries an event on a copy of the site. The answer shows on the timeline.

import { signal } from "@preact/signals";
import { goTo } from "../center/address";
import type { EventData } from "../center/events";
import { post } from "../center/requests";
import type { BriefTask, EventType, Option } from "../center/types";
import { fieldsOf, useDraft } from "../forms/binding";
import { EstimateFields } from "../forms/durations";
import { Choice } from "../forms/fields";
import { FormDialog, SideBySide } from "../forms/form";
import { MomentField } from "../forms/times";
import type { Picture } from "../site/picture";
import { freshTaskId } from "../site/tasks";
import { type Absence, AbsenceFields } from "../tasks/absence-form";
import { AssetField, SkillField, type TaskFields } from "../tasks/task-fields";
import { t } from "../texts/translate";
import { useOffice } from "./context";

interface Supposition {
  question: string;
  event: { type: EventType; data: EventData };
  imagined?: BriefTask;
}

export interface Trial extends Supposition {
  options: Option[];
  /** Of the plan that it was tried on. */
  version: number;
}

export const trial = signal<Trial | null>(null);

export async function tryOut(supposition: Supposition, { schedule }: Picture) {
  const { options } = await post("/sites/{site}/what-if", {}, [supposition.event]);
  trial.value = { ...supposition, options, version: schedule.version };
}

const KINDS = [
  ["technician.absent", t("A technician is away")],
  ["breakdown.reported", t("An asset breaks down")],
  ["task.requested", t("We take on another job")],
] as const;

export function WhatIfForm() {
  const { picture } = useOffice();
  const kind = useDraft<EventType | undefined>("technician.absent");
  const type = kind.value;
  const absence = useDraft<Absence>({});
  const work = useDraft<TaskFields>({});
  const of = fieldsOf(work);

  function supposition(): Supposition {
    if (type === "technician.absent") {
      return {
        question: t("What if {name} is away?", { name: picture.nameOf(absence.value.technician ?? "") }),
        event: { type, data: { ...absence.value } },
      };
    }
    const id = freshTaskId("IF", picture.clock);
    const { asset, due, ...rest } = work.value;
    if (type === "breakdown.reported") {
      const named = { asset: asset ?? "" };
      return {
        question: t("What if {asset} breaks down?", named),
        event: { type, data: { task: id, asset, ...rest } },
        imagined: { id, asset, kind: "corrective", title: t("Repair of {asset}", named), imagined: true },
      };
    }
    return {
      question: t("What if we take on another job?"),
      event: { type: "task.requested", data: { task: id, due, ...rest } },
      imagined: { id, title: t("The extra job"), imagined: true },
    };
  }
  async function submit() {
    await tryOut(supposition(), picture);
    goTo({ view: "timeline", part: null });
  }
  const breakdown = type === "breakdown.reported";
  return (
    <FormDialog title={t("What if…")} action={t("Try it")} submit={submit}>
      <Choice
        label={t("Suppose that")}
        hint={t("Nothing changes, and nobody is told.")}
        bind={kind}
        choices={[...KINDS]}
      />
      {type === "technician.absent" ? (
        <AbsenceFields bind={absence} />
      ) : (
        <>
          <SideBySide>
            {breakdown ? (
              <AssetField bind={of("asset")} required />
            ) : (
              <MomentField end label={t("Due")} bind={of("due")} />
            )}
            <SkillField bind={of("skill")} otherwise={breakdown ? t("The asset's usual") : t("Any")} />
          </SideBySide>
          <EstimateFields bind={of("duration")} required={!breakdown} />
        </>
      )}
    </FormDialog>
  );
}
