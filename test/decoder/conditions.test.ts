import { expect, it } from "vitest";
import { CONDITIONS, readPage, readSources, withSwitches } from "../../scripts/conditions.js";
import { HARD_CASES } from "../../src/verify/families/hard-cases.js";

const sources = readSources("assembly");
const withVote = (change) => withSwitches({ ...sources, "vote/vote.ts": change(sources["vote/vote.ts"]) });

it("finds every listed condition in the source, and gives it a switch", () => {
  const switched = Object.values(withSwitches(sources)).join("");
  expect(Object.keys(CONDITIONS).filter((_, number) => !switched.includes(`removed() === ${number}`))).toEqual([]);
});

it("refuses a source in which a condition has changed, or has one that is not listed", () => {
  expect(() => withVote((text) => text.replace('"offset"', '"lag"'))).toThrow(/^offset: .* 0 times/);
  expect(() => withVote((text) => `${text}verdict.atMost("new", 1, 2);`)).toThrow(/vote\.ts:\d+ .* not listed/);
});

it("has the same conditions on the page as on the list", () => {
  expect(Object.keys(readPage("docs/conditions.md")).sort()).toEqual(Object.keys(CONDITIONS).sort());
});

it("stores cases only for conditions that the page says are caught", () => {
  const page = readPage("docs/conditions.md");
  const guarded = HARD_CASES.flatMap(({ description }) => /^guards ([a-z-]+):/.exec(description)?.[1] ?? []);
  expect(guarded.length).toBeGreaterThan(0);
  expect(guarded.filter((name) => !(name in page) || page[name] !== undefined)).toEqual([]);
});
