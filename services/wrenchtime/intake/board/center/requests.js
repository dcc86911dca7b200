// Calls to the center's public routes.

import { token } from "./session.js";

const PATIENCE_MILLISECONDS = 45_000;
const NOTICEABLE_SKEW_MILLISECONDS = 5000;

let skew = 0;
let signedOut = () => {};

/** The center said no, in words for the user. Status 0 means that it did not answer. */
export class Refusal extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }

  /** Whether the same request may well succeed later. */
  get passing() {
    return [0, 408, 429].includes(this.status) || this.status >= 500;
  }
}

export function whenSignedOut(listener) {
  signedOut = listener;
}

/** Minutes since 1970 on the center's clock, which a wall screen or a phone may not share. */
export const now = () => (Date.now() + skew) / 60_000;

/** A tagged template for routes, in which ids are escaped: route`sites/${site}/tasks/${id}`. */
export const route = (parts, ...ids) => String.raw({ raw: parts }, ...ids.map(encodeURIComponent));

export async function open(method, path, body, signal = AbortSignal.timeout(PATIENCE_MILLISECONDS)) {
  const headers = token.read() ? { Authorization: `Bearer ${token.read()}` } : {};
  const asIs = body === undefined || body instanceof Blob;
  if (!asIs) headers["Content-Type"] = "application/json";
  const request = { method, headers, signal, body: asIs ? body : JSON.stringify(body), cache: "no-store" };
  const reply = await fetch(`v1/${path}`, request).catch(unanswered);
  const ahead = Date.parse(reply.headers.get("Date")) - Date.now();
  skew = Math.abs(ahead) > NOTICEABLE_SKEW_MILLISECONDS ? ahead : 0;
  if (reply.ok) return reply;

  const problem = await reply.json().catch(() => ({}));
  if (reply.status === 401) signedOut(token.read() ? "That token is not known, or has been revoked." : null);
  throw new Refusal(reply.status, problem.detail ?? `the center answered with status ${reply.status}`);
}

export async function send(method, path, body) {
  return (await open(method, path, body)).json().catch(unanswered);
}

export const get = (path) => send("GET", path);

function unanswered() {
  throw new Refusal(0, "the center cannot be reached");
}
