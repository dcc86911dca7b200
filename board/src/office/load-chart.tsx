// One load over time: its necessary, likely and possible parts, under a line for the capacity.

import type { Shown } from "../center/types";
import { DAY, HOUR, minuteOf } from "../site/clock";
import type { Picture } from "../site/picture";
import { t } from "../texts/translate";
import { cssPercent } from "../ui/marks";

const LAYERS = ["possible", "likely", "necessary"] as const;
const TICK_STEPS = [2 * HOUR, 6 * HOUR, DAY];
const MOST_TICKS = 7;
const HEADROOM = 1.06;
const LAST_LABEL_AT = 0.9;

const rounded = (value: number) => Number(value.toFixed(1));
const peak = (values: number[]) => rounded(Math.max(0, ...values));

export interface Tick {
  share: number;
  words: string;
}

/** Round times within a workload's periods. */
export function ticksOf({ origin, edges }: Shown<"Workload">, { midnights, clock }: Picture): Tick[] {
  const [from, to] = [minuteOf(origin) + (edges[0] ?? 0), minuteOf(origin) + (edges.at(-1) ?? 0)];
  const step = TICK_STEPS.find((each) => (to - from) / each <= MOST_TICKS) ?? 2 * DAY;
  const ofDay = (midnight: number, index: number) => {
    if (step >= DAY) return index % (step / DAY) ? [] : [midnight];
    return Array.from({ length: DAY / step }, (_, count) => midnight + count * step);
  };
  const times = midnights.flatMap(ofDay).filter((time) => from <= time && time < to);
  return times.map((time) => ({
    share: (time - from) / (to - from),
    words: step < DAY ? clock.time(time) : clock.weekday(time),
  }));
}

export function TimeAxis({ ticks }: { ticks: Tick[] }) {
  return (
    <div class="load-axis">
      {ticks
        .filter(({ share }) => share < LAST_LABEL_AT)
        .map(({ share, words }) => (
          <span style={{ left: cssPercent(share) }}>{words}</span>
        ))}
    </div>
  );
}

export function LoadChart({ load, edges, ticks }: { load: Shown<"Profile">; edges: number[]; ticks: Tick[] }) {
  const top = Math.max(1, Math.ceil(peak(load.possible)), Math.ceil(peak(load.capacity)));
  const [first = 0, last = 1] = [edges[0], edges.at(-1)];
  const x = (edge = last) => rounded((1000 * (edge - first)) / (last - first));
  const y = (value = 0) => rounded(100 - (100 * value) / top / HEADROOM);
  const stairs = (values: number[]) =>
    values.map((value, index) => (value === values[index + 1] ? "" : `V${y(value)}H${x(edges[index + 1])}`)).join("");
  const description = t("At most {necessary} necessary, {likely} likely, {possible} possible, of {capacity}", {
    necessary: peak(load.necessary),
    likely: peak(load.likely),
    possible: peak(load.possible),
    capacity: peak(load.capacity),
  });
  return (
    <div class="load-chart" title={description}>
      <small aria-hidden="true">{top}</small>
      <svg viewBox="0 0 1000 100" preserveAspectRatio="none" role="img" aria-label={description}>
        <path class="rule" d={`${ticks.map(({ share }) => `M${rounded(1000 * share)} 0V100`).join("")}M0 100H1000`} />
        {LAYERS.map((layer) => (
          <path key={layer} class={`load-${layer}`} d={`M0 100${stairs(load[layer])}V100z`} />
        ))}
        <path class="load-capacity" d={`M0 ${y(load.capacity[0])}${stairs(load.capacity)}`} />
      </svg>
    </div>
  );
}

const MEANINGS = {
  necessary: t("Necessary, however long the work takes"),
  likely: t("Likely"),
  possible: t("Possible"),
  capacity: t("Capacity"),
};

export function LoadKey() {
  return (
    <ul class="legend" aria-label={t("Key")}>
      {Object.entries(MEANINGS).map(([layer, words]) => (
        <li key={layer}>
          <i class={`swatch load-${layer}`} />
          {words}
        </li>
      ))}
    </ul>
  );
}
