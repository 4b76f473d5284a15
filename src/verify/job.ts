import { round } from "../common/text.js";
import { createRandom, subSeed } from "../synth/random.js";
import type { Scenario } from "../synth/scenario.js";
import { gridPoint, oneOf, type Point, randomPoint, shrink } from "./axes.js";
import { Climb } from "./climb.js";
import {
  CATEGORIES,
  type Category,
  type Counts,
  type Margin,
  type Outcome,
  smallest,
  type Violation,
} from "./outcome.js";
import { type Campaign, familiesOf, type Job, profileOf } from "./plan.js";
import { type Excerpt, recorded } from "./recording.js";
import { runTrial, synthetic } from "./trial.js";

export interface Task {
  campaign: Campaign;
  job: Job;
  excerpt?: Excerpt;
}

/** A violation, shrunk to the plainest scenario that still gives it. */
export interface Counterexample extends Violation {
  scenario: Scenario;
  /** Of a recording: the time in it at which the scenario's time starts. */
  fromS?: number;
}

/** A margin, with the trial that had it. */
export interface Closest extends Margin {
  scenario: Scenario;
}

export interface JobResult {
  index: number;
  /** Whole numbers add up to the same in any order. */
  simulatedMs: number;
  violations: Counts;
  tolerated?: Counts;
  naiveUnsafe: number;
  margin?: Closest;
  /** By case: the shortest and the longest time. */
  timesS: Record<string, [number, number]>;
  /** The job's worst violation. */
  counterexample?: Counterexample;
}

/** Each random trial has noise of its own. */
const NOISE_SEED = { ...oneOf([1]), draw: (random: () => number): number => Math.floor(2 ** 32 * random()) };

export default function runJob({ campaign, job, excerpt }: Task): JobResult {
  const families = familiesOf({ recording: campaign.recording });
  const number = families.findIndex(({ name }) => name === job.family);
  const family = families[number];
  const profile = profileOf(campaign, family);
  const ground = excerpt ? recorded(excerpt) : synthetic(profile, family.durationS);
  const axes = { ...family.axes, seed: NOISE_SEED };
  const scenarioAt = (point: Point): Scenario =>
    ground.prepare({ seed: Number(point.seed), ...family.scenario(point) });
  const attempt = (point: Point): Outcome => runTrial(family, scenarioAt(point), profile, ground);

  const result: JobResult = {
    index: job.index,
    simulatedMs: 0,
    violations: {},
    naiveUnsafe: 0,
    timesS: {},
  };
  const familySeed = subSeed(subSeed(campaign.seed, number), job.method === "search" ? 1 : 0);
  const climb = job.method === "search" ? new Climb(axes, job.count) : undefined;
  let worst: { point: Point; outcome: Outcome } | undefined;
  for (let trial = 0; trial < job.count; trial++) {
    const random = createRandom(subSeed(familySeed, job.first + trial));
    const point =
      job.method === "grid" ? gridPoint(axes, job.first + trial) : (climb?.next(random) ?? randomPoint(axes, random));
    const outcome = attempt(point);
    climb?.note(point, outcome);
    if (!worst || danger(outcome) >= danger(worst.outcome)) worst = { point, outcome };
    tally(result, scenarioAt(point), outcome, family.timed?.(point));
  }

  const violation = worst?.outcome.violation;
  if (worst && violation && !family.residual) {
    const point = shrink(axes, worst.point, (it) => attempt(it).violation?.category === violation.category);
    result.counterexample = {
      ...(attempt(point).violation ?? violation),
      scenario: scenarioAt(point),
      ...(excerpt && { fromS: excerpt.firstFrame / excerpt.sampleRateHz }),
    };
  }
  return result;
}

/** Orders outcomes: any violation above all others, and those by their margin. */
function danger({ violation, margin }: Outcome): number {
  if (violation) return 1000 * (CATEGORIES.length - CATEGORIES.indexOf(violation.category));
  return margin ? -margin.share : Number.NEGATIVE_INFINITY;
}

function tally(result: JobResult, scenario: Scenario, outcome: Outcome, timed: string | undefined): void {
  const { durationS, violation, naiveUnsafe, margin, timeS } = outcome;
  result.simulatedMs += Math.round(1000 * durationS);
  if (violation) result.violations = withOneMore(result.violations, violation.category);
  if (outcome.tolerated) result.tolerated = withOneMore(result.tolerated, outcome.tolerated);
  if (naiveUnsafe) result.naiveUnsafe++;
  // A condition that could not be measured has no finite margin, and JSON could not carry it between shards.
  if (margin && Number.isFinite(margin.share)) {
    result.margin = smallest([result.margin, { ...margin, share: round(margin.share, 4), scenario }]);
  }
  if (timed && timeS !== undefined) widen(result.timesS, timed, [timeS, timeS]);
}

function withOneMore(counts: Counts | undefined, category: Category): Counts {
  return { ...counts, [category]: (counts?.[category] ?? 0) + 1 };
}

export function widen(timesS: JobResult["timesS"], name: string, [shortestS, longestS]: [number, number]): void {
  const [minS, maxS] = timesS[name] ?? [shortestS, longestS];
  timesS[name] = [Math.min(minS, shortestS), Math.max(maxS, longestS)];
}
