// Estimates, as the center writes them: one value, or a rising list of up to four.

import type { Estimate } from "../center/types";
import { workingTime } from "../texts/formats";
import { t } from "../texts/translate";

export type Corners = [number, number, number, number];

export function corners(estimate: Estimate): Corners {
  const values = [estimate].flat();
  const [a = 0, b = a, c = b, d = c] = values;
  return values.length === 2 ? [a, a, b, b] : values.length === 3 ? [a, b, b, c] : [a, b, c, d];
}

export const sum = (numbers: number[]) => numbers.reduce((total, each) => total + each, 0);

export const mean = (estimate: Estimate) => sum(corners(estimate)) / 4;

export function estimated(estimate: Estimate) {
  const [least, , , most] = corners(estimate);
  return workingTime(least) === workingTime(most)
    ? workingTime(least)
    : t("{least} to {most}", { least: workingTime(least), most: workingTime(most) });
}

/** An estimate as a form holds it. The likely time may be a range, which stays whole until it is retyped. */
export interface ThreePoints {
  best?: number;
  likely?: number | [number, number];
  worst?: number;
}

export function threePoints(estimate: Estimate | undefined): ThreePoints {
  if (estimate === undefined) return {};
  const [best, low, high, worst] = corners(estimate);
  return best === worst ? { likely: best } : { best, likely: low === high ? low : [low, high], worst };
}

/** An end that is left empty is the same as the likely time. */
export function estimateOf({ best, likely, worst }: ThreePoints): Estimate | undefined {
  const middle = [likely ?? []].flat();
  const values = [best ?? middle[0], ...middle, worst ?? middle.at(-1)].filter((each) => each !== undefined);
  return new Set(values).size > 1 ? values : values[0];
}
