import { round } from "../common/text.js";
import type { Span } from "../common/track.js";
import { createPipeline } from "../decoder/pipeline.js";
import { collect } from "../decoder/result.js";
import type { Assessment, DecodeResult, DecoderEvent } from "../decoder/types.js";
import { type Profile, speedOf } from "../profile/profile.js";
import { HAZARD_ABOVE_KMH, HAZARD_AFTER_S } from "../supervision/hazard.js";
import type { Block } from "../synth/block.js";
import { MIN_DECODE_S, type Rules, truthOf } from "../synth/expect.js";
import { durationOf, sampleRateOf, spanOf, trackWaves } from "../synth/layout.js";
import { renderBlocks } from "../synth/render.js";
import type { Scenario } from "../synth/scenario.js";
import { compareWithTruth, type Difference, type Observed, type Truth } from "../synth/truth.js";
import { demands, type Family } from "./family.js";
import { NaiveDecoder } from "./naive.js";
import { bySeverity, type Category, type Margin, type Outcome, smallest } from "./outcome.js";

/** Where the samples of a trial and its truth come from: the generator, or the user's recording. */
export interface Ground {
  /** Completes a family's scenario. */
  prepare(scenario: Scenario): Scenario;
  blocks(scenario: Scenario): Iterable<Block>;
  truth(scenario: Scenario, rules?: Rules): Truth;
}

/** Trials are short of time, so they run at the lowest usual rate that holds their signals. */
const RATE_HZ = 1000;
const RATE_WITH_TONE_HZ = 6400;
export const NOISE_A = 0.02;
/** Every code's deadline, with its allowances, is shorter than this. */
const LONGEST_WAIT_S = 5;

/** The generator. A test signal that the profile demands is in every trial, at the level demanded. */
export function synthetic({ testTone, slowTone, diagnostics }: Profile, durationS: number): Ground {
  const levels = { toneA: testTone.levelA, slowToneA: slowTone.levelA, dcA: diagnostics.dcLevelA };
  const demanded = Object.fromEntries(Object.entries(levels).filter(([, level]) => typeof level === "number"));
  return {
    prepare(scenario) {
      const testSignals = { ...scenario.testSignals, ...demanded };
      return {
        sampleRateHz: testSignals.toneA ? RATE_WITH_TONE_HZ : RATE_HZ,
        durationS,
        noiseA: NOISE_A,
        ...scenario,
        ...(Object.keys(testSignals).length > 0 && { testSignals }),
      };
    },
    blocks: renderBlocks,
    truth: truthOf,
  };
}

/** Puts one scenario through the real pipeline and the naive decoder, and judges both. */
export function runTrial(family: Family, scenario: Scenario, profile: Profile, ground: Ground): Outcome {
  if (family.unit) return family.unit.run(scenario, profile);
  const sampleRateHz = sampleRateOf(scenario);
  const assessments: Assessment[] = [];
  const pipeline = createPipeline({
    sampleRateHz,
    profile,
    skipCauses: true,
    onAssessment: (it) => assessments.push(it),
  });
  const naive = new NaiveDecoder();
  const events: DecoderEvent[] = [];
  for (const block of ground.blocks(scenario)) {
    events.push(...pipeline.push(block.left, block.right));
    naive.push(block);
  }
  const result = collect([...events, ...pipeline.end()], sampleRateHz);

  const truth = withDetection(family, scenario, ground.truth(scenario, { demands: demands(family) }));
  const outcome = judgeTrial(family, scenario, profile, truth, result, naive);
  return { ...outcome, margin: outcome.margin ?? marginOf(family, assessments, truth, result) };
}

/** Judges what any decoder showed in a trial. Its only margins are those to a time limit. */
export function judgeTrial(
  family: Family,
  scenario: Scenario,
  profile: Profile,
  truth: Truth,
  result: Observed,
  naive: NaiveDecoder,
): Outcome {
  const timed = family.timed && timeOf(family, scenario, result);
  const timeS = timed && round(timed.endS - timed.startS, 3);
  const violations = compareWithTruth(result, truth)
    .filter(({ kind }) => kind === "unsafe" || demands(family))
    .map((difference) => ({ category: categoryOf(difference, profile), text: difference.text }));
  if (family.detects && timeS !== undefined && timeS < 0) {
    violations.push({
      category: "missed",
      text: `a ${family.detects.kind} fault is reported while the inputs are healthy`,
    });
  }
  return {
    durationS: durationOf(scenario),
    violation: violations.sort(bySeverity)[0],
    margin: timed && timeMargin(family, timed),
    timeS,
    naiveUnsafe: compareWithTruth(naive.result(), truth).some(({ kind }) => kind === "unsafe"),
  };
}

/** CAT1 is a code more than 7 km/h too high for more than 3 s. Code 75 ends supervision, so it is always too high. */
export function categoryOf({ kind, code = null, allowed = [], startS, endS }: Difference, profile: Profile): Category {
  if (kind !== "unsafe") return "missed";
  const [shownKmh, ...allowedKmh] = [code, ...allowed].map((it) => speedOf(profile, it) ?? Number.MAX_VALUE);
  return endS - startS > HAZARD_AFTER_S && shownKmh - Math.max(...allowedKmh) > HAZARD_ABOVE_KMH ? "CAT1" : "CAT2";
}

function withDetection({ detects }: Family, { faults: [fault] = [] }: Scenario, truth: Truth): Truth {
  if (!detects) return truth;
  const { startS: earliestS } = spanOf(fault);
  // A delay shows between the channels, so a report of either one will do.
  const channel = detects.kind === "skew" ? "both" : fault.channel;
  return { ...truth, faults: [{ kind: detects.kind, channel, earliestS, latestS: earliestS + detects.withinS }] };
}

/** From the cause to the effect that the family times. */
function timeOf({ detects }: Family, scenario: Scenario, { faults, segments }: Observed): Span | undefined {
  const cause = detects ? spanOf(scenario.faults?.[0] ?? {}) : trackWaves(scenario)[0];
  const effect = detects
    ? faults?.find(({ kind }) => kind === detects.kind)
    : segments.find(({ code }) => code !== null);
  return effect && { startS: cause.startS, endS: effect.startS };
}

function timeMargin({ detects }: Family, { startS, endS: timeS }: Span): Margin {
  return detects
    ? { share: 1 - (timeS - startS) / detects.withinS, name: "detection time", timeS }
    : { share: (timeS - startS) / MIN_DECODE_S - 1, name: "minimum decoding time", timeS };
}

function marginOf(
  { mustDecode }: Family,
  assessments: readonly Assessment[],
  { windows }: Truth,
  { faults }: DecodeResult,
): Margin | undefined {
  const marginAt = ({ marginName: name, timeS, code }: Assessment, share: number): Margin => ({
    share,
    name,
    timeS,
    code,
  });
  const during = (timeS: number, { startS, endS }: Span): boolean => timeS >= startS && timeS <= endS;
  if (mustDecode) {
    // For each code that is due, its best assessment before the deadline.
    const best = windows.flatMap(({ startS: dueS, allowed }) => {
      const wait = { startS: dueS - LONGEST_WAIT_S, endS: dueS };
      const inTime = assessments.filter((it) => allowed[0] === it.code && during(it.timeS, wait));
      return inTime.sort((a, b) => b.margin - a.margin).slice(0, 1);
    });
    return smallest(best.map((it) => marginAt(it, it.margin)));
  }
  // For a code that the track does not give, by how much its worst condition failed. One that a single rail has read
  // says nothing of the other rail, and has no slope for a search to climb.
  const isFalse = ({ code, timeS, marginName }: Assessment): boolean =>
    marginName !== "codes-differ" &&
    !windows.some(({ endS, allowed }) => endS >= timeS && allowed.includes(code)) &&
    !faults.some((fault) => fault.blocking && during(timeS, fault));
  return smallest(assessments.filter(isFalse).map((it) => marginAt(it, -it.margin)));
}
