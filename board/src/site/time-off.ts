// Leave and wishes, in words.

import type { TimeOff } from "../center/types";
import { dotted } from "../texts/formats";
import { t } from "../texts/translate";
import { type Clock, minuteOf } from "./clock";
import type { Span } from "./spans";

export const TIME_OFF = { leave: t("Leave"), wish: t("Time off") };

export const spanOf = (answer: TimeOff): Span => [
  minuteOf(answer.planned_start ?? ""),
  minuteOf(answer.planned_finish ?? ""),
];

/** When it is, or why it is not granted. */
export function answerInWords(answer: TimeOff, clock: Clock) {
  if (!answer.granted) return t("Not granted: {reason}", { reason: answer.reason ?? "" });
  return dotted(clock.span(...spanOf(answer)), answer.choice && t("choice {number}", { number: answer.choice + 1 }));
}
