import { expect, test } from "vitest";
import { causesOf, FAMILIES, plant, verdictOf } from "../../bench/planted.js";

const SEEDS = [1, 2, 3, 4, 5, 6];

// `npm run bench:causes` runs many more, and counts the few that are missed.
test.each(Object.keys(FAMILIES))("a planted cause is named: %s", (family) => {
  const verdicts = SEEDS.map((seed) => {
    const { scenario, due } = plant(family, seed);
    const { first, longest } = causesOf(scenario);
    expect(first.name).toBe("start");
    return verdictOf(longest, due);
  });
  expect(verdicts.filter((verdict) => verdict !== "no loss")).toEqual(
    verdicts.filter((verdict) => verdict === "right"),
  );
  expect(verdicts).toContain("right");
});

test("the count tells a wrong side from a wrong name", () => {
  const due = { name: "interference", side: "left", frequencyHz: 70 };
  const found = [{ side: "right" }, { side: "both" }, { name: "weak-signal" }, { frequencyHz: 72 }, {}];
  expect(found.map((changes) => verdictOf({ ...due, ...changes }, due))).toEqual([
    "wrong side",
    "wrong side",
    "other cause",
    "frequency off",
    "right",
  ]);
});
