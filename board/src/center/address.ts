// The place in the address bar. It lies in the fragment, which no server sees.

import { signal } from "@preact/signals";

type Part = "site" | "view" | "part" | "technician" | "token" | "error";
export type Address = Partial<Record<Part, string>>;
type Changes = Partial<Record<Part, string | null>>;

export const addressOf = (url: string): Address => Object.fromEntries(new URLSearchParams(new URL(url).hash.slice(1)));

export const address = signal(addressOf(location.href));

addEventListener("hashchange", () => {
  address.value = addressOf(location.href);
});

/** The present address with some parts changed. A null part is left out. */
export function link(changes: Changes) {
  const parts = Object.entries({ ...address.value, ...changes }).filter(
    (part): part is [string, string] => part[1] != null,
  );
  return `#${new URLSearchParams(parts)}`;
}

export function goTo(changes: Changes, { replace = false } = {}) {
  if (replace) history.replaceState(null, "", link(changes).replace(/^#$/, location.pathname));
  else location.hash = link(changes);
  address.value = addressOf(location.href);
}
