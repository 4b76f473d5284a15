import { describe, expect, it } from "vitest";
import { DEFAULT_PROFILE } from "../../src/profile/profile.js";
import { searchText } from "../../src/tune/format.js";
import { search } from "../../src/tune/search.js";

const SPACE = { "filter.bandwidthHz": [10, 11, 12], "rail.maxNoise": [1] };
const byWidth =
  (figures, otherwise) =>
  ({ filter }) =>
    figures[filter.bandwidthHz] ?? otherwise;

/** A search over 100 made-up cases, of which a profile loses the first `lost` and gives a false code in `unsafe`. */
function run({ lost, lostHeldOut = lost, unsafe = () => 0, passes = () => true, codes = 1 }, space = SPACE) {
  const tally = async (profiles, half, cases = [...Array(100).keys()]) =>
    profiles.map((profile) =>
      cases.map((at) => {
        const whole = +(at >= (half === "tuning" ? lost : lostHeldOut)(profile));
        const falseCodes = +(99 - at < unsafe(profile, half));
        return {
          codes,
          whole,
          dueMs: 1000,
          lostMs: 1000 * (1 - whole),
          dropouts: 0,
          falseCodes,
          timed: 0,
          waitedMs: 0,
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
  return search(DEFAULT_PROFILE, space, { tally, verify });
}
const textOf = (result) => searchText({ recordings: ["a.wav"], changedSettings: {}, ...result, written: null });

describe("the search", () => {
  const lost = byWidth({ 10: 10, 11: 5, 12: 15 }, 20);

  it("takes the best value of each setting that gains", async () => {
    const result = await run({ lost: (profile) => lost(profile) - (profile.rail.maxNoise === 1 ? 3 : 0) });
    expect(result).toMatchObject({
      outcome: "improved",
      heldOut: { before: { decodedShare: 0.8 }, after: { decodedShare: 0.98 } },
      campaign: { trials: 1000 },
    });
    expect(result.changes).toEqual({ "filter.bandwidthHz": 11, "rail.maxNoise": 1 });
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
    await expect(run({ lost, codes: 0 })).rejects.toThrow("needs codes to tune on");
  });
});
