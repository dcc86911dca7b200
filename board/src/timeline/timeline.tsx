// The timeline: a row for each technician, and their work along it.

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Booking, Picture } from "../site/picture";
import { t } from "../texts/translate";
import { AxisLabels, AxisLines } from "./axis";
import { Drag, type Grab, grabbed, type OnDrop } from "./dragging";
import { actOnKey } from "./keys";
import { Lane, Name } from "./lanes";
import { layOutRows } from "./rows";
import { firstZoom, pixels, Scale } from "./scale";
import type { Scene } from "./scene";
import type { Viewport } from "./viewport";

const REST_MILLISECONDS = 250;

interface Props extends Pick<Scene, "picture" | "now" | "selected" | "matches"> {
  viewport: Viewport;
  bookings: Booking[];
  onSelect(task: string): void;
  /** Without it, nothing can be dragged. */
  onDrop?: OnDrop;
}

export function Timeline(latest: Props) {
  const [grab, setGrab] = useState<Grab>();
  // Nothing moves under the pointer during a drag.
  const shown = useRef(latest);
  if (!grab) shown.current = latest;
  const { viewport, picture, bookings, now, selected, matches, onSelect, onDrop } = shown.current;

  const [zoom, hoursDrawn, [top, bottom]] = [
    viewport.zoom.value,
    viewport.hoursDrawn.value,
    viewport.heightsDrawn.value,
  ];
  const rows = useMemo(
    () => layOutRows(picture, [...picture.finished, ...bookings], now, matches),
    [picture, bookings, now, matches],
  );
  const scale = useMemo(() => scaleOf(picture, zoom), [picture, zoom]);
  const scene = useMemo<Scene>(
    () => ({ picture, scale, now, selected, matches, mayDrag: Boolean(onDrop), ...hoursDrawn }),
    [picture, scale, now, selected, matches, hoursDrawn],
  );
  Object.assign(viewport, { rows, scale });
  const element = useViewport(viewport, bookings, now);
  useLayoutEffect(() => {
    if (!zoom) return;
    viewport.settle();
    viewport.drawAfresh();
  }, [scale, now]);
  useLayoutEffect(() => showWhatIsWanted(viewport), [viewport.wanted.value, hoursDrawn, top]);

  function onClick({ target }: MouseEvent) {
    const task = (target as Element).closest<HTMLElement>(".bar")?.dataset.task;
    if (task !== undefined) onSelect(task);
  }
  const near = zoom ? rows.filter((row) => row.top + row.height > top && row.top < bottom) : [];
  const last = rows.at(-1);
  return (
    // biome-ignore lint/a11y/useSemanticElements: it is a group of buttons, not of fields.
    <div
      ref={element}
      class="timeline"
      role="group"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys lead from here to its tasks.
      tabIndex={0}
      aria-label={t("Timeline. Arrow keys go from task to task.")}
      onClick={onClick}
      onKeyDown={(event) => actOnKey(viewport, event)}
      onPointerDown={(event) => setGrab(grabbed(viewport, event))}
    >
      <div class="sheet" style={{ width: `calc(var(--names) + ${pixels(scale.x(scale.end))})` }}>
        <div class="axis" aria-hidden="true">
          <div class="corner">{t("{zone} time", { zone: picture.clock.zone.replace(/^(?!Etc).*\//, "") })}</div>
          {useMemo(
            () => (
              <AxisLabels scene={scene} />
            ),
            [scene],
          )}
        </div>
        {useMemo(
          () => (
            <AxisLines scene={scene} />
          ),
          [scene],
        )}
        <div class="rows" style={{ height: pixels(last ? last.top + last.height : 0) }}>
          <div class="names">
            {near.map((row) => (
              <Name key={row.key} row={row} scene={scene} />
            ))}
          </div>
          <div class="lanes">
            {near.map((row) => (
              <Lane key={row.key} row={row} scene={scene} />
            ))}
          </div>
        </div>
        <i class="now" style={scale.at(now)} />
        {grab && onDrop && (
          <Drag viewport={viewport} picture={picture} grab={grab} onDrop={onDrop} onEnd={() => setGrab(undefined)} />
        )}
      </div>
    </div>
  );
}

const scaleOf = ({ midnights }: Picture, zoom: number) =>
  new Scale(midnights[0] ?? 0, midnights.at(-1) ?? 0, zoom || 1);

/** Ties the viewport to the element that scrolls. */
function useViewport(viewport: Viewport, firstBookings: Booking[], now: number) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    viewport.element = element;
    viewport.measure();
    viewport.zoom.value = firstZoom(firstBookings, viewport.pixelsAhead, now);

    let atRest: ReturnType<typeof setTimeout>;
    function scrolled() {
      viewport.scrolled();
      clearTimeout(atRest);
      atRest = setTimeout(() => viewport.drawAfresh(), REST_MILLISECONDS);
    }
    function pinched(event: WheelEvent) {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      viewport.zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 150), viewport.under(event).minute);
    }
    element.addEventListener("scroll", scrolled, { passive: true });
    element.addEventListener("wheel", pinched, { passive: false });
    const resizing = new ResizeObserver(() => {
      viewport.measure();
      viewport.settle();
    });
    resizing.observe(element);
    return () => resizing.disconnect();
  }, []);
  return ref;
}

function showWhatIsWanted(viewport: Viewport) {
  const wanted = viewport.wanted.peek();
  if (!wanted || !viewport.zoom.peek()) return;
  const place = wanted.find(viewport.rows);
  const before = [viewport.hoursDrawn.peek(), viewport.heightsDrawn.peek()];
  if (place) viewport.scrollTo(place);
  // Its bar may need one more drawing to be there.
  if (before[0] !== viewport.hoursDrawn.peek() || before[1] !== viewport.heightsDrawn.peek()) return;
  viewport.wanted.value = null;
  const bar =
    place && `.lanes [data-key="${CSS.escape(place.row.key)}"] .bar[data-task="${CSS.escape(place.booking.task.id)}"]`;
  const focused = bar ? viewport.element.querySelector<HTMLElement>(bar) : null;
  if (wanted.focus)
    (focused ?? (viewport.element.matches(":focus-within") ? null : viewport.element))?.focus({ preventScroll: true });
}
