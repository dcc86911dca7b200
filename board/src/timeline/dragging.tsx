// Dragging a task to another technician or time. A drop only asks; nothing moves until the manager confirms.

import { useLayoutEffect, useState } from "preact/hooks";
import { now } from "../center/time";
import { type Booking, canDo, type Picture } from "../site/picture";
import { dotted } from "../texts/formats";
import { t } from "../texts/translate";
import { classes } from "../ui/marks";
import { isMovable } from "./bars";
import type { Row } from "./rows";
import { pixels } from "./scale";
import type { Place, Viewport } from "./viewport";

const SLACK_PIXELS = 5; // Less than this is a click.
const SAME_TIME_PIXELS = 14; // A drag that is nearly straight up or down leaves the time as it is.
const SNAP_MINUTES = 5;
const EDGE_PIXELS = 28;
const EDGE_SPEED = 10;

export type OnDrop = (booking: Booking, crew: string[], start?: number) => void;

export interface Grab extends Place {
  pointer: PointerEvent;
  minute: number;
}

interface Target {
  row: Row;
  start?: number;
}

/** What a press takes hold of, if anything. A finger scrolls, and moves a task with the form. */
export function grabbed(viewport: Viewport, pointer: PointerEvent): Grab | undefined {
  const task = (pointer.target as Element).closest<HTMLElement>(".movable")?.dataset.task;
  if (task === undefined || pointer.button !== 0 || pointer.pointerType === "touch") return undefined;
  const { row, minute } = viewport.under(pointer);
  const booking = row?.bookings.find((each) => each.task.id === task && !each.left && isMovable(each));
  return row && booking && { row, booking, pointer, minute };
}

function targetOf(viewport: Viewport, grab: Grab, pointer: PointerEvent): Target | undefined {
  const { row, minute } = viewport.under(pointer);
  const shift = minute - grab.minute;
  const snapped =
    SNAP_MINUTES * Math.max(Math.round((grab.booking.start + shift) / SNAP_MINUTES), Math.ceil(now() / SNAP_MINUTES));
  const sameTime = Math.abs(shift) * viewport.scale.pixelsPerMinute < SAME_TIME_PIXELS;
  return row?.technician && { row, start: sameTime ? undefined : snapped };
}

function drop({ row: from, booking }: Grab, { row, start }: Target, onDrop: OnDrop) {
  const to = row.technician?.id ?? "";
  const joins = !booking.crew.includes(to);
  if (joins || start !== undefined)
    onDrop(
      booking,
      booking.crew.map((id) => (joins && id === from.technician?.id ? to : id)),
      start,
    );
}

function scrollAtEdges(element: HTMLElement, { clientX, clientY }: PointerEvent) {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  const pull = (at: number, low: number, high: number) =>
    at > high - EDGE_PIXELS ? EDGE_SPEED : at < low + EDGE_PIXELS ? -EDGE_SPEED : 0;
  element.scrollBy(pull(clientX, left, right), pull(clientY, top, bottom));
}

interface Props {
  viewport: Viewport;
  picture: Picture;
  grab: Grab;
  onDrop: OnDrop;
  onEnd(): void;
}

/** Follows the pointer from a grab until it lets go, and outlines where the task would land. */
export function Drag({ viewport, picture, grab, onDrop, onEnd }: Props) {
  const [target, setTarget] = useState<Target>();

  useLayoutEffect(() => {
    const listeners = new AbortController();
    const options = { signal: listeners.signal, capture: true };
    let pointer: PointerEvent | undefined;
    let latest: Target | undefined;
    function aim() {
      latest = (pointer && targetOf(viewport, grab, pointer)) ?? latest;
      setTarget(latest);
    }
    function eachFrame() {
      if (listeners.signal.aborted || !pointer) return;
      scrollAtEdges(viewport.element, pointer);
      aim();
      requestAnimationFrame(eachFrame);
    }
    function move(event: PointerEvent) {
      if (!pointer) {
        if (Math.hypot(event.clientX - grab.pointer.clientX, event.clientY - grab.pointer.clientY) < SLACK_PIXELS)
          return;
        // So that letting go is no click on a bar.
        viewport.element.setPointerCapture(event.pointerId);
        requestAnimationFrame(eachFrame);
      }
      pointer = event;
      aim();
    }
    function letGo() {
      onEnd();
      if (latest) drop(grab, latest, onDrop);
    }
    addEventListener("pointermove", move, options);
    addEventListener("pointerup", letGo, options);
    addEventListener("pointercancel", onEnd, options);
    addEventListener("keydown", (event) => event.key === "Escape" && onEnd(), options);
    return () => listeners.abort();
  }, [grab]);

  if (!target?.row.technician) return null;
  const { row, start } = target;
  const { task, finish } = grab.booking;
  const from = start ?? grab.booking.start;
  const able = canDo(target.row.technician, task);
  return (
    <div
      class={classes("dragged", !able && "unable")}
      style={{ ...viewport.scale.box(from, from + finish - grab.booking.start), top: pixels(row.top) }}
    >
      {able
        ? dotted(target.row.technician.name, start && picture.clock.moment(start))
        : t("Needs {skill}", { skill: task.skill ?? "" })}
    </div>
  );
}
