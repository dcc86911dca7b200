// Fields for a duration and for an estimate.

import { useState } from "preact/hooks";
import type { Estimate } from "../center/types";
import { corners, estimateOf, mean, type ThreePoints, threePoints } from "../site/estimates";
import { workingTime } from "../texts/formats";
import { t } from "../texts/translate";
import { converted, fieldsOf, type Optional } from "./binding";
import { Field, type FieldProps, useTyped } from "./fields";
import { Group } from "./form";
import { countsDays, parseDuration, writeDuration } from "./typed-durations";

/** The center takes text too, but always writes minutes. */
type Duration = number | string;

interface Props extends FieldProps<Duration> {
  /** It is working time, not time on the clock. */
  work?: boolean;
  /** Why its value cannot stand. */
  fault?: string;
}

export function DurationField({ label, hint, bind, work, fault = "", ...attributes }: Props) {
  const typed = useTyped(
    bind,
    (value) => (typeof value === "number" ? writeDuration(value, { days: !work }) : value),
    parseDuration,
  );
  const minutes = parseDuration(typed.value);
  const unread = typed.value.trim() && minutes === undefined;
  const warning = work && minutes && countsDays(typed.value) && (
    <b class="caution">{t("That is {time} of work. For shifts, give hours.", { time: workingTime(minutes) })}</b>
  );
  return (
    <Field label={label} hint={warning || hint}>
      <input
        autocomplete="off"
        ref={(input) => input?.setCustomValidity(unread ? t("Write minutes, or a time such as 1.5 h.") : fault)}
        {...typed}
        {...attributes}
      />
    </Field>
  );
}

interface EstimateProps {
  legend?: string;
  bind: Optional<Duration | Duration[]>;
  required?: boolean;
}

export function EstimateFields({ legend = t("Working time"), bind, required }: EstimateProps) {
  const [points, setPoints] = useState(() => threePoints((bind.value ?? undefined) as Estimate | undefined));
  function set(revised: ThreePoints) {
    setPoints(revised);
    bind.set(estimateOf(revised));
  }
  const of = fieldsOf({ value: points, set });
  const [least, low, high, most] = corners(estimateOf(points) ?? 0);
  const likely = converted<NonNullable<ThreePoints["likely"]>, Duration>(of("likely"), mean, Number);
  const end = (name: "best" | "worst") => converted<number, Duration>(of(name), Number, Number);
  return (
    <Group legend={legend} hint={t("In minutes, or as 1.5 h.")}>
      <div class="side-by-side estimate">
        <DurationField
          work
          label={t("At best")}
          bind={end("best")}
          fault={least > low ? t("At best cannot be longer than likely.") : ""}
        />
        <DurationField work label={t("Likely")} bind={likely} required={required} />
        <DurationField
          work
          label={t("At worst")}
          bind={end("worst")}
          fault={most < high ? t("At worst cannot be shorter than likely.") : ""}
        />
      </div>
    </Group>
  );
}
