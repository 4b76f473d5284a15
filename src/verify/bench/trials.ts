import { round } from "../../common/text.js";
import type { Span } from "../../common/track.js";
import type { Block } from "../../synth/block.js";
import { truthOf } from "../../synth/expect.js";
import { DEFAULTS, durationOf, frameCountOf, spanOf } from "../../synth/layout.js";
import { renderBlocks } from "../../synth/render.js";
import type { InputFault, Scenario, Section } from "../../synth/scenario.js";
import { shifted } from "../../synth/spans.js";
import type { Truth, Window } from "../../synth/truth.js";
import type { Point } from "../axes.js";
import { demands, type Family } from "../family.js";
import { trialsOf } from "../job.js";
import { type Campaign, type Job, planJobs, profileOf } from "../plan.js";
import { NOISE_A, synthetic } from "../trial.js";

/** Before the first trial and after each. It outlasts the longest hold that the law leaves room for. */
export const SILENCE_S = 6;
/** Every sound card plays this. A faulty channel that goes beyond the scale clips, and is a faulty channel still. */
export const BENCH_FORMAT = { encoding: DEFAULTS.encoding, scaleA: DEFAULTS.scaleA } as const;

/** A trial at its place in the recording. Its span and its scenario include the silence after it. */
export interface BenchTrial extends Span {
  family: Family;
  job: Job;
  point: Point;
  scenario: Scenario;
}

/** The trials of a campaign for the test bench, in the order in which they are played. No decoder has a say in them. */
export function* benchTrials(campaign: Campaign): Generator<BenchTrial> {
  let startS = SILENCE_S;
  for (const job of planJobs(campaign)) {
    const { family, pointAt, scenarioAt } = trialsOf(campaign, job);
    for (let trial = 0; trial < job.count; trial++) {
      const point = pointAt(trial);
      const scenario = { ...followedBySilence(scenarioAt(point)), ...formatOf(campaign) };
      // No coil passes 4000 A of direct current, and no sound card does.
      if (scenario.traction?.some(({ levelA }) => levelA > BENCH_FORMAT.scaleA)) continue;
      const endS = startS + durationOf(scenario);
      yield { startS, endS, family, job, point, scenario };
      startS = endS;
    }
  }
}

function formatOf({ bench }: Campaign): Scenario {
  return { ...BENCH_FORMAT, sampleRateHz: bench?.sampleRateHz };
}

/** Every current and fault ends with the trial. The test signals go on, and stay in phase across whole multiples of 3 s. */
function followedBySilence(scenario: Scenario): Scenario {
  const endS = durationOf(scenario);
  const ended = <S extends Partial<Span>>(items: readonly S[] = []): S[] =>
    items.map((it) => ({ ...it, endS: Math.min(spanOf(it).endS, endS) }));
  const { noiseA = 0 } = scenario;
  const noise: InputFault[] = noiseA > NOISE_A ? [{ kind: "added", channel: "both", noiseA }] : [];
  const lists = {
    sections: sectionsUntil(scenario.sections ?? [], endS),
    strays: ended(scenario.strays),
    traction: ended(scenario.traction),
    faults: ended([...noise, ...(scenario.faults ?? [])]),
  };
  return {
    ...scenario,
    durationS: 3 * Math.ceil((endS + SILENCE_S) / 3),
    noiseA: NOISE_A,
    ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
  };
}

function sectionsUntil(sections: readonly Section[], endS: number): Section[] {
  let leftS = endS;
  return sections.flatMap((section) => {
    leftS -= section.gapS ?? 0;
    const durationS = round(Math.min(section.durationS, leftS), 6);
    leftS -= section.durationS;
    return durationS > 0 ? [{ ...section, durationS }] : [];
  });
}

/** The whole recording: its length in frames, and its samples. */
export function benchSignal(campaign: Campaign): { frames: number; blocks: Iterable<Block> } {
  function* scenarios(): Generator<Scenario> {
    yield synthetic(profileOf(campaign), SILENCE_S).prepare(formatOf(campaign));
    for (const { scenario } of benchTrials(campaign)) yield scenario;
  }
  function* blocks(): Generator<Block> {
    for (const scenario of scenarios()) yield* renderBlocks(scenario);
  }
  let frames = 0;
  for (const scenario of scenarios()) frames += frameCountOf(scenario);
  return { frames, blocks: blocks() };
}

/** The recording's ground truth under all of this project's rules, with where each trial lies. */
export function benchTruth(
  campaign: Campaign,
): Truth & { durationS: number; campaign: Campaign; trials: (Span & { family: string })[] } {
  const windows: Window[] = [{ startS: 0, endS: SILENCE_S, allowed: [null] }];
  const trials = Array.from(benchTrials(campaign), ({ startS, endS, family, scenario }) => {
    for (const window of truthOf(scenario, { demands: demands(family) }).windows) {
      const moved = shifted(window, startS);
      windows.push({ ...moved, startS: round(moved.startS, 6), endS: round(moved.endS, 6) });
    }
    return { startS, endS, family: family.name };
  });
  return { formatVersion: 1, durationS: trials.at(-1)?.endS ?? SILENCE_S, campaign, trials, windows };
}
