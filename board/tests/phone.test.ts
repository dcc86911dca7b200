import assert from "node:assert/strict";
import { test } from "node:test";
import { type EventData, newEvent } from "../src/center/events";
import type { EventType, Task } from "../src/center/types";
import { asSeen, newsIn } from "../src/phone/news";
import { afterTaps } from "../src/phone/taps";
import { Clock } from "../src/site/clock";

const job = (id: string, more: Partial<Task> = {}) =>
  ({ id, status: "sent", planned_start: "2027-01-04T08:00:00Z", ...more }) as Task;
const tap = (type: EventType, data: EventData) => ({ ...newEvent(type, data), time: "2027-01-04T09:00:00Z" });

test("a tap shows at once, and as pending until the planner has answered", () => {
  const jobs = afterTaps(
    [job("A"), job("B")],
    [tap("task.started", { task: "A" })],
    [tap("task.started", { task: "B" })],
  );
  assert.deepEqual(
    jobs.map(({ status, pending }) => [status, pending]),
    [
      ["paused", false],
      ["started", true],
    ],
  );
});

test("more time counts from the tap", () => {
  const [extended] = afterTaps(
    [job("A", { status: "started" })],
    [],
    [tap("task.extended", { task: "A", remaining: 30 })],
  );
  assert.equal(extended?.planned_finish, "2027-01-04T09:30:00.000Z");
});

test("an emergency and a job that is taken away are urgent, and other news is not", () => {
  const seen = [job("taken"), job("moved"), job("same")].map(asSeen);
  const orders = [
    job("moved", { planned_start: "2027-01-04T09:00:00Z" }),
    job("same", { planned_start: "2027-01-04T08:10:00Z" }),
    job("emergency", { kind: "corrective" }),
    job("backlog", { kind: "corrective", urgency: "planned" }),
  ];
  const news = newsIn(orders, seen, Clock.of("UTC")).map(({ task, urgent = false }) => [task, urgent]);
  assert.deepEqual(news, [
    ["moved", false],
    ["emergency", true],
    ["backlog", false],
    ["taken", true],
  ]);
});
