// A routine's interval and its calendar rule, as the center writes them and as a form shows them.

import { DAY, HOUR } from "../site/clock";

/** Minutes, or whole months such as "3mo". */
export type Interval = number | string;
export type Unit = "hours" | "days" | "weeks" | "months" | "years";

const MINUTES_IN = { weeks: 7 * DAY, days: DAY, hours: HOUR };

export function splitInterval(interval: Interval): { count: number; unit: Unit } {
  if (typeof interval === "string") {
    const months = Number.parseFloat(interval);
    return months % 12 ? { count: months, unit: "months" } : { count: months / 12, unit: "years" };
  }
  const unit = (["weeks", "days"] as const).find((each) => interval % MINUTES_IN[each] === 0) ?? "hours";
  return { count: interval / MINUTES_IN[unit], unit };
}

export function intervalOf(count: number, unit: Unit): Interval {
  if (unit === "months" || unit === "years") return `${unit === "years" ? 12 * count : count}mo`;
  return count * MINUTES_IN[unit];
}

const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;
const codeOf = (day: string) => day.slice(0, 2).toUpperCase();

/** Such as the first Monday. Week -1 is the last. */
interface MonthlyDay {
  week: number;
  day: (typeof DAYS)[number];
}

export const monthlyRule = ({ week, day }: MonthlyDay) => `FREQ=MONTHLY;BYDAY=${week}${codeOf(day)}`;

/** Undefined for a rule of any other form. */
export function monthlyDayOf(rule: string): MonthlyDay | undefined {
  const [, week, code] = rule.match(/^FREQ=MONTHLY;BYDAY=\+?([1-4]|-1)([A-Z]{2})$/) ?? [];
  const day = DAYS.find((each) => codeOf(each) === code);
  return day && { week: Number(week), day };
}
