// The days and hours along the top, and their lines down the page.

import { HOUR } from "../site/clock.js";
import { h } from "../ui/elements.js";

const STEPS = [15, 30, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR];
const LEAST_TICK_PIXELS = 64;
const LABEL_PIXELS = 44;

export function axis({ picture: { clock, midnights }, scale, during: [from, to], now }) {
  const days = midnights.slice(1).map((end, index) => [midnights[index], end]);
  const shown = days.filter(([start, end]) => start < to && end > from);
  const step = STEPS.find((minutes) => minutes * scale.pixelsPerMinute >= LEAST_TICK_PIXELS);
  const ticks = step ? shown.flatMap((day) => ticksOf(day, step, clock)) : [];
  const near = ticks.filter((minute) => from <= minute && minute <= to);
  const clearOfNow = (minute) => Math.abs(minute - now) * scale.pixelsPerMinute > LABEL_PIXELS;
  return {
    labels: [
      shown.map(([start, end]) => h(".day", { style: scale.box(start, end) }, h("span", clock.day(start)))),
      near.filter(clearOfNow).map((minute) => h("span.tick", { style: scale.at(minute) }, clock.time(minute))),
      h("b.now-label", { style: scale.at(now) }, clock.time(now)),
    ],
    lines: [
      near.map((minute) => h("i", { style: scale.at(minute) })),
      shown.map(([start]) => h("i.midnight", { style: scale.at(start) })),
    ],
  };
}

/** Read off the wall clock, so that ticks stay on round hours on the days when clocks change. */
function ticksOf([start, end], step, clock) {
  const stride = Math.min(step, HOUR);
  const candidates = Array.from({ length: Math.ceil((end - start) / stride) }, (_, index) => start + index * stride);
  return step <= HOUR ? candidates : candidates.filter((each) => (parseInt(clock.time(each), 10) * HOUR) % step === 0);
}
