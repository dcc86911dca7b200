// Makes elements for the rows and hours near the screen, and for no others, so a large site costs no more to scroll.

import { arrange, h, show } from "../ui/elements.js";
import { axis } from "./axis.js";
import { lane, nameplate } from "./lanes.js";
import { pixels } from "./scale.js";

// In pixels beyond the screen: how far is drawn, and how near the end of that may come before more is.
const DOWN = { drawn: 300, needed: 100 };
const ACROSS = { drawn: 900, needed: 350 };
const ROWS_A_FRAME = 3;

const widened = ([from, to], by) => [from - by, to + by];
const covers = (outer, inner) => outer[0] <= inner[0] && inner[1] <= outer[1];

export class Painter {
  #names = h(".names");
  #lanes = h(".lanes");
  labels = h(".labels");
  lines = h(".lines");
  body = h(".rows", this.#names, this.#lanes);

  #scene;
  #rows;
  /** The scene, with the stretch of time that is drawn. */
  #stretch = null;
  #band = null;
  #inView = null;
  #drawn = new Map();
  #nextFrame = null;

  begin(scene, rows) {
    [this.#scene, this.#rows, this.#stretch] = [scene, rows, null];
  }

  /** For a screen that shows these times and these heights. Most frames of a scroll change nothing. */
  paint(times, heights) {
    const beyond = (distance) => widened(times, distance / this.#scene.scale.pixelsPerMinute);
    const hoursDrawn = this.#stretch && covers(this.#stretch.during, beyond(ACROSS.needed));
    this.#inView = times;
    if (hoursDrawn && covers(this.#band, widened(heights, DOWN.needed))) return;
    if (!hoursDrawn) {
      this.#stretch = { ...this.#scene, leftEdge: times[0], during: beyond(ACROSS.drawn) };
      const { labels, lines } = axis(this.#stretch);
      show(this.labels, labels);
      show(this.lines, lines);
    }
    this.#band = widened(heights, DOWN.drawn);
    this.#paintRows();
  }

  barsIn(row) {
    return [...(this.#drawn.get(row.key)?.lane.querySelectorAll(".bar") ?? [])];
  }

  /** Rows that still look right on the screen are redrawn a few at a time, so that no frame takes long. */
  #paintRows() {
    const near = this.#rows.filter(({ top, height }) => top + height > this.#band[0] && top < this.#band[1]);
    const looksRight = ({ scale, during }) => scale === this.#stretch.scale && covers(during, this.#inView);
    const outdated = near.filter((row) => this.#drawn.get(row.key)?.stretch !== this.#stretch);
    const waiting = outdated
      .filter(({ key }) => this.#drawn.has(key) && looksRight(this.#drawn.get(key).stretch))
      .slice(ROWS_A_FRAME);
    for (const row of outdated) if (!waiting.includes(row)) this.#paintRow(row);
    this.#keepOnly(near);
    cancelAnimationFrame(this.#nextFrame);
    if (waiting.length) this.#nextFrame = requestAnimationFrame(() => this.#paintRows());
  }

  #paintRow(row) {
    const part = () => h(".row", { class: row.heading && "heading", "data-key": row.key });
    const parts = this.#drawn.get(row.key) ?? { name: part(), lane: part() };
    const place = { top: pixels(row.top), height: pixels(row.height) };
    for (const { style } of [parts.name, parts.lane]) Object.assign(style, place);
    show(parts.name, nameplate(row, this.#stretch));
    show(parts.lane, lane(row, this.#stretch));
    this.#drawn.set(row.key, { ...parts, stretch: this.#stretch });
  }

  #keepOnly(rows) {
    const kept = new Map(rows.map(({ key }) => [key, this.#drawn.get(key)]));
    for (const [key, { name, lane }] of this.#drawn) if (!kept.has(key)) [name, lane].forEach((each) => each.remove());
    this.#drawn = kept;
    const parts = (which) => [...kept.values()].map((each) => each[which]);
    arrange(this.#names, parts("name"));
    arrange(this.#lanes, parts("lane"));
  }
}
