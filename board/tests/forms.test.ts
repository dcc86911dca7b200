import assert from "node:assert/strict";
import { test } from "node:test";
import { Conflict, changesTo, merged } from "../src/forms/changes";
import { countsDays, parseDuration, writeDuration } from "../src/forms/typed-durations";
import { listOptions, withOption } from "../src/setup/import-options";
import { intervalOf, monthlyDayOf, monthlyRule, splitInterval } from "../src/setup/intervals";
import { asTree } from "../src/setup/tree";
import { estimateOf, threePoints } from "../src/site/estimates";

test("a duration is read as people type it", () => {
  const typed = {
    "90": 90,
    "1,5 h": 90,
    "1.5H": 90,
    "1h 30": 90,
    "1:30": 90,
    "2 Std.": 120,
    "45 minutes": 45,
    "2 days": 2880,
  };
  for (const [text, minutes] of Object.entries(typed)) assert.equal(parseDuration(text), minutes, text);
  for (const text of ["", "soon", "-5", "1 2", "3 months", "10 s", "1.2.3"])
    assert.equal(parseDuration(text), undefined, text);
});

test("a duration that is shown reads back as itself, and work is never shown in days", () => {
  for (const minutes of [0, 7.5, 45, 90, 100, 1440, 2880]) {
    assert.equal(parseDuration(writeDuration(minutes, { days: true })), minutes);
    assert.equal(countsDays(writeDuration(minutes)), false);
  }
  assert.ok(countsDays("2 days") && countsDays("1 Tag") && !countsDays("16 Std"));
});

test("retyping one end of an estimate keeps the other values", () => {
  assert.deepEqual(estimateOf({ ...threePoints([60, 90, 120, 180]), worst: 240 }), [60, 90, 120, 240]);
  assert.deepEqual(estimateOf({ ...threePoints([60, 90, 150]), likely: 100 }), [60, 100, 150]);
  assert.equal(estimateOf({ ...threePoints(60), likely: 100 }), 100);
  assert.equal(estimateOf({}), undefined);
});

test("an edit sends what was changed, and null for what was emptied", () => {
  const before = { title: "Seal", due: "2027-01-04", duration: [1, 2], notes: null };
  assert.deepEqual(changesTo<object>(before, { title: "Seal", duration: [1, 3] }), { due: null, duration: [1, 3] });
});

test("an edit is carried onto a colleague's, unless both changed the same thing", () => {
  const opened = { name: "A", base: "shop", skills: { welding: { level: 2 } } };
  const theirs = { ...opened, hourly_cost: 60, skills: { welding: { level: 3 } } };
  assert.deepEqual(merged<object>(opened, { name: "B", skills: opened.skills }, theirs), {
    name: "B",
    hourly_cost: 60,
    skills: theirs.skills,
  });
  assert.throws(() => merged(opened, { ...opened, skills: { welding: { level: 1 } } }, theirs), Conflict);
});

test("a routine's interval and rule read back as themselves", () => {
  for (const interval of [90, 1440, 20160, "3mo", "24mo"]) {
    const { count, unit } = splitInterval(interval);
    assert.equal(intervalOf(count, unit), interval);
  }
  assert.deepEqual(monthlyDayOf(monthlyRule({ week: -1, day: "fri" })), { week: -1, day: "fri" });
  assert.equal(monthlyDayOf("FREQ=WEEKLY;BYDAY=MO"), undefined);
});

test("assets are listed under their parents", () => {
  const assets = [
    { id: "seal", parent: "pump" },
    { id: "line" },
    { id: "orphan", parent: "gone" },
    { id: "pump", parent: "line" },
  ];
  assert.deepEqual(
    asTree(assets).map(([{ id }, depth]) => `${depth} ${id}`),
    ["0 line", "1 pump", "2 seal", "0 orphan"],
  );
});

test("an import's option can be set and taken out again", () => {
  const options = withOption({ dates: "dmy" }, ["values", "status", "W.APPR"], "open");
  assert.deepEqual(listOptions(options), [
    [["dates"], "dmy"],
    [["values", "status", "W.APPR"], "open"],
  ]);
  assert.deepEqual(withOption(options, ["values", "status", "W.APPR"], undefined), { dates: "dmy" });
});
