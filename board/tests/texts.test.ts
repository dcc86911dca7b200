import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { Refusal } from "../src/center/refusal";
import { aboutTask, plainly, refusalInWords } from "../src/site/sentences";
import { CATALOGUE } from "../src/texts/catalogue";

const gapsOf = (text: string) => text.split("|").map((form) => (form.match(/\{\w+\}/g) ?? []).sort());

test("every translation has the gaps and the forms of its English text", () => {
  for (const [english, translations] of Object.entries(CATALOGUE)) {
    for (const translation of Object.values(translations))
      assert.deepEqual(gapsOf(translation), gapsOf(english), english);
  }
});

test("every text of the catalogue is in use", () => {
  const files = readdirSync("src", { recursive: true, encoding: "utf8" }).filter((name) =>
    /(?<!catalogue)\.tsx?$/.test(name),
  );
  const sources = files.map((name) => readFileSync(`src/${name}`, "utf8")).join();
  assert.deepEqual(
    Object.keys(CATALOGUE).filter((text) => !sources.includes(JSON.stringify(text))),
    [],
  );
});

const NAMES = {
  people: new Map([
    ["T1", "Fitter"],
    ["7", "Welder"],
  ]),
  titles: new Map([
    ["WO-1", "Replace the seal"],
    ["job two", null],
  ]),
  today: "Mon 2 Mar",
};

test("ids become names, and numbers stay numbers", () => {
  assert.equal(
    plainly("T1 has WO-1 at Mon 2 Mar 14:30, for 7 min", NAMES),
    "Fitter has “Replace the seal” at 14:30, for 7 min",
  );
  assert.equal(plainly(`"7" is on T1's job WO-1.`, NAMES), "Welder is on Fitter's job “Replace the seal”.");
  assert.deepEqual(aboutTask("job two goes to T1", NAMES), { title: "job two", rest: "goes to Fitter" });
});

test("a refusal names the field, and not its place in a request", () => {
  const worded = (place: string, cause: string) =>
    refusalInWords(new Refusal(422, "", { errors: [{ place, cause }] }), NAMES);
  assert.equal(
    worded("events[0] (board-1f): data.hold_until", 'must be after "from"'),
    "Hold until: must be after “from”",
  );
  assert.equal(worded("technicians[2] (T1).shifts[0]", "has no working time"), "Shifts 1: has no working time");
});
