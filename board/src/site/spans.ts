// Sets of time, as sorted lists of [start, end].

export type Span = [start: number, end: number];

export const holds = (spans: Span[], minute: number) => spans.some(([start, end]) => start <= minute && minute < end);

export function within(spans: Span[], [from, to]: Span): Span[] {
  return spans
    .filter(([start, end]) => Math.max(start, from) < Math.min(end, to))
    .map(([start, end]) => [Math.max(start, from), Math.min(end, to)]);
}

/** The parts of one stretch that `spans` leave free. */
export function gaps(spans: Span[], [from, to]: Span): Span[] {
  const free: Span[] = [];
  let reached = from;
  for (const [start, end] of within(spans, [from, to])) {
    if (reached < start) free.push([reached, start]);
    reached = Math.max(reached, end);
  }
  return reached < to ? [...free, [reached, to]] : free;
}

/** From each edge to the next. */
export const between = (edges: number[]): Span[] => edges.slice(1).map((end, index) => [edges[index] ?? end, end]);
