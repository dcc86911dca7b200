// Values that outlast the page. Where the browser refuses to store one, it lasts as long as the page does.

export interface Remembered<T> {
  read(): T | null;
  write<Given extends T | null>(value: Given): Given;
}

const unstored = new Map<string, unknown>();
const keyOf = (name: string[]) => ["wrenchtime", ...name].join(":");

export function remembered<T>(...name: string[]): Remembered<T> {
  const key = keyOf(name);
  return {
    read() {
      try {
        return unstored.has(key) ? unstored.get(key) : JSON.parse(localStorage.getItem(key) ?? "null");
      } catch {
        return null;
      }
    },
    write(value) {
      try {
        if (value === null) localStorage.removeItem(key);
        else localStorage.setItem(key, JSON.stringify(value));
        unstored.delete(key);
      } catch {
        unstored.set(key, value);
      }
      return value;
    },
  };
}

/** Forgets every value whose name begins with one of these. */
export function forget(...kinds: string[]) {
  const isMeant = (key: string) => kinds.some((kind) => `${key}:`.startsWith(`${keyOf([kind])}:`));
  for (const key of [...unstored.keys()].filter(isMeant)) unstored.delete(key);
  try {
    for (const key of Object.keys(localStorage).filter(isMeant)) localStorage.removeItem(key);
  } catch {
    // Then nothing was stored.
  }
}
