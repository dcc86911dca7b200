// Preventive work that comes back: by an interval, on a day of the month, or by a meter.

import { useState } from "preact/hooks";
import { report } from "../center/events";
import type { Given } from "../center/types";
import { useAnswer } from "../center/use-answer";
import { type Binding, fieldsOf, type Optional, useDraft } from "../forms/binding";
import { Check, Checks, Choice, NumberField, TextField } from "../forms/fields";
import { Folded, FormDialog, Group, SideBySide } from "../forms/form";
import { MomentField, WEEKDAYS } from "../forms/times";
import { useOffice } from "../office/context";
import { DAY, minuteOf } from "../site/clock";
import { estimated } from "../site/estimates";
import { AssetField, RareFields, WorkFields } from "../tasks/task-fields";
import { dotted } from "../texts/formats";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { openDialog } from "../ui/dialogs";
import { toast } from "../ui/toasts";
import { EntryList, type EntryOf, type FieldsProps, type Kind } from "./editors";
import { type Interval, intervalOf, monthlyDayOf, monthlyRule, splitInterval, type Unit } from "./intervals";

type Routine = EntryOf<"routines">;

const FORECAST_DAYS = 92;
const UNITS: Record<Unit, string> = {
  hours: t("hours"),
  days: t("days"),
  weeks: t("weeks"),
  months: t("months"),
  years: t("years"),
};
const WEEKS = [
  [1, t("The first")],
  [2, t("The second")],
  [3, t("The third")],
  [4, t("The fourth")],
  [-1, t("The last")],
] as const;

const ROUTINES: Kind<Routine> = {
  section: "routines",
  title: t("Routines"),
  about: t("Preventive work that comes back by itself."),
  add: t("Add a routine"),
  removal: t("Its task that has not begun is cancelled."),
  blank: { every: "1mo", task: {} },
  headings: [t("Routine"), t("Asset"), t("How often"), t("Takes")],
  nameOf: ({ task }) => task.title,
  cells: (routine, { assets }) => [
    assets?.find(({ id }) => id === routine.task.asset)?.name ?? routine.task.asset,
    howOften(routine),
    estimated([routine.task.duration ?? 0].flat().map(Number)),
  ],
  Fields: RoutineFields,
};

export function Routines() {
  const { picture, now } = useOffice();
  const to = picture.clock.local(now + FORECAST_DAYS * DAY).slice(0, 10);
  const { occurrences = [] } = useAnswer("/sites/{site}/forecast", { to }, picture).answer ?? {};
  const next = new Map(
    occurrences.toReversed().map(({ routine, release }) => [routine, picture.clock.day(minuteOf(release))]),
  );
  const kind: Kind<Routine> = {
    ...ROUTINES,
    headings: [...ROUTINES.headings, t("Next date")],
    cells: (routine, setup) => [...ROUTINES.cells(routine, setup), next.get(routine.id)],
  };
  const read = (meter: string) => (
    <Button onClick={() => openDialog(<ReadingForm meter={meter} />)}>{t("Read the meter")}</Button>
  );
  return <EntryList kind={kind} actions={({ meter }) => meter && read(meter.id)} />;
}

function howOften({ every, rule, meter }: Routine) {
  const interval = every != null && splitInterval(every);
  const monthly = rule && monthlyDayOf(rule);
  const day =
    monthly &&
    `${WEEKS.find(([week]) => week === monthly.week)?.[1]} ${WEEKDAYS.find(([name]) => name === monthly.day)?.[1]}`;
  return dotted(
    interval && intervalInWords(interval),
    day ? t("{day} of each month", { day }) : rule,
    meter && t("every {count} on {meter}", { count: meter.every, meter: meter.id }),
  );
}

function intervalInWords({ count, unit }: { count: number; unit: Unit }) {
  const texts = {
    hours: "Hourly|Every {count} hours",
    days: "Daily|Every {count} days",
    weeks: "Weekly|Every {count} weeks",
    months: "Monthly|Every {count} months",
    years: "Yearly|Every {count} years",
  } as const;
  return t(texts[unit], { count });
}

function IntervalField({
  label,
  hint,
  bind,
  required,
}: {
  label: string;
  hint?: string;
  bind: Optional<Interval>;
  required?: boolean;
}) {
  const [parts, setParts] = useState<{ count?: number; unit?: Unit }>(() =>
    bind.value == null ? { unit: "days" } : splitInterval(bind.value),
  );
  function set(revised: typeof parts) {
    setParts(revised);
    bind.set(revised.count === undefined ? undefined : intervalOf(revised.count, revised.unit ?? "days"));
  }
  const of = fieldsOf({ value: parts, set });
  return (
    <div class="side-by-side narrow">
      <NumberField label={label} hint={hint} bind={of("count")} required={required} />
      <Choice label={t("Unit")} bind={of("unit")} choices={Object.entries(UNITS) as [Unit, string][]} />
    </div>
  );
}

function MonthlyDayFields({ bind }: { bind: Optional<string> }) {
  const monthly = monthlyDayOf(bind.value ?? "");
  if (!monthly) return null;
  const of = fieldsOf({ value: monthly, set: (revised) => bind.set(monthlyRule(revised)) });
  return (
    <SideBySide>
      <Choice label={t("Which")} bind={of("week")} choices={[...WEEKS]} />
      <Choice label={t("Weekday")} bind={of("day")} choices={WEEKDAYS} />
    </SideBySide>
  );
}

function wayOf({ rule, every }: Routine) {
  if (rule) return monthlyDayOf(rule) ? "monthly" : "rule";
  return every == null ? "meter" : "every";
}

function Recurrence({ bind }: { bind: Binding<Routine> }) {
  const of = fieldsOf(bind);
  const { every, rule, from, ...rest } = bind.value;
  const [way, setWay] = useState<string | undefined>(() => wayOf(bind.value));
  function choose(chosen?: string) {
    setWay(chosen);
    if (chosen === "every") bind.set({ ...rest, every: "1mo" });
    else if (chosen === "meter") bind.set({ ...rest, meter: rest.meter ?? ({} as Given<"Meter">) });
    else bind.set({ ...rest, rule: monthlyRule({ week: 1, day: "mon" }) });
  }
  const meter = fieldsOf<Given<"Meter">>(of("meter"));
  return (
    <Group legend={t("How often")}>
      <div class="stack">
        <Choice
          label={t("It comes back")}
          bind={{ value: way, set: choose }}
          choices={[
            ["every", t("After an interval")],
            ["monthly", t("On a weekday of each month")],
            ["rule", t("By a calendar rule")],
            ["meter", t("Only by a meter")],
          ]}
        />
        {way === "monthly" && <MonthlyDayFields bind={of("rule")} />}
        {way === "rule" && (
          <TextField
            label={t("Calendar rule")}
            hint={t("As a calendar writes it, such as FREQ=WEEKLY;BYDAY=MO,TH.")}
            bind={of("rule")}
            required
          />
        )}
        {way === "every" && (
          <SideBySide>
            <IntervalField label={t("Every")} bind={of("every")} required />
            <Choice
              label={t("Counted from")}
              bind={of("from")}
              choices={[
                ["completion", t("When it was last done")],
                ["schedule", t("Its last date")],
              ]}
            />
          </SideBySide>
        )}
        {way !== "meter" && (
          <Check
            label={t("Or by a meter, if that is sooner")}
            bind={{ value: Boolean(rest.meter), set: (on) => of("meter").set(on ? ({} as Given<"Meter">) : undefined) }}
          />
        )}
        {rest.meter && (
          <div class="side-by-side narrow">
            <TextField label={t("Meter")} bind={meter("id")} required />
            <NumberField label={t("Advance between services")} bind={meter("every")} required />
            <NumberField label={t("At the last service")} bind={meter("last")} />
          </div>
        )}
        <SideBySide>
          <MomentField label={t("First on")} hint={t("Empty means now.")} bind={of("first")} />
          <IntervalField label={t("Due within")} hint={t("With none, by its next date.")} bind={of("within")} />
        </SideBySide>
      </div>
    </Group>
  );
}

function RoutineFields({ bind, setup, idField }: FieldsProps<Routine>) {
  const task = { value: bind.value.task, set: fieldsOf(bind)("task").set };
  const siblings = (setup.routines ?? []).filter(
    (each) => each.id !== bind.value.id && each.task.asset === task.value.asset,
  );
  return (
    <>
      <SideBySide>
        <TextField label={t("Title")} bind={fieldsOf(task)("title")} />
        {idField}
        <AssetField bind={fieldsOf(task)("asset")} />
      </SideBySide>
      <Recurrence bind={bind} />
      <WorkFields bind={task} required />
      <RareFields bind={task} />
      {siblings.length > 0 && (
        <Folded summary={t("Routines that it makes needless")}>
          <Checks
            label={t("Routines that it makes needless")}
            bind={fieldsOf(bind)("covers")}
            choices={siblings.map((each) => [each.id, each.task.title ?? each.id])}
          />
        </Folded>
      )}
    </>
  );
}

function ReadingForm({ meter }: { meter: string }) {
  const value = useDraft<number | undefined>(undefined);
  const submit = () => report("meter.read", { meter, value: value.value }).then(() => toast(t("Saved")));
  return (
    <FormDialog title={t("Reading of {meter}", { meter })} action={t("Save")} submit={submit}>
      <NumberField label={t("It shows")} bind={value} required />
    </FormDialog>
  );
}
