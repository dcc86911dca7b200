import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Shown } from "../center/types";
import type { Clock } from "../site/clock";
import type { Orders } from "./orders";

/** What every part of the technician's page draws from. */
export interface Phone {
  site: string;
  technician: string;
  clock: Clock;
  colleagues: Shown<"Orders">["colleagues"];
  nameOf(technician: string): string;
  /** Missing for somebody who only looks. */
  tap?: Orders["tap"];
  /** For a moment after a tap, when a second one would land on a button that was not there before. */
  settling: boolean;
}

export const PhoneContext = createContext<Phone | null>(null);

export function usePhone() {
  const phone = useContext(PhoneContext);
  if (!phone) throw new Error("a job is drawn outside the technician's page");
  return phone;
}
