// Marks how a plan that is not approved yet differs from the one that is.

import type { Booking, Picture } from "../site/picture";
import { duration } from "../texts/formats";
import { t } from "../texts/translate";

const NOTICEABLE_MINUTES = 10;

/** The plan's bookings, each with its `change` in words, and an outline (`left`) where a task leaves a technician. */
export function withChanges(bookings: Booking[], picture: Picture): Booking[] {
  return bookings.flatMap((booking) => {
    const old = picture.bookingOf.get(booking.task.id);
    if (!old) return { ...booking, change: t("new"), isNew: true };
    const leaving = old.crew.filter((id) => !booking.crew.includes(id));
    if (leaving.length) {
      return [
        { ...booking, change: t("from {names}", { names: picture.namesOf(leaving) }) },
        { ...old, crew: leaving, trainees: [], left: true },
      ];
    }
    const shift = booking.start - old.start;
    if (Math.abs(shift) < NOTICEABLE_MINUTES) return booking;
    const time = duration(Math.abs(shift));
    return { ...booking, change: shift > 0 ? t("{time} later", { time }) : t("{time} earlier", { time }) };
  });
}
