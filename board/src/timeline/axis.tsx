// The days and hours along the top, and their lines down the page.

import { type Clock, HOUR } from "../site/clock";
import { between, type Span } from "../site/spans";
import type { Scene } from "./scene";

const STEPS = [15, 30, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR];
const LEAST_TICK_PIXELS = 68;
const LABEL_PIXELS = 58;

function marksOf({ picture: { clock, midnights }, scale, during: [from, to] }: Scene) {
  const days = between(midnights).filter(([start, end]) => start < to && end > from);
  const step = STEPS.find((minutes) => minutes * scale.pixelsPerMinute >= LEAST_TICK_PIXELS);
  const ticks = step ? days.flatMap((day) => ticksOf(day, step, clock)) : [];
  return { days, ticks: ticks.filter((minute) => from <= minute && minute <= to) };
}

/** Read off the wall clock, so that ticks stay on round hours on the days when clocks change. */
function ticksOf([start, end]: Span, step: number, clock: Clock) {
  const stride = Math.min(step, HOUR);
  const candidates = Array.from({ length: Math.ceil((end - start) / stride) }, (_, index) => start + index * stride);
  return step <= HOUR
    ? candidates
    : candidates.filter((each) => (Number(clock.local(each).slice(11, 13)) * HOUR) % step === 0);
}

export function AxisLabels({ scene }: { scene: Scene }) {
  const { scale, now, picture } = scene;
  const { days, ticks } = marksOf(scene);
  const clearOfNow = (minute: number) => Math.abs(minute - now) * scale.pixelsPerMinute > LABEL_PIXELS;
  return (
    <div class="labels">
      {days.map(([start, end]) => (
        <div key={`day ${start}`} class="day" style={scale.box(start, end)}>
          <span>{picture.clock.day(start)}</span>
        </div>
      ))}
      {ticks.filter(clearOfNow).map((minute) => (
        <span key={minute} class="tick" style={scale.at(minute)}>
          {picture.clock.time(minute)}
        </span>
      ))}
      <b class="now-label" style={scale.at(now)}>
        {picture.clock.time(now)}
      </b>
    </div>
  );
}

export function AxisLines({ scene }: { scene: Scene }) {
  const { days, ticks } = marksOf(scene);
  return (
    <div class="lines">
      {ticks.map((minute) => (
        <i key={minute} style={scene.scale.at(minute)} />
      ))}
      {days.map(([start]) => (
        <i key={`day ${start}`} class="midnight" style={scene.scale.at(start)} />
      ))}
    </div>
  );
}
