import { join } from "node:path";
import { expect, it } from "vitest";
import { saveCounterexamples } from "../../src/cli/verify-save.js";
import { DEFAULT_PROFILE } from "../../src/profile/profile.js";
import { render, renderBlocks } from "../../src/synth/render.js";
import { summarize } from "../../src/verify/campaign.js";
import runJob from "../../src/verify/job.js";
import { createCampaign, planJobs } from "../../src/verify/plan.js";
import { excerpts, survey } from "../../src/verify/recording.js";
import { atbeg, scratchFolder } from "../command.js";

const folder = scratchFolder();
const scenario = {
  sampleRateHz: 1000,
  noiseA: 0.1,
  sections: [
    { durationS: 20, code: 120 },
    { durationS: 13.3, code: 220, rightGain: 0.1, gapS: 1 },
  ],
};
const { facts, carried } = await survey("run.wav", 1000, renderBlocks(scenario), DEFAULT_PROFILE);

async function cut(allowed) {
  const all = [];
  for await (const excerpt of excerpts(facts, renderBlocks(scenario), allowed)) all.push(excerpt);
  return all;
}

it("allows a code of one rail alone only when the other channel is the faulty one", () => {
  expect(facts).toMatchObject({ frames: 34_300, codes: [120] });
  expect(facts.oneRailOnlyS).toBeGreaterThan(9);
  const codes = (claims) => [...new Set(claims.map(({ code }) => code))];
  expect([codes(carried.left), codes(carried.right)]).toEqual([[120], [120, 220]]);
});

it("cuts excerpts that cover the recording to its last sample", async () => {
  const all = await cut(carried);
  const [left, right] = render(scenario).channelData;
  expect(all.map(({ firstFrame }) => firstFrame)).toEqual([0, 12_000, 18_300]);
  for (const { firstFrame, ...excerpt } of all) {
    expect(excerpt.left).toEqual(left.subarray(firstFrame, firstFrame + 16_000));
    expect(excerpt.right).toEqual(right.subarray(firstFrame, firstFrame + 16_000));
  }
});

it("fails on a code that the recording is not known to carry, and saves the disturbed excerpt", async () => {
  const all = await cut({ left: [], right: [] });
  const campaign = await createCampaign({ hours: 0.1, only: ["one-saturated"], recording: facts });
  const report = summarize(
    campaign,
    planJobs(campaign).map((job) => runJob({ campaign, job, excerpt: all[job.excerpt] })),
  );
  expect(report.passed).toBe(false);
  const saved = join(folder, "one-saturated-1");
  await saveCounterexamples(report, folder, [], { excerpts: () => all });
  const { status, stdout, stderr } = atbeg("decode", `${saved}.wav`, "--expect", `${saved}.truth.json`);
  expect(status).toBe(1);
  expect(stdout + stderr).toContain(report.counterexamples[0].text);
});
