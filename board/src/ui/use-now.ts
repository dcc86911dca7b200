import { useEffect, useState } from "preact/hooks";
import { now } from "../center/time";

const TICK_MILLISECONDS = 10_000;

/** The time, which moves on every few seconds while the page can be seen. */
export function useNow() {
  const [time, setTime] = useState(now);
  useEffect(() => {
    const tick = () => document.hidden || setTime(now());
    const timer = setInterval(tick, TICK_MILLISECONDS);
    document.addEventListener("visibilitychange", tick);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", tick);
    };
  }, []);
  return time;
}
