// Who is signed in.

import { signal } from "@preact/signals";
import { forget, remembered } from "./storage";
import type { Caller } from "./types";

export const token = remembered<string>("token");
export const lastCaller = remembered<Caller>("caller");

/** Set once the center has asked for a token: `revoked` if the page had one. */
export const signedOut = signal<"unknown" | "revoked" | null>(null);

/** A phone may be shared or lost, so all that it shows goes with the token. Taps that are still unsent stay. */
export function changeToken(text: string | null) {
  if (text !== token.read()) forget("caller", "orders", "seen", "refused", "assets");
  token.write(text);
}

export function signIn(text: string | null) {
  changeToken(text);
  location.reload();
}

export function noteTokenRefused() {
  signedOut.value ??= token.read() ? "revoked" : "unknown";
  changeToken(null);
}

export const mayManage = (caller: Caller) => caller.role === "admin" || caller.role === "manager";
