import { describe, expect, it } from "vitest";
import { DEFAULT_PROFILE, withValues } from "../../src/profile/profile.js";
import { tallyByWitnesses, witnessesOf } from "../../src/tune/field.js";
import { lossesOf } from "../../src/tune/losses.js";
import { movesFrom } from "../../src/tune/moves.js";
import { scoreOf } from "../../src/tune/score.js";

/** A minute, from "0:120 20:- 40:180": the times at which the output changes. */
function spans(changes, cause = null) {
  const pairs = changes.split(" ").map((word) => word.split(":").map(Number));
  return pairs.map(([startS, code], at) => ({
    startS,
    endS: pairs[at + 1]?.[0] ?? 60,
    code: code || null,
    cause: code ? null : cause,
  }));
}

/** Scores the decode `after` by the word of `before`, in which the left rail shows what the output does. */
function score(after, { before = "0:120 20:- 40:120", right = before, cause, half }) {
  const rails = { left: spans(before), right: spans(right) };
  return scoreOf([tallyByWitnesses(spans(after), witnessesOf({ segments: spans(before, cause), rails }), half)]);
}
const inLeft = { name: "interference", side: "left" };
const inBoth = { name: "interference", side: "both" };

describe("a recording without labels", () => {
  // Half a second at either end of a stretch is not counted.
  const lost = { lostS: 19, falseCodes: 0, unconfirmedS: 0 };
  const won = { ...lost, lostS: 0 };

  it("counts its own loss against it, and a code that is given up", () => {
    expect(score("0:120 20:- 40:120", { cause: inBoth })).toMatchObject(lost);
    expect(score("0:120 10:- 15:120", { cause: inBoth })).toMatchObject({ lostS: 5, dropouts: 1 });
  });

  it("takes the clean rail's word before that of the neighbours", () => {
    const witnessed = { cause: inLeft, right: "0:120 20:180 40:120" };
    expect(score("0:120 20:180 40:120", witnessed)).toMatchObject(won);
    expect(score("0:120", witnessed)).toMatchObject({ ...lost, falseCodes: 1 });
  });

  it("never takes the word of the disturbed rail", () => {
    const blamed = { cause: { ...inLeft, side: "right" }, right: "0:120 20:180 40:120" };
    expect(score("0:120 20:180 40:120", blamed)).toMatchObject({ ...lost, unconfirmedS: 20 });
  });

  it("takes either neighbour's code where both rails are disturbed, and gives nothing for a third", () => {
    const between = { cause: inBoth, before: "0:120 20:- 40:180" };
    expect(score("0:120 30:180", between)).toMatchObject(won);
    expect(score("0:120 20:96 40:180", between)).toMatchObject({ ...lost, unconfirmedS: 20 });
  });

  it.each(["no-current", "steady-carrier"])("has nothing to win in %s, and calls a code there false", (name) => {
    expect(score("0:120 21:- 39:120", { cause: { name } })).toMatchObject(won);
    expect(score("0:120", { cause: { name } })).toMatchObject({ lostS: 0, falseCodes: 1 });
  });

  it("calls it false if a code that was decoded changes", () => {
    expect(score("0:96 20:- 40:120", { cause: inBoth }).falseCodes).toBe(1);
  });

  it("can confirm nothing if no rail ever shows a code", () => {
    expect(score("0:120", { cause: inBoth, before: "0:-" })).toMatchObject({ timeShare: null, unconfirmedS: 60 });
  });

  it.each(["tuning", "held-out"])("gives half of a short loss to the %s half", (half) => {
    const before = "0:120 12:- 17:120";
    expect(score(before, { cause: inBoth, before, half }).lostS).toBe(2);
  });
});

it("groups losses by cause and line, the longest first", () => {
  const loss = (endS, cause) => ({ startS: 0, endS, code: null, cause });
  const line = (frequencyHz) => ({ ...inLeft, frequencyHz });
  const segments = [loss(2, { name: "start" }), loss(3, line(84)), loss(6, line(66)), loss(2, line(67.2))];
  expect(lossesOf([...segments, loss(4, { name: "keying" })])).toEqual([
    { ...inLeft, count: 2, durationS: 8, line: { lowHz: 66, highHz: 67.2, meanHz: 66.3 } },
    { name: "keying", count: 1, durationS: 4 },
    { ...inLeft, count: 1, durationS: 3, line: { lowHz: 84, highHz: 84, meanHz: 84 } },
  ]);
});

describe("the moves", () => {
  const start = withValues(DEFAULT_PROFILE, { "filter.notchesHz": [66.67], "filter.notchWidthHz": 1 });
  const movesFor = (meanHz) => movesFrom(start, [{ ...inLeft, line: { meanHz } }]);

  it("add a notch for a new line near the carrier, and a null for one far from it", () => {
    expect(movesFor(84.3)).toContainEqual({ "filter.notchesHz": [66.67, 84.3] });
    expect(movesFor(116.7)).toContainEqual({ "filter.nullsHz": [50, 100, 116.7] });
  });

  it("shift or widen the notch that a line has already", () => {
    expect(movesFor(67.2)).toContainEqual({ "filter.notchesHz": [67.2] });
    expect(movesFor(67.2)).toContainEqual({ "filter.notchesHz": [67.2], "filter.notchWidthHz": 2.2 });
  });

  it("place no notch without a line", () => {
    const keys = movesFrom(start, [{ name: "weak-signal" }]).flatMap(Object.keys);
    expect(keys).toContain("filter.bandwidthHz");
    expect(keys).not.toContain("filter.notchesHz");
  });
});
