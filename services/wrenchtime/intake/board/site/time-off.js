// Leave and wishes, in words.

import { minuteOf } from "./clock.js";
import { capital } from "./words.js";

export const TIME_OFF = { leave: "Leave", wish: "Time off" };

export const spanOf = (answer) => [answer.planned_start, answer.planned_finish].map(minuteOf);

/** When it is, or why it is not granted. */
export function answerInWords(answer, clock) {
  if (!answer.granted) return capital(`not granted: ${answer.reason}`);
  return clock.span(...spanOf(answer)) + (answer.choice > 0 ? `, choice ${answer.choice + 1}` : "");
}
