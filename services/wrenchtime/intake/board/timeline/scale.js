// Where a time lies on the timeline.

export class Scale {
  constructor(start, end, pixelsPerMinute) {
    Object.assign(this, { start, end, pixelsPerMinute });
  }

  x(minute) {
    return (minute - this.start) * this.pixelsPerMinute;
  }

  minute(x) {
    return this.start + x / this.pixelsPerMinute;
  }

  at(minute) {
    return { left: pixels(this.x(minute)) };
  }

  /** The style of a box from one time to another, cut off at the ends of the timeline. */
  box(from, to) {
    const [left, right] = [Math.max(from, this.start), Math.min(to, this.end)].map((minute) => this.x(minute));
    return { left: pixels(left), width: pixels(Math.max(0, right - left)) };
  }
}

export const pixels = (length) => `${Math.round(length * 10) / 10}px`;
