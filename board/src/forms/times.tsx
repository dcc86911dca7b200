// Fields for moments, dated periods and weekly hours. All are in the site's zone.

import { createContext } from "preact";
import { useContext, useId, useState } from "preact/hooks";
import type { Given } from "../center/types";
import { Clock, DAY, minuteOf } from "../site/clock";
import { mean } from "../site/estimates";
import { locale, t } from "../texts/translate";
import { type Binding, converted, fieldsOf, type Optional } from "./binding";
import { Checks, type Choices, type FieldProps, TextField } from "./fields";
import { SideBySide } from "./form";
import { List } from "./lists";

export const SiteClock = createContext(Clock.of("UTC"));

/** The center takes minutes after the origin too, but always writes text. */
type Time = string | number;

/** An `end` at midnight is the whole of the day before, which is how it was given. */
function localOf(time: unknown, clock: Clock, end?: boolean) {
  const texts = [time].flat().filter((each) => typeof each === "string");
  const [first = ""] = texts;
  if (!/(Z|[+-]\d\d:\d\d)$/.test(first)) return first;
  const minute = mean(texts.map(minuteOf));
  return clock.local(minute).endsWith("T00:00")
    ? clock.local(end ? minute - 1 : minute).slice(0, 10)
    : clock.local(minute);
}

interface MomentProps extends Omit<FieldProps<Time>, "bind"> {
  bind: { value: unknown; set(time?: string): void };
  /** It is when something ends or is due. */
  end?: boolean;
}

/** A date, and if wanted a time. The center reads a date alone as the whole day. */
export function MomentField({ label, hint, bind, required, end }: MomentProps) {
  const [clock, id] = [useContext(SiteClock), useId()];
  const [[date = "", time = ""], setParts] = useState(() => localOf(bind.value, clock, end).split("T"));
  function set(...parts: [string, string]) {
    setParts(parts);
    bind.set(parts[0] ? parts.filter(Boolean).join("T") : undefined);
  }
  return (
    <div class="field moment">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="date"
        value={date}
        required={required || Boolean(time)}
        onInput={(event) => set(event.currentTarget.value, time)}
      />
      <input
        type="time"
        value={time}
        aria-label={t("{field}, time of day", { field: label })}
        onInput={(event) => set(date, event.currentTarget.value)}
      />
      {hint && <small>{hint}</small>}
    </div>
  );
}

interface Period {
  from?: Time;
  to?: Time | null;
}

export function PeriodFields<T extends Period>({ bind, openEnded }: { bind: Binding<T>; openEnded?: boolean }) {
  const of = fieldsOf<Period>(bind);
  return (
    <SideBySide>
      <MomentField label={t("From")} bind={of("from")} required />
      <MomentField end label={t("To")} bind={of("to")} required={!openEnded} />
    </SideBySide>
  );
}

export function Periods<T extends Period>({
  openEnded,
  ...list
}: {
  legend: string;
  hint?: string;
  add: string;
  bind: Optional<T[]>;
  openEnded?: boolean;
}) {
  return (
    <List {...list} blank={{} as T}>
      {(row) => <PeriodFields bind={row} openEnded={openEnded} />}
    </List>
  );
}

type Window = Given<"Window">;
type Weekday = NonNullable<Window["days"]>[number];

const A_MONDAY = minuteOf("2024-01-01");
const WEEKDAY = new Intl.DateTimeFormat(locale, { weekday: "short", timeZone: "UTC" });
export const WEEKDAYS: Choices<Weekday> = (["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const).map(
  (day, index) => [day, WEEKDAY.format((A_MONDAY + index * DAY) * 60_000)],
);
const EVERY_DAY = WEEKDAYS.map(([day]) => day);
export const OFFICE_HOURS: Window = { days: EVERY_DAY.slice(0, 5), from: "08:00", to: "16:00" };

export function HoursFields<T extends Given<"Hours">>({
  bind,
  labels = [t("From"), t("To")],
}: {
  bind: Binding<T>;
  labels?: [string, string];
}) {
  const of = fieldsOf<Given<"Hours">>(bind);
  const end = (name: "from" | "to") => converted(of(name), (time) => time.replace("24:00", "00:00"), String);
  return (
    <SideBySide>
      <TextField type="time" label={labels[0]} bind={end("from")} required />
      <TextField type="time" label={labels[1]} bind={end("to")} required />
    </SideBySide>
  );
}

export function WindowFields<T extends Window>({ bind }: { bind: Binding<T> }) {
  const days = fieldsOf<Window>(bind)("days");
  return (
    <>
      <Checks label={t("Days")} choices={WEEKDAYS} bind={{ value: days.value ?? EVERY_DAY, set: days.set }} />
      <HoursFields bind={bind} />
    </>
  );
}

export function Windows(list: { legend: string; hint?: string; bind: Optional<Window[]> }) {
  return (
    <List {...list} add={t("Add weekly hours")} blank={OFFICE_HOURS}>
      {(row) => <WindowFields bind={row} />}
    </List>
  );
}

export function Breaks({ bind }: { bind: Optional<Given<"Hours">[]> }) {
  return (
    <List add={t("Add a break")} blank={{ from: "12:00", to: "12:30" }} bind={bind}>
      {(row) => <HoursFields bind={row} labels={[t("Break from"), t("Break to")]} />}
    </List>
  );
}

export function windowInWords({ days = EVERY_DAY, from, to }: Window) {
  const names = WEEKDAYS.filter(([day]) => days.includes(day)).map(([, name]) => name);
  const inARow = days.length > 2 && EVERY_DAY.join().includes(days.join());
  const which =
    names.length === WEEKDAYS.length ? t("Daily") : inARow ? `${names[0]}–${names.at(-1)}` : names.join(", ");
  return `${which} ${from}–${to}`;
}
