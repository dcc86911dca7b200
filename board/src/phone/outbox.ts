// Taps that the planner has yet to answer. They outlast the page, and go in order. Each keeps its id and its time,
// so however often it is sent it counts once, and as of when it was made.

import { signal } from "@preact/signals";
import { type CloudEvent, type EventData, hasCounted, newEvent, publish } from "../center/events";
import { type Refusal, refusalOf } from "../center/refusal";
import { signedOut } from "../center/session";
import { type Remembered, remembered } from "../center/storage";
import { now } from "../center/time";
import type { EventType } from "../center/types";
import { rfc3339 } from "../site/clock";
import { uploadPhoto } from "../ui/photos";

const RETRY_MILLISECONDS = 3000;
const PATIENCE_MILLISECONDS = 10_000;

/** `stored` once the center has it. */
export type Tap = CloudEvent & { stored?: boolean };

const photoOf = (tap: Tap) => remembered<string>("photo", tap.id);

export class Outbox {
  readonly taps = signal<Tap[]>([]);

  readonly #store: Remembered<Tap[]>;
  #sending = false;

  /** `onAnswer` hears of each tap that has counted, or has been refused. */
  constructor(
    site: string,
    technician: string,
    private readonly onAnswer: (tap: Tap, refusal?: Refusal) => void,
  ) {
    this.#store = remembered("outbox", site, technician);
    this.#change((taps) => taps);
    addEventListener("online", () => this.flush());
    setInterval(() => this.flush(), RETRY_MILLISECONDS);
  }

  add(type: EventType, data: EventData, photo?: string) {
    const tap = { ...newEvent(type, data), time: rfc3339(now()) };
    if (photo) photoOf(tap).write(photo);
    this.#change((taps) => [...taps, tap]);
    this.flush();
  }

  async flush() {
    if (this.#sending || signedOut.peek()) return;
    this.#sending = true;
    // Every tap is stored before any answer is waited for, so that a planner that is away holds none back.
    const next = () => this.taps.peek().find((tap) => !tap.stored) ?? this.taps.peek()[0];
    for (let tap = next(); tap && (await this.#advance(tap)); tap = next());
    this.#sending = false;
  }

  /** Takes a tap one step further. False if it has to wait. */
  async #advance(tap: Tap) {
    const { stored, ...event } = tap;
    const patience = AbortSignal.timeout(PATIENCE_MILLISECONDS);
    try {
      if (!stored) {
        await publish([event], patience);
        this.#change((taps) => taps.map((each) => (each.id === tap.id ? { ...each, stored: true } : each)));
        return true;
      }
      if (!(await hasCounted(event, patience))) return false;
      const photo = photoOf(tap).read();
      if (photo) await uploadPhoto(tap.data.task ?? "", tap.id, photo);
      this.#settle(tap);
    } catch (error) {
      const refusal = refusalOf(error);
      // A tap also waits for a new token.
      if (refusal.passing || refusal.status === 401) return false;
      this.#settle(tap, refusal);
    }
    return true;
  }

  #settle(tap: Tap, refusal?: Refusal) {
    this.onAnswer(tap, refusal);
    photoOf(tap).write(null);
    this.#change((taps) => taps.filter(({ id }) => id !== tap.id));
  }

  /** Made to what is stored, which another tab may have changed. */
  #change(revise: (taps: Tap[]) => Tap[]) {
    this.taps.value = this.#store.write(revise(this.#store.read() ?? []));
  }
}
