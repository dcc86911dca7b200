// When people work: the site's shift types, holidays and office hours, and each technician's shifts, rota or on-call.

import { useContext, useState } from "preact/hooks";
import { now } from "../center/time";
import type { Given } from "../center/types";
import { type Binding, fieldsOf, type Optional } from "../forms/binding";
import { DurationField } from "../forms/durations";
import { asChoices, Check, Choice, NumberField, TextField } from "../forms/fields";
import { Group, SideBySide } from "../forms/form";
import { Entries, List, orElse } from "../forms/lists";
import {
  Breaks,
  HoursFields,
  OFFICE_HOURS,
  PeriodFields,
  SiteClock,
  WindowFields,
  Windows,
  windowInWords,
} from "../forms/times";
import { dotted } from "../texts/formats";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { Card } from "../ui/marks";
import { SectionsForm } from "./editors";

type Technician = Given<"Technician">;
/** A shift type's name, hours of its own, or null for a day off. */
type Day = Given<"Rota">["days"][number];

export function Calendar() {
  return (
    <Card
      title={t("Shifts and holidays")}
      about={t("Rotas are made of shift types. Holidays close weekly shifts, but not rotas.")}
    >
      <SectionsForm sections={["shift_types", "holidays", "office_hours"]}>
        {(bind) => (
          <>
            <Entries
              legend={t("Shift types")}
              add={t("Add a shift type")}
              blank={{ from: "06:00", to: "14:00" }}
              bind={fieldsOf(bind)("shift_types")}
            >
              {(name, hours) => (
                <>
                  <SideBySide>
                    <TextField label={t("Name")} bind={name} required />
                    <HoursFields bind={hours} />
                  </SideBySide>
                  <Breaks bind={fieldsOf(hours)("breaks")} />
                </>
              )}
            </Entries>
            <div class="tiles">
              <List legend={t("Holidays")} add={t("Add a holiday")} blank="" bind={fieldsOf(bind)("holidays")}>
                {(date) => <TextField type="date" label={t("Date")} bind={orElse(date, "")} required />}
              </List>
            </div>
            <Windows
              legend={t("Office hours")}
              hint={t("Due dates that are given in working time count these.")}
              bind={fieldsOf(bind)("office_hours")}
            />
          </>
        )}
      </SectionsForm>
    </Card>
  );
}

const dayInWords = (day: Day) => (day === null ? "–" : typeof day === "string" ? day : `${day.from}–${day.to}`);

export function hoursInWords({ shifts, rota, roster, on_call }: Technician) {
  const pattern = rota ? rota.days.map(dayInWords).join(" ") : shifts?.map(windowInWords).join("; ");
  const dates = roster && t("{count} single date|{count} single dates", { count: Object.keys(roster).length });
  return dotted(pattern, dates, on_call && t("On call")) || t("Always at work");
}

export function PatternFields({ bind, shiftTypes }: { bind: Binding<Technician>; shiftTypes: string[] }) {
  const { shifts, rota, ...rest } = bind.value;
  const today = useContext(SiteClock).local(now()).slice(0, 10);
  // So that a look at the other patterns loses nothing.
  const [earlier, setEarlier] = useState({ shifts, rota });
  function choose(pattern?: string) {
    const kept = { shifts: shifts?.length ? shifts : earlier.shifts, rota: rota ?? earlier.rota };
    setEarlier(kept);
    if (pattern === "weekly") bind.set({ ...rest, shifts: kept.shifts?.length ? kept.shifts : [OFFICE_HOURS] });
    else
      bind.set(pattern ? { ...rest, rota: kept.rota ?? { start: today, days: [shiftTypes[0] ?? null, null] } } : rest);
  }
  return (
    <div class="stack">
      <Choice
        label={t("Pattern")}
        bind={{ value: rota ? "rota" : shifts?.length ? "weekly" : undefined, set: choose }}
        otherwise={rest.on_call || rest.roster ? t("Only single dates or on call") : t("Always at work")}
        choices={[
          ["weekly", t("The same each week")],
          ["rota", t("A rota")],
        ]}
      />
      {rota && (
        <RotaFields
          bind={{ value: rota, set: (revised) => bind.set({ ...rest, rota: revised }) }}
          shiftTypes={shiftTypes}
        />
      )}
      {!rota && Boolean(shifts?.length) && (
        <List add={t("Add a shift")} blank={OFFICE_HOURS} bind={fieldsOf(bind)("shifts")}>
          {(shift) => (
            <>
              <WindowFields bind={shift} />
              <Breaks bind={fieldsOf(shift)("breaks")} />
              <Check label={t("Also on holidays")} bind={fieldsOf(shift)("on_holidays")} />
            </>
          )}
        </List>
      )}
    </div>
  );
}

function DayField({ label, bind, shiftTypes }: { label: string; bind: Binding<Day>; shiftTypes: string[] }) {
  const value = bind.value === null ? undefined : dayInWords(bind.value);
  return (
    <Choice
      label={label}
      bind={{ value, set: (name) => bind.set(name ?? null) }}
      otherwise={t("Off")}
      choices={asChoices(shiftTypes)}
    />
  );
}

function RotaFields({ bind, shiftTypes }: { bind: Binding<Given<"Rota">>; shiftTypes: string[] }) {
  const { days } = bind.value;
  const setDays = (revised: Day[]) => bind.set({ ...bind.value, days: revised });
  return (
    <>
      <TextField
        type="date"
        label={t("First day")}
        hint={!shiftTypes.length && <b class="caution">{t("Add shift types under Shifts and holidays first.")}</b>}
        bind={fieldsOf(bind)("start")}
        required
      />
      <div class="rota">
        {days.map((value, index) => (
          <DayField
            label={t("Day {number}", { number: index + 1 })}
            bind={{ value, set: (day) => setDays(days.with(index, day)) }}
            shiftTypes={shiftTypes}
          />
        ))}
      </div>
      <div class="actions">
        <Button shape="plus" onClick={() => setDays([...days, days.at(-1) ?? null])}>
          {t("Add a day")}
        </Button>
        {days.length > 1 && (
          <Button shape="minus" onClick={() => setDays(days.slice(0, -1))}>
            {t("Remove the last day")}
          </Button>
        )}
      </div>
    </>
  );
}

export function RosterFields({ bind, shiftTypes }: { bind: Optional<Record<string, Day>>; shiftTypes: string[] }) {
  // An empty roster would mean that they never work.
  const set = (dates?: Record<string, Day>) => bind.set(dates && Object.keys(dates).length ? dates : undefined);
  return (
    <Entries<Day>
      legend={t("Single dates")}
      hint={t("They count, whatever the pattern says.")}
      add={t("Add a date")}
      blank={null}
      bind={{ value: bind.value, set }}
    >
      {(date, day) => (
        <SideBySide>
          <TextField type="date" label={t("Date")} bind={date} required />
          <DayField label={t("Shift")} bind={day} shiftTypes={shiftTypes} />
        </SideBySide>
      )}
    </Entries>
  );
}

const isWeekly = (window: { from?: unknown }) => /^\d\d?:/.test(String(window.from));

export function OnCallFields({ bind }: { bind: Optional<Given<"OnCall">> }) {
  const of = fieldsOf<Given<"OnCall">>(bind);
  const windows = of("windows");
  return (
    <Group legend={t("On call")}>
      <div class="stack">
        <Check
          label={t("Can be called in")}
          bind={{ value: Boolean(bind.value), set: (on) => bind.set(on ? {} : undefined) }}
        />
        {bind.value && (
          <>
            <div class="side-by-side narrow">
              <Choice
                label={t("For")}
                bind={of("for")}
                choices={[
                  ["emergency", t("Breakdowns")],
                  ["any", t("Any work")],
                ]}
              />
              <DurationField label={t("Arrives after")} bind={of("notice")} />
              <NumberField label={t("Cost of a call")} bind={of("cost")} />
            </div>
            <List
              legend={t("When")}
              hint={t("With none, at any time.")}
              add={t("Add weekly hours")}
              blank={{ from: "18:00", to: "06:00" }}
              bind={windows}
            >
              {(row) =>
                isWeekly(row.value) ? (
                  <WindowFields bind={row as Binding<Given<"Window">>} />
                ) : (
                  <PeriodFields bind={row} />
                )
              }
            </List>
            <Button class="text" shape="plus" onClick={() => windows.set([...(windows.value ?? []), { from: "" }])}>
              {t("Add dates")}
            </Button>
          </>
        )}
      </div>
    </Group>
  );
}
