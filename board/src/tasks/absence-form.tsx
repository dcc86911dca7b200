// Reporting that a technician is away, that they are back, or that an absence will not happen after all.

import { report } from "../center/events";
import { type Binding, fieldsOf, useDraft } from "../forms/binding";
import { Choice } from "../forms/fields";
import { FormDialog, Group, SideBySide } from "../forms/form";
import { MomentField } from "../forms/times";
import { useOffice } from "../office/context";
import { rfc3339 } from "../site/clock";
import type { Technician } from "../site/picture";
import { gaps, type Span } from "../site/spans";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { useClose } from "../ui/dialogs";
import { Noted } from "../ui/marks";
import { announce, toast } from "../ui/toasts";

export interface Absence {
  technician?: string;
  from?: string;
  to?: string;
}

export function AbsenceFields({ bind }: { bind: Binding<Absence> }) {
  const of = fieldsOf(bind);
  return (
    <>
      <Choice
        label={t("Technician")}
        bind={of("technician")}
        choices={[...useOffice().picture.people]}
        otherwise=""
        required
      />
      <SideBySide>
        <MomentField label={t("From")} hint={t("Empty means now.")} bind={of("from")} />
        <MomentField end label={t("Until")} hint={t("Empty means until further notice.")} bind={of("to")} />
      </SideBySide>
    </>
  );
}

export function AbsenceForm() {
  const { picture, now } = useOffice();
  const draft = useDraft<Absence>({});
  async function submit() {
    const absence = { ...draft.value };
    await report("technician.absent", absence);
    toast(t("The absence of {name} is reported", { name: picture.nameOf(absence.technician ?? "") }), {
      undo: () => report("absence.withdrawn", absence),
    });
  }
  const known = [...picture.technicians.values()].flatMap((technician) => {
    const granted = technician.timeOff.map(({ span }) => span).sort(([a], [b]) => a - b);
    const spans = technician.away
      .flatMap((span) => gaps(granted, span))
      .filter(([from, to]) => to > now && to - from > 1);
    return spans.map((span) => <Known technician={technician} span={span} />);
  });
  return (
    <FormDialog title={t("Report an absence")} action={t("Report")} submit={submit}>
      <AbsenceFields bind={draft} />
      {known.length > 0 && (
        <Group legend={t("Away now or soon")}>
          <ul class="suggestions">{known}</ul>
        </Group>
      )}
    </FormDialog>
  );
}

function Known({ technician: { id, name }, span: [from, to] }: { technician: Technician; span: Span }) {
  const { picture, now } = useOffice();
  const close = useClose();
  const endless = to >= (picture.midnights.at(-1) ?? to);
  const back = () =>
    announce(report("technician.returned", { technician: id }), t("{name} is back", { name })).then(close);
  const withdraw = () =>
    announce(
      report("absence.withdrawn", { technician: id, from: rfc3339(from), to: endless ? undefined : rfc3339(to) }),
      t("The absence is withdrawn"),
    ).then(close);
  return (
    <li>
      <p>
        <Noted note={endless ? t("from {time}", { time: picture.clock.moment(from) }) : picture.clock.span(from, to)}>
          {name}
        </Noted>
      </p>
      {from <= now + 1 ? (
        <Button onClick={back}>{t("{name} is back", { name })}</Button>
      ) : (
        <Button onClick={withdraw}>{t("Withdraw")}</Button>
      )}
    </li>
  );
}
