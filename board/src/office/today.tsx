// The main view: figures on top, the timeline, a panel beside it, and options when there is a choice to make.

import { useEffect, useMemo, useState } from "preact/hooks";
import type { Assignment } from "../center/types";
import type { Booking, Picture } from "../site/picture";
import { SearchResults } from "../tasks/search";
import { TaskPanel } from "../tasks/task-panel";
import { t } from "../texts/translate";
import { withChanges } from "../timeline/preview";
import { Timeline } from "../timeline/timeline";
import { type Filter, Legend, NO_FILTER, Toolbar, testOf } from "../timeline/toolbar";
import { Viewport } from "../timeline/viewport";
import { classes } from "../ui/marks";
import { useOffice } from "./context";
import { Printout } from "./day-sheet";
import { Decision, useDecision } from "./decision";
import { Figures } from "./figures";
import { type Move, MovePanel } from "./move-panel";
import { OverviewPanel } from "./overview-panel";

interface Panel {
  task: string;
  move?: Move;
}

export function Today() {
  const { picture, now, mayManage } = useOffice();
  const [viewport] = useState(() => new Viewport());
  const [filter, setFilter] = useState(NO_FILTER);
  const [panel, setPanel] = useState<Panel>();
  const [moved, setMoved] = useState<Assignment>();
  const decision = useDecision(() => viewport.reveal([({ isNew }) => isNew, ({ change }) => change]));

  const preview = useMemo(
    () => (moved ? withOneMoved(moved, picture) : decision.bookings),
    [moved, picture, decision.bookings],
  );
  const bookings = useMemo(() => (preview ? withChanges(preview, picture) : picture.bookings), [preview, picture]);
  const matches = useMemo(() => testOf(filter, picture), [filter, picture]);

  const isOf = (task?: string) => (booking: Booking) => booking.task.id === task;
  function select(task: string) {
    setPanel({ task });
    viewport.reveal([isOf(task)]);
  }
  function close() {
    setPanel(undefined);
    viewport.reveal([isOf(panel?.task)], { focus: true });
  }
  function onFilter(revised: Filter) {
    const test = testOf(revised, picture);
    if (revised.search !== filter.search) setPanel(undefined);
    setFilter(revised);
    if (test) viewport.reveal([test]);
    else viewport.goToNow();
  }
  function onMoved(assignment?: Assignment) {
    setMoved(assignment);
    if (assignment) viewport.reveal([isOf(assignment.task)]);
  }
  useEffect(() => {
    const pressed = (event: KeyboardEvent) =>
      event.key === "Escape" && panel && !document.querySelector("dialog") && close();
    addEventListener("keydown", pressed);
    return () => removeEventListener("keydown", pressed);
  }, [panel]);

  function side() {
    if (panel?.move) {
      return (
        <MovePanel
          key={panel.move}
          task={panel.task}
          move={panel.move}
          onPreview={onMoved}
          onDone={() => setPanel({ task: panel.task })}
          onClose={close}
        />
      );
    }
    if (panel) {
      const previewed = bookings.find((each) => each.task.id === panel.task && each.change);
      return (
        <TaskPanel
          key={panel.task}
          id={panel.task}
          previewed={previewed}
          onSelect={select}
          onMove={(crew) => setPanel({ task: panel.task, move: { crew } })}
          onClose={close}
        />
      );
    }
    return filter.search.trim() ? (
      <SearchResults words={filter.search} onSelect={select} />
    ) : (
      <OverviewPanel onSelect={select} />
    );
  }

  return (
    <>
      <div class="today">
        <Figures filter={filter} onFilter={onFilter} />
        <section class="chart card">
          <Toolbar filter={filter} onFilter={onFilter} skills={picture.skills} viewport={viewport}>
            {preview && <b class="preview-note">{t("Preview, not approved")}</b>}
            {matches &&
              t("{count} planned task|{count} planned tasks", {
                count: bookings.filter((each) => !each.left && matches(each)).length,
              })}
            {!picture.technicians.size && t("Nobody works here yet. Add the team under Setup.")}
          </Toolbar>
          <Timeline
            viewport={viewport}
            picture={picture}
            bookings={bookings}
            now={now}
            matches={matches}
            selected={panel?.task}
            onSelect={(task) => setPanel({ task })}
            onDrop={
              mayManage ? ({ task }, crew, start) => setPanel({ task: task.id, move: { crew, start } }) : undefined
            }
          />
          <Legend />
        </section>
        <div class="beside">
          <Decision {...decision} />
          <aside class={classes("side card", panel && "raised", !panel && filter.search.trim() && "found")}>
            {side()}
          </aside>
        </div>
      </div>
      <Printout />
    </>
  );
}

function withOneMoved(assignment: Assignment, picture: Picture) {
  return [...picture.bookings.filter(({ task }) => task.id !== assignment.task), ...picture.bookingsOf([assignment])];
}
