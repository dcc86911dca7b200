// Sets of time, as sorted lists of [start, end].

import { sum } from "./estimates.js";

export const holds = (spans, minute) => spans.some(([start, end]) => start <= minute && minute < end);

export const length = (spans) => sum(spans.map(([start, end]) => end - start));

export function within(spans, [from, to]) {
  return spans
    .filter(([start, end]) => Math.max(start, from) < Math.min(end, to))
    .map(([start, end]) => [Math.max(start, from), Math.min(end, to)]);
}

/** The parts of one stretch that `spans` leave free. */
export function gaps(spans, [from, to]) {
  const edges = [from, ...within(spans, [from, to]).flat(), to];
  return edges.flatMap((edge, index) => (index % 2 === 0 && edge < edges[index + 1] ? [[edge, edges[index + 1]]] : []));
}
