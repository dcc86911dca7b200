// Makes events, reports them, and finds out what became of them.

import { t } from "../texts/translate";
import { Refusal } from "./refusal";
import { get, send } from "./requests";
import { sleep } from "./time";
import type { EventType } from "./types";

const ASKED_AGAIN_AFTER_MILLISECONDS = [0, 200, 500];

export type EventData = { task?: string } & Record<string, unknown>;
export interface CloudEvent {
  id: string;
  source: string;
  type: EventType;
  data: EventData;
  time?: string;
}

/** `crypto.randomUUID` is missing on plain HTTP, which is what many plant networks have. */
export function freshId() {
  const bytes = crypto.getRandomValues(new Uint8Array(10));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export const newEvent = (type: EventType, data: EventData): CloudEvent => ({
  id: `board-${freshId()}`,
  source: "board",
  type,
  data,
});

export const publish = (events: CloudEvent[], signal?: AbortSignal) =>
  send("post", "/sites/{site}/events", {}, { body: events, signal });

/** Whether the planner has applied a stored event yet. Throws the reason if it has turned it down or put it aside. */
export async function hasCounted({ id, source }: CloudEvent, signal?: AbortSignal) {
  const { status, reason } = await get("/sites/{site}/events/{event}", { event: id, source }, { signal });
  if (status !== "accepted" && status !== "applied")
    throw new Refusal(409, reason ?? t("The planner could not apply it."));
  return status === "applied";
}

/** Reports that have had no answer, by their content. Made again, they are the same events, and so count once. */
const unanswered = new Map<string, CloudEvent[]>();

/** Returns only once the planner has applied them all, and throws a `Refusal` otherwise. */
export async function reportAll(type: EventType, each: EventData[]) {
  const content = JSON.stringify([type, each]);
  const events = unanswered.get(content) ?? each.map((data) => newEvent(type, data));
  unanswered.set(content, events);
  try {
    await publish(events);
    for (const event of events) await untilCounted(event);
  } catch (error) {
    if (!(error instanceof Refusal && error.passing)) unanswered.delete(content);
    throw error;
  }
  unanswered.delete(content);
}

export const report = (type: EventType, data: EventData) => reportAll(type, [data]);

async function untilCounted(event: CloudEvent) {
  for (const pause of ASKED_AGAIN_AFTER_MILLISECONDS) {
    await sleep(pause);
    if (await hasCounted(event)) return;
  }
  throw new Refusal(503, t("It is stored, but the planner has not answered yet. Sending it again does no harm."));
}
