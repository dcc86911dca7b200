// What a technician is asked before a tap is made. Each works with no signal.

import { useEffect, useState } from "preact/hooks";
import { get } from "../center/requests";
import { remembered } from "../center/storage";
import type { Shown } from "../center/types";
import { fieldsOf, useDraft } from "../forms/binding";
import { Check, NotesField, TextField } from "../forms/fields";
import { FormDialog } from "../forms/form";
import { freshTaskId, titleOf } from "../site/tasks";
import { AssetInput } from "../tasks/asset-input";
import { HoldReason } from "../tasks/task-actions";
import { listed, workingTime } from "../texts/formats";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { Dialog, useClose } from "../ui/dialogs";
import { PhotoField } from "../ui/photos";
import { usePhone } from "./context";
import type { Job } from "./taps";

const REMAINING_MINUTES = [15, 30, 60, 90, 120, 240];

export function ExtendDialog({ job }: { job: Job }) {
  const [{ tap }, close] = [usePhone(), useClose()];
  function choose(remaining: number) {
    tap?.("task.extended", { task: job.id, remaining });
    close();
  }
  return (
    <Dialog title={t("How much longer, from now?")}>
      <div class="taps">
        {REMAINING_MINUTES.map((minutes) => (
          <Button key={minutes} onClick={() => choose(minutes)}>
            {workingTime(minutes)}
          </Button>
        ))}
      </div>
    </Dialog>
  );
}

/** Starting with somebody who is on another job would pause that job. */
export function StartDialog({ job: { id: task, technicians } }: { job: Job }) {
  const [{ tap, technician, colleagues, nameOf }, close] = [usePhone(), useClose()];
  const busy = technicians.filter((id) => id !== technician && colleagues[id]?.busy_with);
  const names = listed(busy.map(nameOf));
  const start = () => {
    tap?.("task.started", { task, technicians });
    close();
  };
  return (
    <Dialog title={t("Is the whole crew here?")}>
      <div class="stack">
        {busy.map((id) => (
          <p key={id}>
            {t("{name} is still working on “{task}”.", { name: nameOf(id), task: colleagues[id]?.busy_with ?? "" })}
          </p>
        ))}
        <div class="taps one-column">
          <Button onClick={start}>{t("Start with {names}, and pause that job", { names })}</Button>
          <Button class="primary" onClick={close}>
            {t("Wait")}
          </Button>
        </div>
      </div>
    </Dialog>
  );
}

export function HoldForm({ job }: { job: Job }) {
  const { tap } = usePhone();
  const reason = useDraft<string | undefined>("parts");
  return (
    <FormDialog
      title={t("Hold “{task}”", { task: titleOf(job) })}
      action={t("Hold")}
      submit={() => tap?.("task.held", { task: job.id, reason: reason.value })}
    >
      <HoldReason bind={reason} />
      <p class="subtitle">{t("It leaves your list until a manager releases it.")}</p>
    </FormDialog>
  );
}

export function WorkDoneForm({ job }: { job: Job }) {
  const { tap } = usePhone();
  const [notes, photo] = [useDraft<string | undefined>(undefined), useDraft<string | undefined>(undefined)];
  return (
    <FormDialog
      title={titleOf(job)}
      action={t("Done")}
      submit={() => tap?.("task.completed", { task: job.id, notes: notes.value }, photo.value)}
    >
      <NotesField label={t("What was done")} bind={notes} />
      <PhotoField bind={photo} />
    </FormDialog>
  );
}

const keptAssets = (site: string) => remembered<Shown<"AssetName">[]>("assets", site);

/** Keeps their names for a report that is made with no signal. */
export function loadAssets(site: string) {
  return get("/sites/{site}/asset-names", {}).then(
    ({ assets }) => keptAssets(site).write(assets),
    () => keptAssets(site).read() ?? [],
  );
}

export function BreakdownForm() {
  const { site, tap, clock } = usePhone();
  const [assets, setAssets] = useState(() => keptAssets(site).read() ?? []);
  const draft = useDraft<{ asset?: string; title?: string; notes?: string; stops_asset?: boolean }>({
    stops_asset: true,
  });
  const [of, photo] = [fieldsOf(draft), useDraft<string | undefined>(undefined)];
  useEffect(() => void loadAssets(site).then(setAssets), []);
  const submit = () => tap?.("breakdown.reported", { task: freshTaskId("BD", clock), ...draft.value }, photo.value);
  return (
    <FormDialog title={t("Report a breakdown")} action={t("Report")} submit={submit}>
      <AssetInput bind={of("asset")} assets={assets} required />
      <TextField label={t("What is wrong")} bind={of("title")} required />
      <NotesField label={t("Details")} bind={of("notes")} />
      <Check label={t("The asset has stopped")} bind={of("stops_asset")} />
      <PhotoField bind={photo} />
    </FormDialog>
  );
}
