// Marks how a plan that is not approved yet differs from the one that is.

import { duration } from "../site/words.js";

const NOTICEABLE_MINUTES = 10;

/** The plan's bookings, each with its `change` in words, and an outline (`left`) where a task leaves a technician. */
export function withChanges(bookings, picture) {
  return bookings.flatMap((booking) => {
    const old = picture.bookingOf.get(booking.task.id);
    if (!old) return { ...booking, change: "new" };
    const leaving = old.crew.filter((id) => !booking.crew.includes(id));
    if (leaving.length) {
      return [
        { ...booking, change: `from ${picture.namesOf(leaving)}` },
        { ...old, crew: leaving, trainees: [], left: true },
      ];
    }
    const shift = booking.start - old.start;
    if (Math.abs(shift) < NOTICEABLE_MINUTES) return booking;
    return { ...booking, change: `${duration(Math.abs(shift))} ${shift > 0 ? "later" : "earlier"}` };
  });
}
