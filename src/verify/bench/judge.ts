import { round } from "../../common/text.js";
import type { CodeSpan, Span } from "../../common/track.js";
import { LAW, type Limits, truthOf } from "../../synth/expect.js";
import { renderBlocks } from "../../synth/render.js";
import { overlapping, shifted } from "../../synth/spans.js";
import { compareWithTruth, type Observed, type Truth } from "../../synth/truth.js";
import { type Departure, type Done, type Report, reportOf } from "../campaign.js";
import { demands } from "../family.js";
import { emptyResult, tally } from "../job.js";
import { NaiveDecoder } from "../naive.js";
import { type Campaign, profileOf } from "../plan.js";
import { judgeTrial } from "../trial.js";
import { type BenchTrial, benchTrials, SILENCE_S } from "./trials.js";

/** Judges what another decoder showed for the exported recording. `shown` is in the recording's time. */
export function judgeBench(campaign: Campaign, shown: readonly CodeSpan[], onTrial?: () => void): Report {
  const profile = profileOf(campaign);
  const done: Done[] = [];
  const departures = new Map<string, Departure>();
  for (const trial of benchTrials(campaign)) {
    const { family, job, point, scenario, startS: fromS } = trial;
    // The first trial also answers for the silence before it.
    const leadS = done.length === 0 ? SILENCE_S : 0;
    const observed = during(shown, trial, leadS);
    const truthUnder = (limits?: Limits): Truth => {
      const truth = truthOf(scenario, { demands: demands(family), limits });
      return { ...truth, windows: [{ startS: -leadS, endS: 0, allowed: [null] }, ...truth.windows] };
    };
    const naive = new NaiveDecoder();
    for (const block of renderBlocks(scenario)) naive.push(block);
    const outcome = judgeTrial(family, scenario, profile, truthUnder(LAW), observed, naive);
    const result = emptyResult(done.length);
    tally(result, scenario, outcome, family.timed?.(point));
    // The silence is no part of the hours that a bound may count.
    result.simulatedMs = 1000 * family.durationS;
    done.push({
      ...job,
      ...result,
      count: 1,
      counterexample: outcome.violation && { ...outcome.violation, scenario, fromS },
    });

    const [difference] = outcome.violation ? [] : compareWithTruth(observed, truthUnder());
    if (difference) {
      const first = departures.get(family.name) ?? { family: family.name, trials: 0, fromS, text: difference.text };
      departures.set(family.name, { ...first, trials: first.trials + 1 });
    }
    onTrial?.();
  }
  return { ...reportOf(campaign, done), departures: [...departures.values()] };
}

/** What was shown during a trial, in the trial's time and without gaps. */
function during(shown: readonly CodeSpan[], trial: BenchTrial, leadS: number): Observed {
  const span: Span = { startS: trial.startS - leadS, endS: trial.endS };
  const segments: CodeSpan[] = [];
  let reachedS = span.startS;
  for (const { code, startS, endS } of [...overlapping(shown, span), { ...span, startS: span.endS, code: null }]) {
    if (startS > reachedS) segments.push({ code: null, startS: reachedS, endS: startS });
    reachedS = Math.min(endS, span.endS);
    segments.push({ code, startS: Math.max(startS, span.startS), endS: reachedS });
  }
  return { segments: segments.map((it) => shifted(it, -trial.startS)) };
}

/** What suggests that the log is not of this recording, or not on its clock. */
export function clockWarnings(shown: readonly CodeSpan[], durationS: number): string[] {
  const codes = shown.filter(({ code }) => code !== null);
  const [first, last] = [codes[0], codes.at(-1)];
  if (!last) return ["the decoder showed no code at all"];
  const remedy = "give the flags of --export, and line the clocks up with --log-start";
  return [
    ...(first.startS < SILENCE_S
      ? [`a code shows at ${round(first.startS, 2)} s, before the first trial; ${remedy}`]
      : []),
    ...(last.startS > durationS ? [`codes show after the recording's end at ${durationS} s; ${remedy}`] : []),
  ];
}
