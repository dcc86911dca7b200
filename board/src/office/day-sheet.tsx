// A day's work for each technician, to print and tick off.

import { render } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { download, open } from "../center/requests";
import type { Booking, Technician } from "../site/picture";
import { between, type Span, within } from "../site/spans";
import { assetOf, titleOf } from "../site/tasks";
import { dotted, workingTime } from "../texts/formats";
import { t } from "../texts/translate";
import { layOutRows } from "../timeline/rows";
import { Button, Segments } from "../ui/controls";
import { Empty, KindBadge, Noted, PageHeading, type Parent, RiskBadge, Row, Table } from "../ui/marks";
import { announce } from "../ui/toasts";
import { type Office, useOffice } from "./context";

const DAYS_OFFERED = 4;

const daysFrom = ({ picture, now }: Office) => between(picture.midnights).filter(([, end]) => end > now);

export function DaySheetView() {
  const office = useOffice();
  const [ahead, setAhead] = useState(0);
  const days = daysFrom(office).slice(0, DAYS_OFFERED);
  const save = () => announce(download(open("get", "/sites/{site}/schedule.xlsx", {}), `${office.site}.xlsx`));
  return (
    <div class="page">
      <DaySheet office={office} day={days[ahead]}>
        <Segments
          label={t("Day")}
          choices={days.map(([start], count) => [count, office.picture.clock.weekday(start)])}
          chosen={ahead}
          choose={setAhead}
        />
        <Button onClick={save}>{t("Whole plan as Excel")}</Button>
        <Button class="primary" shape="print" onClick={() => print()}>
          {t("Print")}
        </Button>
      </DaySheet>
    </div>
  );
}

/** A timeline is no use on paper, so it prints as today's sheet. That is drawn only then, and at once. */
export function Printout() {
  const office = useOffice();
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const listeners = new AbortController();
    const fill = (printing: boolean) => () =>
      element.current && render(printing && <DaySheet office={office} day={daysFrom(office)[0]} />, element.current);
    addEventListener("beforeprint", fill(true), listeners);
    addEventListener("afterprint", fill(false), listeners);
    return () => listeners.abort();
  }, [office]);
  return <div ref={element} class="printout" />;
}

function DaySheet({ office, day, children }: Parent & { office: Office; day?: Span }) {
  if (!day) return null;
  const { picture, title, now } = office;
  const { clock } = picture;
  const parts = layOutRows(picture, picture.bookings, now).flatMap(({ technician, bookings }) => {
    const own = technician ? bookings.filter((each) => isWorkedOn(each, technician, day)) : [];
    return technician && own.length
      ? [<Part key={technician.id} office={office} technician={technician} bookings={own} day={day} />]
      : [];
  });
  const about = t("{site}, as planned on {date} at {time} ({zone})", {
    site: title,
    date: clock.date(now),
    time: clock.time(now),
    zone: clock.zone,
  });
  return (
    <>
      <PageHeading title={t("Day sheet for {date}", { date: clock.date(day[0]) })} about={about}>
        {children}
      </PageHeading>
      {parts.length ? parts : <Empty>{t("No work is planned for this day.")}</Empty>}
    </>
  );
}

/** A job that lies over somebody's day off is no work for that day. One that starts or ends outside a shift is a call-out. */
function isWorkedOn({ start, finish }: Booking, { onSite }: Technician, day: Span) {
  const [part] = within([[start, finish]], day);
  return part !== undefined && (within(onSite, part).length > 0 || start >= day[0] || finish < day[1]);
}

function Part({
  office: { picture },
  technician,
  bookings,
  day,
}: {
  office: Office;
  technician: Technician;
  bookings: Booking[];
  day: Span;
}) {
  const at = (minute: number) => picture.clock.moment(minute, day[0]);
  const shifts = technician.onSite.filter((shift) => within([shift], day).length);
  const hours = shifts.map(([start, end]) =>
    start <= day[0] && end >= day[1] ? t("all day") : `${at(start)} – ${at(end)}`,
  );

  function row(booking: Booking) {
    const { task, crew, trainees, assignment, due } = booking;
    const others = { names: picture.namesOf(crew.filter((id) => id !== technician.id)) };
    const travel = new Map(Object.entries(assignment?.travel ?? {})).get(technician.id);
    const about = dotted(
      task.title && task.id,
      task.mode_name,
      others.names && (booking.asTrainee ? t("as a trainee of {names}", others) : t("with {names}", others)),
      !booking.asTrainee && trainees.length && t("training {names}", { names: picture.namesOf(trainees) }),
      travel && t("{time} of travel first", { time: workingTime(travel) }),
      task.notes,
    );
    const what = (
      <Noted note={about}>
        <b>{titleOf(task)}</b> <KindBadge task={task} /> <RiskBadge booking={booking} />
      </Noted>
    );
    return (
      <Row
        heading={`${at(booking.start)} – ${at(booking.finish)}`}
        cells={[what, dotted(assetOf(task), task.location), due !== null && at(due), <i class="tick-box" />]}
      />
    );
  }
  return (
    <section class="card day-part">
      <h3>
        {technician.name}
        <small>{hours.join(", ") || t("outside their shifts")}</small>
      </h3>
      <Table kind="day-work" headings={[t("When"), t("Task"), t("Asset"), t("Due"), t("Done")]}>
        {bookings.map(row)}
      </Table>
    </section>
  );
}
