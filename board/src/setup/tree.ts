/** Each entry after its parent, with its depth. One whose parent is not listed stands at the top. */
export function asTree<T extends { id: string; parent?: string | null }>(entries: T[]): [T, number][] {
  const ids = new Set(entries.map(({ id }) => id));
  const children = new Map<string | null, T[]>();
  for (const entry of entries) {
    const parent = entry.parent && ids.has(entry.parent) ? entry.parent : null;
    children.get(parent)?.push(entry) ?? children.set(parent, [entry]);
  }
  const below = (parent: string | null, depth: number): [T, number][] =>
    (children.get(parent) ?? []).flatMap((each) => [[each, depth], ...below(each.id, depth + 1)]);
  return below(null, 0);
}
