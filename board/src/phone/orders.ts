// A technician's orders as their phone keeps them, with their taps and what they have seen.

import { batch, computed, type Signal, signal } from "@preact/signals";
import type { CloudEvent, EventData } from "../center/events";
import { Refusal } from "../center/refusal";
import { get } from "../center/requests";
import { type Remembered, remembered } from "../center/storage";
import { now } from "../center/time";
import { asTask, type EventType, type Shown } from "../center/types";
import { Updates } from "../center/updates";
import { DAY } from "../site/clock";
import { t } from "../texts/translate";
import { toast } from "../ui/toasts";
import { asSeen, type Seen } from "./news";
import { Outbox } from "./outbox";
import { afterTaps } from "./taps";

const LEAST_REST_MILLISECONDS = 1500; // Every phone of a site hears of every change.
const PATIENCE_MILLISECONDS = 10_000;
/** A phone that stays out of reach cannot learn that its link was revoked, so what it keeps runs out. */
const KEPT_MINUTES = 3 * DAY;

type Answer = Shown<"Orders"> & { loadedAt: number };

export interface RefusedTap {
  id: string;
  title: string;
  reason: string;
}

/** A signal whose value outlasts the page. */
function kept<T>(store: Remembered<T>): Signal<T | null> {
  const value = signal(store.read());
  value.subscribe((latest) => store.write(latest));
  return value;
}

export class Orders {
  readonly answer: Signal<Answer | null>;
  readonly seen: Signal<Seen[] | null>;
  readonly refused: Signal<RefusedTap[] | null>;
  /** Why there are no orders to be had. */
  readonly failure = signal<Refusal | undefined>(undefined);
  readonly outbox: Outbox;
  /** A phone in a pocket still has to ring. */
  readonly updates = new Updates(() => this.#load(), { leastRest: LEAST_REST_MILLISECONDS, listensUnseen: true });
  readonly #counted = signal<CloudEvent[]>([]);

  /** Those that are open and those that are lately done, as they are after all taps. */
  readonly #jobs = computed(() => {
    const { orders = [], done = [] } = this.answer.value ?? {};
    return afterTaps([...orders, ...done].map(asTask), this.#counted.value, this.outbox.taps.value);
  });

  constructor(
    site: string,
    readonly technician: string,
  ) {
    this.answer = kept(remembered("orders", site, technician));
    this.seen = kept(remembered("seen", site, technician));
    this.refused = kept(remembered("refused", site, technician));
    if (!(now() - (this.answer.value?.loadedAt ?? 0) < KEPT_MINUTES)) this.answer.value = null;
    this.outbox = new Outbox(site, technician, (tap, refusal) => {
      this.#answered(tap, refusal);
      this.updates.refresh();
    });
  }

  get open() {
    return this.#jobs.value.filter(({ status }) => status !== "done" && status !== "held");
  }

  get done() {
    return this.#jobs.value.filter(({ status }) => status === "done");
  }

  start() {
    this.updates.start();
    this.outbox.flush();
  }

  /** What they take off their list or put back on it themselves is no news to them. */
  tap(type: EventType, data: EventData, photo?: string) {
    const own = this.#jobs.value.filter(({ id }) => id === data.task);
    const others = (this.seen.value ?? []).filter(({ id }) => id !== data.task);
    if (type === "task.completed" || type === "task.held") this.seen.value = others;
    if (type === "task.reopened") this.seen.value = [...others, ...own.map(asSeen)];
    this.outbox.add(type, data, photo);
  }

  /** The news of these tasks, or of all. */
  acknowledge(tasks?: string[]) {
    const isMeant = ({ id }: { id: string }) => tasks?.includes(id) ?? true;
    this.seen.value = [
      ...(this.seen.value ?? []).filter((each) => !isMeant(each)),
      ...this.open.filter(isMeant).map(asSeen),
    ];
  }

  #answered(tap: CloudEvent, refusal?: Refusal) {
    const { task = "", title } = tap.data;
    if (refusal) {
      const named = this.#jobs.value.find(({ id }) => id === task)?.title ?? title ?? task;
      this.refused.value = [
        ...(this.refused.value ?? []),
        { id: tap.id, title: String(named), reason: refusal.message },
      ];
      return;
    }
    this.#counted.value = [...this.#counted.value, tap];
    if (tap.type === "breakdown.reported") toast(t("The breakdown is reported"));
  }

  async #load() {
    const applied = this.#counted.value.length;
    try {
      const options = { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) };
      const answer = await get(
        "/sites/{site}/technicians/{technician}/orders",
        { technician: this.technician },
        options,
      );
      batch(() => {
        this.answer.value = { ...answer, loadedAt: now() };
        this.#counted.value = this.#counted.value.slice(applied);
        this.failure.value = undefined;
        // At a first look nothing is news.
        if (!this.seen.value) this.acknowledge();
      });
    } catch (error) {
      if (!(error instanceof Refusal && [403, 404].includes(error.status))) throw error;
      this.answer.value = null;
      this.failure.value = error;
    }
  }
}
