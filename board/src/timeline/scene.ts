import type { Booking, Picture } from "../site/picture";
import type { Span } from "../site/spans";
import { pixels, type Scale } from "./scale";

/** What all rows of one drawing share. */
export interface Scene {
  picture: Picture;
  scale: Scale;
  now: number;
  /** The stretch of time that is worth drawing. */
  during: Span;
  /** The time at the left edge of the screen. */
  leftEdge: number;
  selected?: string;
  matches?: (booking: Booking) => boolean;
  mayDrag: boolean;
}

/** The style of a label whose box may begin off the left of the screen. */
export function keptInView([from, to]: Span, { scale, leftEdge }: Scene) {
  return from < leftEdge && leftEdge < to ? { marginLeft: pixels(scale.x(leftEdge) - scale.x(from)) } : {};
}
