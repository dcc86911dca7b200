// Something that a view asks of the center, and asks again when the site has changed or a minute has passed.

import { get, now } from "./requests.js";

export class Question {
  /** The latest answer, and the path that it came from. */
  answer = null;
  path = null;
  failure = null;

  #office;
  #onAnswer;
  #wanted = null;
  #asked = [];
  #waiting = false;

  constructor(office, onAnswer) {
    this.#office = office;
    this.#onAnswer = onAnswer;
  }

  /** Cheap enough for every drawing: one request is out at a time, and none if nothing is new. */
  async ask(path) {
    this.#wanted = path;
    const { picture, updates } = this.#office;
    const state = [path, picture, Math.floor(now())];
    if (this.#waiting || updates.lostAt !== null || state.every((each, index) => each === this.#asked[index])) return;
    [this.#asked, this.#waiting] = [state, true];
    try {
      [this.answer, this.path, this.failure] = [await get(path), path, null];
    } catch (error) {
      this.failure = error;
    }
    this.#waiting = false;
    this.#onAnswer();
    this.ask(this.#wanted);
  }
}
