import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Caller } from "../center/types";
import type { Picture } from "../site/picture";

/** What every view of the manager's page draws from. */
export interface Office {
  caller: Caller;
  mayManage: boolean;
  site: string;
  title: string;
  /** A new one comes with each change, so it also tells a view when to ask the center again. */
  picture: Picture;
  /** It moves on every few seconds. */
  now: number;
}

export const OfficeContext = createContext<Office | null>(null);

export function useOffice() {
  const office = useContext(OfficeContext);
  if (!office) throw new Error("a view is drawn outside the manager's page");
  return office;
}
