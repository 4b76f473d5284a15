import { describe, expect, it, vi } from "vitest";
import { DEFAULT_PROFILE } from "../../src/profile/profile.js";
import { searchText, sweepCsv, sweepText } from "../../src/tune/format.js";
import { search } from "../../src/tune/search.js";
import { sweep } from "../../src/tune/sweep.js";

const SPACE = { "filter.bandwidthHz": [10, 11, 12], "filter.stopbandDb": [50] };
const byWidth =
  (figures, otherwise) =>
  ({ filter }) =>
    figures[filter.bandwidthHz] ?? otherwise;

/** A bench of 100 made-up cases, of which a profile loses the first `lost` and gives a false code in `unsafe`. */
function benchOf({ lost, lostHeldOut = lost, unsafe = () => 0, passes = () => true, dueMs = 1000 }) {
  const tally = async (profiles, half, cases = [...Array(100).keys()]) =>
    profiles.map((profile) =>
      cases.map((at) => {
        const whole = +(at >= (half === "tuning" ? lost : lostHeldOut)(profile));
        const falseCodes = +(99 - at < unsafe(profile, half));
        return {
          codes: 1,
          whole,
          dueMs,
          lostMs: 1000 * (1 - whole),
          dropouts: 0,
          falseCodes,
          timed: 0,
          waitedMs: 0,
          unconfirmedMs: 0,
        };
      }),
    );
  const verify = async (profile, length) => {
    const passed = passes(profile, length);
    return {
      passed,
      seed: 1,
      trials: length === "full" ? 1000 : 10,
      simulatedHours: 1,
      families: [{ name: "stray", unsafe: +!passed, missed: 0 }],
    };
  };
  return { tally, verify };
}
function run(made, space = SPACE) {
  const moves = Object.entries(space).flatMap(([key, values]) => values.map((value) => ({ [key]: value })));
  return search(DEFAULT_PROFILE, async () => moves, benchOf(made));
}
const SETUP = { recordings: ["a.wav"], unlabelled: [], losses: [], changedSettings: {} };
const textOf = (result) => searchText({ ...SETUP, ...result, written: null });

describe("the search", () => {
  const lost = byWidth({ 10: 10, 11: 5, 12: 15 }, 20);

  it("takes the best value of each setting that gains", async () => {
    const result = await run({ lost: (profile) => lost(profile) - (profile.filter.stopbandDb === 50 ? 3 : 0) });
    expect(result).toMatchObject({
      outcome: "improved",
      heldOut: { before: { decodedShare: 0.8 }, after: { decodedShare: 0.98 } },
      campaign: { trials: 1000 },
    });
    expect(result.changes).toEqual({ "filter.bandwidthHz": 11, "filter.stopbandDb": 50 });
  });

  it.each(["short", "full"])("takes the next best where the best fails the %s campaign", async (failing) => {
    const result = await run({ lost, passes: ({ filter }, length) => filter.bandwidthHz !== 11 || length !== failing });
    expect(result.changes).toEqual({ "filter.bandwidthHz": 10 });
    expect(result.refused).toHaveLength(1);
    expect(textOf(result)).toContain("filter.bandwidthHz=11: stray (1 unsafe)");
  });

  it("recommends nothing if every gain fails the campaign", async () => {
    const result = await run({ lost, passes: (profile) => profile === DEFAULT_PROFILE });
    expect(result).toMatchObject({ outcome: "nothing-better", campaign: null, startFails: false });
    expect(textOf(result)).toContain("Found nothing better that passes the safety campaign");
  });

  it("says what it tried, and what each of the nearest failed", async () => {
    const text = textOf(await run({ lost, unsafe: byWidth({ 12: 1 }, 0), passes: (it) => it === DEFAULT_PROFILE }));
    expect(text).toMatch(/Tried 4 profiles.*\n +filter.bandwidthHz +10 11 12\n +filter.stopbandDb +50\n/);
    expect(text).toContain("filter.bandwidthHz=11: 15.0 s; fails the safety campaign in stray (1 unsafe)");
    expect(text).toContain("filter.bandwidthHz=12: 5.0 s; gives a code that the cases contradict");
    expect(text).toContain("filter.stopbandDb=50: 0.0 s; gains too little");
    expect(text).not.toMatch(/best|Better/);
  });

  it("takes the smaller of two moves that are as good", async () => {
    const moves = [{ "filter.bandwidthHz": 11, "filter.stopbandDb": 50 }, { "filter.bandwidthHz": 10 }];
    const bench = benchOf({ lost: byWidth({ 10: 1, 11: 0 }, 50) });
    const { changes, wonBackS } = await search(
      DEFAULT_PROFILE,
      async (from) => (from === DEFAULT_PROFILE ? moves : []),
      bench,
    );
    expect([changes, wonBackS]).toEqual([moves[1], 2 * 49]);
  });

  it("first tries the families that refused the last profile, and takes no pass from those alone", async () => {
    const { tally, verify } = benchOf({ lost, passes: ({ filter }) => filter.bandwidthHz !== 11 });
    const spy = vi.fn(verify);
    await search(DEFAULT_PROFILE, async () => [11, 10].map((it) => ({ "filter.bandwidthHz": it })), {
      tally,
      verify: spy,
    });
    expect(spy.mock.calls.map(([, ...how]) => how)).toEqual([["short"], ["short", ["stray"]], ["short"], ["full"]]);
  });

  it("says so if the start fails the campaign too", async () => {
    expect(textOf(await run({ lost, passes: () => false }))).toContain("The unchanged profile fails it too");
  });

  it("recommends nothing that the held-out cases do not confirm", async () => {
    const result = await run({ lost, lostHeldOut: () => 20 });
    expect(result.outcome).toBe("not-confirmed");
    expect(textOf(result)).toContain("did not hold on the held-out cases");
    const unsafe = (profile, half) => +(half === "held-out" && profile !== DEFAULT_PROFILE);
    expect((await run({ lost, unsafe })).outcome).toBe("not-confirmed");
  });

  it("never trades a false code for a gain, and gives up codes to be rid of one", async () => {
    expect((await run({ lost, unsafe: byWidth({ 11: 1 }, 0) })).changes).toEqual({ "filter.bandwidthHz": 10 });
    const result = await run({ lost: byWidth({ 12: 30 }, 20), unsafe: byWidth({ 12: 0 }, 1) });
    expect(result).toMatchObject({ outcome: "improved", changes: { "filter.bandwidthHz": 12 } });
  });

  it("takes a small gain for chance", async () => {
    expect((await run({ lost: byWidth({ 11: 19 }, 20) })).outcome).toBe("nothing-better");
  });

  it("passes over a value that no profile can have", async () => {
    expect((await run({ lost }, { "filter.bandwidthHz": [1000, 12] })).changes).toEqual({ "filter.bandwidthHz": 12 });
  });

  it("refuses cases in which no code is due", async () => {
    await expect(run({ lost, dueMs: 0 })).rejects.toThrow("needs codes to tune on");
  });
});

describe("the sweep", () => {
  const varied = [10, 11, 12, 13].map((hertz) => ({ "filter.bandwidthHz": hertz }));
  const lost = byWidth({ 10: 10, 11: 5, 12: 15 }, 20);
  async function swept(passes) {
    const { tally, verify } = benchOf({ lost, passes });
    return { ...SETUP, ...(await sweep(DEFAULT_PROFILE, varied, tally, passes && verify)) };
  }

  it("calls that profile the best which scores highest of those that pass the full campaign", async () => {
    const result = await swept(({ filter }, length) => filter.bandwidthHz !== 11 || length === "short");
    expect(result.best).toEqual(varied[0]);
    expect(sweepText(result)).toContain("Best here: --set filter.bandwidthHz=10\nIt passes the safety campaign: 1000");
    expect(sweepText(result)).toContain("filter.bandwidthHz=11: stray (1 unsafe)");
    expect(
      sweepCsv(result)
        .match(/[^,]*\n/g)
        .join(""),
    ).toBe("safety\nnot run\npasses\nFAILS\nnot run\nnot run\n");
  });

  it("says nothing of codes due where the labels have none", async () => {
    const result = await swept();
    expect(sweepText(result)).toContain("Cases: a.wav; 100 codes due\n");
    expect(sweepText({ ...result, start: { ...result.start, codes: 0 } })).toContain("Cases: a.wav\n");
  });

  it.each([
    [() => false, "None is both better and safe"],
    [undefined, "not run on 3 profiles with a better score"],
  ])("names no best without a pass: %#", async (passes, verdict) => {
    const result = await swept(passes);
    expect([result.best, sweepText(result)]).toEqual([null, expect.stringContaining(verdict)]);
    expect(sweepText(result)).not.toMatch(/best/i);
  });
});
