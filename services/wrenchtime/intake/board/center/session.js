// What the browser keeps: the token, small preferences, and the place in the address bar.

/** A value that outlasts the page. Where the browser refuses to store it, it lasts as long as the page does. */
export function remembered(...name) {
  const key = ["wrenchtime", ...name].join(":");
  return {
    read() {
      try {
        return unstored.has(key) ? unstored.get(key) : JSON.parse(localStorage.getItem(key));
      } catch {
        return null;
      }
    },
    write(value) {
      try {
        localStorage.setItem(key, JSON.stringify(value));
        unstored.delete(key);
      } catch {
        unstored.set(key, value);
      }
      return value;
    },
  };
}

const unstored = new Map();

export const token = remembered("token");

export function address(url = location.href) {
  return Object.fromEntries(new URLSearchParams(new URL(url).hash.slice(1)));
}

/** The present address with some parts changed. A null part is left out. */
export function link(changes) {
  const parts = Object.entries({ ...address(), ...changes }).filter(([, value]) => value != null);
  return `#${new URLSearchParams(parts)}`;
}

export function goTo(changes, { replace = false } = {}) {
  if (replace) history.replaceState(null, "", link(changes).replace(/^#$/, location.pathname));
  else location.hash = link(changes);
}

/** A personal link carries its token in the fragment, which no server sees. It must not stay in the history. */
export function takeTokenFromLink() {
  const given = address().token;
  if (!given) return;
  if (given !== token.read()) remembered("caller").write(null);
  token.write(given);
  goTo({ token: null }, { replace: true });
}

export function signIn(text) {
  remembered("caller").write(null);
  token.write(text);
  location.reload();
}

/** A phone may be shared, so the orders kept on it go too. Taps that are still unsent stay. */
export function signOut() {
  const kept = Object.keys(localStorage).filter((key) => /^wrenchtime:(orders|seen):/.test(key));
  for (const key of kept) localStorage.removeItem(key);
  signIn(null);
}

export const mayManage = (caller) => caller.role === "admin" || caller.role === "manager";
