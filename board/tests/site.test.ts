import assert from "node:assert/strict";
import { test } from "node:test";
import { Clock, minuteOf } from "../src/site/clock";
import { gaps } from "../src/site/spans";

test("times are read on the site's wall clock, also when it changes", () => {
  const clock = Clock.of("Europe/Paris");
  assert.equal(clock.local(minuteOf("2027-03-28T00:59:00Z")), "2027-03-28T01:59");
  assert.equal(clock.local(minuteOf("2027-03-28T00:59:59.999Z")), "2027-03-28T03:00");
});

test("a day of another year has its year", () => {
  assert.match(Clock.of("UTC").day(minuteOf("2001-06-01")), /2001/);
});

test("gaps are what spans leave free", () => {
  assert.deepEqual(
    gaps(
      [
        [0, 2],
        [4, 6],
        [5, 7],
      ],
      [1, 9],
    ),
    [
      [2, 4],
      [7, 9],
    ],
  );
  assert.deepEqual(gaps([], [1, 9]), [[1, 9]]);
});
