// Something that a view asks of the center, and asks again when it may have changed.

import { useEffect, useRef, useState } from "preact/hooks";
import { type Refusal, refusalOf } from "./refusal";
import { type Answer, get, type Parameters, type Route } from "./requests";

export interface Asked<T> {
  /** The latest, which may be to the question before while `current` is false. */
  answer?: T;
  current: boolean;
  failure?: Refusal;
  askAgain(): void;
}

/** Asks again when `asOf` changes. One request is out at a time, however fast that happens. */
export function useAnswer<R extends Route<"get">>(
  route: R,
  parameters: Parameters<"get", R>,
  asOf?: unknown,
): Asked<Answer<"get", R>> {
  const question = JSON.stringify([route, parameters]);
  const [latest, setLatest] = useState<{ question?: string; answer?: Answer<"get", R>; failure?: Refusal }>({});
  const [repeats, setRepeats] = useState(0);
  const queue = useRef<{ busy: boolean; next?: () => Promise<void> }>({ busy: false }).current;

  useEffect(() => {
    queue.next = () =>
      get(route, parameters).then(
        (answer) => setLatest({ question, answer }),
        (error) => setLatest((before) => ({ ...before, failure: refusalOf(error) })),
      );
    async function work() {
      queue.busy = true;
      for (let ask = queue.next; ask; ask = queue.next) {
        queue.next = undefined;
        await ask();
      }
      queue.busy = false;
    }
    if (!queue.busy) work();
  }, [question, asOf, repeats]);

  return { ...latest, current: latest.question === question, askAgain: () => setRepeats((count) => count + 1) };
}
