// Keeps a page up to date: listens to the site's server-sent events, and reloads its data when they say so.

import { Refusal, now, open, route } from "./requests.js";

const CONNECT_MILLISECONDS = 10_000;
const SILENCE_MILLISECONDS = 25_000; // Two of the center's heartbeats, and a margin.
const RETRY_MILLISECONDS = [250, 1000, 2000, 4000];
const REST_PER_LOAD = 2; // A slow center is asked less often.

const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export class Updates {
  /** When the connection was lost, or null while all is well. */
  lostAt = null;

  #site;
  #load;
  #onConnection;
  #leastRest;
  #stream = new AbortController();
  #wake = () => {};
  #hearing = true;
  #wanted = false;
  #loading = false;
  #signedOut = false;

  constructor(site, { load, onConnection, leastRest = 200 }) {
    this.#site = site;
    this.#load = load;
    this.#onConnection = onConnection;
    this.#leastRest = leastRest;
  }

  start() {
    // A browser has six connections to a host, so a tab that nobody sees gives up its own.
    document.addEventListener("visibilitychange", () => (document.hidden ? this.#stream.abort() : this.#wake()));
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
    while (this.#wanted && !this.#signedOut) {
      this.#wanted = false;
      const began = performance.now();
      const loaded = await this.#loadOnce();
      this.#wanted ||= !loaded && this.#hearing;
      await sleep(Math.max(loaded ? this.#leastRest : 2000, REST_PER_LOAD * Math.min(performance.now() - began, 5000)));
    }
    this.#loading = false;
  }

  async #loadOnce() {
    try {
      await this.#load();
      if (this.#hearing) this.#setLost(false);
      return true;
    } catch (error) {
      this.#failed(error);
      return false;
    }
  }

  async #keepListening() {
    for (let failures = 0; !this.#signedOut; failures++) {
      try {
        if (!document.hidden) await this.#listen(() => (failures = 0));
      } catch (error) {
        // A stream that merely ends is opened again at once. Only if that fails too is the connection lost.
        if (!document.hidden && error instanceof Refusal) {
          this.#hearing = false;
          this.#failed(error);
        }
      }
      const pause = RETRY_MILLISECONDS[Math.min(failures, RETRY_MILLISECONDS.length - 1)];
      await Promise.race([sleep(pause), new Promise((resolve) => (this.#wake = resolve))]);
    }
  }

  /** Read with fetch, as an EventSource would need the token in its address. */
  async #listen(onHeard) {
    const stream = (this.#stream = new AbortController());
    const giveUpAfter = (milliseconds) => setTimeout(() => stream.abort(), milliseconds);
    let watchdog = giveUpAfter(CONNECT_MILLISECONDS);
    try {
      const reply = await open("GET", route`sites/${this.#site}/updates`, undefined, stream.signal);
      const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
      let unfinished = "";
      for (let read = await reader.read(); !read.done; read = await reader.read()) {
        clearTimeout(watchdog);
        watchdog = giveUpAfter(SILENCE_MILLISECONDS);
        this.#hearing = true;
        onHeard();
        const messages = (unfinished + read.value).split("\n\n");
        unfinished = messages.pop();
        if (messages.some((message) => message.startsWith("event: changed"))) this.refresh();
      }
    } finally {
      clearTimeout(watchdog);
    }
  }

  #failed(error) {
    if (!(error instanceof Refusal)) reportError(error);
    this.#signedOut ||= error.status === 401;
    this.#setLost(true);
  }

  #setLost(lost) {
    if (lost === (this.lostAt !== null)) return;
    this.lostAt = lost ? now() : null;
    this.#onConnection();
  }
}
