// Saves a change to the site's setup. It is made to the setup as it is at that moment, so that it erases nobody's.

import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { Refusal } from "../center/refusal";
import { open, send } from "../center/requests";
import type { Given } from "../center/types";
import { Conflict, merged } from "../forms/changes";
import { t } from "../texts/translate";
import { toast } from "../ui/toasts";

const ATTEMPTS = 3;
const STALE = 412;

export type Setup = Given<"Site">;

/** The setup as it was last read, and how to have it read again. */
export const SetupContext = createContext<{ setup: Setup; reload(): void }>({ setup: {}, reload() {} });
export const useSetup = () => useContext(SetupContext);

/** `change` gives the sections that are to differ. */
export async function saveSetup(change: (latest: Setup) => Setup) {
  for (let attempt = 1; ; attempt++) {
    const reply = await open("get", "/sites/{site}/setup", {});
    try {
      const options = { body: change(await reply.json()), headers: { "If-Match": reply.headers.get("ETag") ?? "*" } };
      const { warnings } = await send("put", "/sites/{site}", {}, options);
      for (const warning of warnings.slice(0, 2)) toast(warning, { shape: "at-risk" });
      return;
    } catch (error) {
      if (error instanceof Conflict)
        throw new Refusal(
          409,
          t("Somebody else has just changed the same thing. Cancel to see their change, and then make yours again."),
        );
      if (!(error instanceof Refusal && error.status === STALE) || attempt === ATTEMPTS) throw error;
    }
  }
}

/** A list with one entry added (no `opened`), changed, or removed (no `mine`). */
export function withEntry<T extends { id: string }>(entries: T[], opened: T | undefined, mine: T | undefined): T[] {
  const index = entries.findIndex(({ id }) => id === (opened ?? mine)?.id);
  const theirs = entries[index];
  if (!mine) return entries.filter((each) => each !== theirs);
  if (!opened && theirs) throw new Refusal(409, t("The id “{id}” is taken.", { id: mine.id }));
  if (!opened) return [...entries, mine];
  if (!theirs) throw new Conflict();
  return entries.with(index, merged(opened, mine, theirs));
}
