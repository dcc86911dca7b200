// Keeps a page up to date: listens to the site's server-sent events, and loads its data when they say so.

import { signal } from "@preact/signals";
import { Refusal, refusalOf } from "./refusal";
import { open } from "./requests";
import { signedOut } from "./session";
import { now, sleep } from "./time";

const CONNECT_MILLISECONDS = 10_000;
const SILENCE_MILLISECONDS = 25_000; // Two of the center's heartbeats, and a margin.
const RETRY_MILLISECONDS = { least: 250, most: 4000 };
const REST_PER_LOAD = 2; // A slow center is asked less often.

export class Updates {
  /** When the connection was lost, or null while all is well. */
  readonly lostAt = signal<number | null>(null);

  #stream = new AbortController();
  #wake = () => {};
  #hearing = true;
  #wanted = false;
  #loading = false;

  constructor(
    private readonly load: () => Promise<void>,
    private readonly manner = { leastRest: 200, listensUnseen: false },
  ) {}

  /** A browser has six connections to a host, so a tab that nobody sees gives up its own. */
  get #rests() {
    return document.hidden && !this.manner.listensUnseen;
  }

  start() {
    document.addEventListener("visibilitychange", () => (this.#rests ? this.#stream.abort() : this.#wake()));
    addEventListener("offline", () => this.#stream.abort());
    addEventListener("online", () => this.#wake());
    this.refresh();
    this.#keepListening();
  }

  /** Loads once more, however often it is asked to meanwhile. */
  async refresh() {
    this.#wanted = true;
    if (this.#loading) return;
    this.#loading = true;
    while (this.#wanted && !signedOut.peek()) {
      this.#wanted = false;
      const began = performance.now();
      const loaded = await this.#loadOnce();
      this.#wanted ||= !loaded && this.#hearing;
      await sleep(
        Math.max(loaded ? this.manner.leastRest : 2000, REST_PER_LOAD * Math.min(performance.now() - began, 2500)),
      );
    }
    this.#loading = false;
  }

  async #loadOnce() {
    try {
      await this.load();
      if (this.#hearing) this.lostAt.value = null;
      return true;
    } catch (error) {
      refusalOf(error);
      this.lostAt.value ??= now();
      return false;
    }
  }

  async #keepListening() {
    for (let failures = 0; !signedOut.peek(); failures++) {
      try {
        if (!this.#rests) {
          await this.#listen(() => {
            failures = 0;
          });
        }
      } catch (error) {
        // A stream that merely ends is opened again at once. Only if that fails too is the connection lost.
        if (!this.#rests && error instanceof Refusal) {
          this.#hearing = false;
          this.lostAt.value ??= now();
        }
      }
      const woken = new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
      await Promise.race([woken, sleep(Math.min(RETRY_MILLISECONDS.least * 2 ** failures, RETRY_MILLISECONDS.most))]);
    }
  }

  /** Read with fetch, as an EventSource would need the token in its address. */
  async #listen(onHeard: () => void) {
    const stream = new AbortController();
    const giveUpAfter = (milliseconds: number) => setTimeout(() => stream.abort(), milliseconds);
    let watchdog = giveUpAfter(CONNECT_MILLISECONDS);
    this.#stream = stream;
    try {
      const { body } = await open("get", "/sites/{site}/updates", {}, { signal: stream.signal });
      const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
      let unfinished = "";
      for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
        clearTimeout(watchdog);
        watchdog = giveUpAfter(SILENCE_MILLISECONDS);
        this.#hearing = true;
        onHeard();
        const messages = (unfinished + read.value).split("\n\n");
        unfinished = messages.pop() ?? "";
        if (messages.some((message) => message.startsWith("event: changed"))) this.refresh();
      }
    } finally {
      clearTimeout(watchdog);
    }
  }
}
