// A task on the timeline: its likely span solid, its possible span fading out, and a mark at its due time.

import type { Booking, Picture, Technician } from "../site/picture";
import { gaps, type Span, within } from "../site/spans";
import { assetOf, isEmergency, STATUS, titleOf } from "../site/tasks";
import { dotted, percent } from "../texts/formats";
import { t } from "../texts/translate";
import { Icon, type Shape } from "../ui/icons";
import { classes, riskInWords } from "../ui/marks";
import type { Scale } from "./scale";
import { keptInView, type Scene } from "./scene";

const PIXELS_FOR = { icon: 16, words: 46 };
const FADE_PERCENT = 20;

const overlap = ([from, to]: Span, during: Span) => from <= during[1] && to >= during[0];

export function isInScene({ earliest, latest, due }: Booking, { during }: Scene) {
  return overlap([Math.min(earliest, due ?? earliest), Math.max(latest, due ?? latest)], during);
}

export const isMovable = ({ status, crew, asTrainee, leg }: Booking) =>
  crew.length > 0 && !asTrainee && !leg && status !== "started" && status !== "done";

/** Only the parts of it that lie in the scene's stretch of time. */
export function Bars({ booking, technician, scene }: { booking: Booking; technician?: Technician; scene: Scene }) {
  const { task, start, finish, earliest, latest, due } = booking;
  const { scale, during } = scene;
  if (booking.left) return <div class="left-behind" style={scale.box(start, finish)} />;

  const near = (span: Span) => overlap(span, during);
  const selected = task.id === scene.selected;
  // Fades in other shifts would pile up with those of every task in between, so only the chosen task has them.
  const shifts = (technician?.onSite ?? [[earliest, latest]]).filter(
    (shift) => near(shift) && (selected || overlap(shift, [start, finish])),
  );
  const pieces = near([start, finish]) ? piecesOf(booking, technician) : [];
  const looks = classes(
    "booking",
    task.kind,
    booking.status,
    booking.risk,
    booking.asTrainee && "trainee",
    booking.change && "changed",
    selected && "selected",
    scene.matches && !scene.matches(booking) && "dimmed",
  );
  return (
    <div class={looks}>
      {fade(start, earliest, shifts, scale)}
      {fade(finish, latest, shifts, scale)}
      {pieces.length > 1 &&
        gaps(pieces, [start, finish]).map((pause) => <i class="carried-over" style={scale.box(...pause)} />)}
      {pieces.filter(near).map((piece) => (
        <Solid booking={booking} piece={piece} scene={scene} />
      ))}
      {due !== null && (pieces.length > 0 || near([due, due])) && (
        <>
          <i class="slack" style={scale.box(Math.min(due, finish), Math.max(due, finish))} />
          <i class="due" style={scale.at(due)} />
        </>
      )}
    </div>
  );
}

/** From full strength at `sure` to nothing at `remote`, during these shifts. */
function fade(sure: number, remote: number, shifts: Span[], scale: Scale) {
  const strength = (minute: number) => `${Math.round((FADE_PERCENT * (remote - minute)) / (remote - sure))}%`;
  return within(shifts, [Math.min(sure, remote), Math.max(sure, remote)]).map(([from, to]) => (
    <i class="possible" style={{ ...scale.box(from, to), "--from": strength(from), "--to": strength(to) }} />
  ));
}

/** One for each shift that the work runs through. A call-out, or work past the end of a shift, is drawn as it is. */
function piecesOf({ start, finish }: Booking, technician?: Technician): Span[] {
  const pauses = gaps(technician?.onSite ?? [], [start, finish]).filter(([from, to]) => start < from && to < finish);
  return pauses.length ? gaps(pauses, [start, finish]) : [[start, finish]];
}

function Solid({ booking, piece: [from, to], scene }: { booking: Booking; piece: Span; scene: Scene }) {
  const { scale, picture, mayDrag, leftEdge } = scene;
  const description = describe(booking, picture);
  const width = (to - (leftEdge < to ? Math.max(from, leftEdge) : from)) * scale.pixelsPerMinute;
  const icons = shapesOf(booking).map((shape) => <Icon key={shape} shape={shape} />);
  const short = width < PIXELS_FOR.words;
  return (
    <button
      type="button"
      tabIndex={-1}
      class={classes("bar", short && "short", mayDrag && isMovable(booking) && "movable")}
      style={scale.box(from, to)}
      title={description}
      aria-label={short ? description : undefined}
      data-task={booking.task.id}
    >
      {short ? (
        width > PIXELS_FOR.icon && icons[0]
      ) : (
        <span class="label" style={keptInView([from, to], scene)}>
          <b>
            {icons}
            {titleOf(booking.task)}
          </b>
          <small>{caption(booking)}</small>
        </span>
      )}
    </button>
  );
}

function shapesOf({ task, status, risk, asTrainee }: Booking): Shape[] {
  const progress = (["started", "paused", "done"] as const).find((each) => each === status);
  const shapes = [asTrainee && "trainee", risk, isEmergency(task) && "breakdown", progress, task.pin && "pin"] as const;
  return shapes.filter((shape) => typeof shape === "string");
}

function caption(booking: Booking) {
  const { task, change, risk, chance, asTrainee } = booking;
  const danger = risk === "at-risk" ? t("{share} risk", { share: percent(1 - chance) }) : riskInWords(booking);
  return dotted(
    asTrainee && t("trainee"),
    booking.leg && t("taken over"),
    change,
    danger,
    assetOf(task) ?? (task.title && task.id),
  );
}

function describe(booking: Booking, picture: Picture) {
  const { task, due } = booking;
  return dotted(
    titleOf(task),
    task.title && task.id,
    isEmergency(task) && t("Breakdown"),
    STATUS[booking.status],
    picture.namesOf(booking.crew),
    booking.trainees.length > 0 && t("training {names}", { names: picture.namesOf(booking.trainees) }),
    picture.clock.span(booking.start, booking.finish),
    due !== null && t("due {time}", { time: picture.clock.moment(due) }),
    riskInWords(booking),
    task.pin && t("Pinned"),
    booking.change,
  );
}
