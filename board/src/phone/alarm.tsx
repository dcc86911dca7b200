// News that must not be missed: it covers the page, and sounds and vibrates until it is acknowledged.

import { useEffect } from "preact/hooks";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { useModal } from "../ui/dialogs";
import { Icon } from "../ui/icons";
import type { Change } from "./news";

const REPEAT_MILLISECONDS = 5000;
const VIBRATION_MILLISECONDS = [400, 150, 400, 150, 400];
const NOTES_HERTZ = [880, 660, 880, 660];
const NOTE_SECONDS = 0.25;

let audio: AudioContext | undefined;

/** Browsers keep a page silent and still until it has been touched. */
export function allowSound() {
  addEventListener(
    "click",
    () => {
      audio ??= new AudioContext();
      audio.resume();
    },
    { capture: true },
  );
}

function ring() {
  if (!audio) return;
  navigator.vibrate?.(VIBRATION_MILLISECONDS);
  const [tone, start] = [new OscillatorNode(audio, { type: "square" }), audio.currentTime];
  for (const [index, hertz] of NOTES_HERTZ.entries())
    tone.frequency.setValueAtTime(hertz, start + index * NOTE_SECONDS);
  tone.connect(new GainNode(audio, { gain: 0.4 })).connect(audio.destination);
  tone.start(start);
  tone.stop(start + NOTES_HERTZ.length * NOTE_SECONDS);
}

export function Alarm({ changes, onSeen }: { changes: Change[]; onSeen(): void }) {
  useEffect(() => {
    ring();
    const timer = setInterval(ring, REPEAT_MILLISECONDS);
    return () => clearInterval(timer);
  }, []);
  return (
    <dialog
      ref={useModal()}
      class="alarm"
      role="alertdialog"
      aria-label={t("Your jobs have changed")}
      onCancel={onSeen}
    >
      <Icon shape="bell" />
      <ul>
        {changes.map(({ task, kind, title, words }) => (
          <li key={task}>
            <small>{kind}</small>
            <b>{title}</b> {words}
          </li>
        ))}
      </ul>
      <Button onClick={onSeen}>{t("Got it")}</Button>
    </dialog>
  );
}
