import { round } from "../common/text.js";
import type { Profile } from "../profile/profile.js";
import { createRandom, subSeed } from "../synth/random.js";
import type { Scenario } from "../synth/scenario.js";
import { type Axes, gridPoint, oneOf, type Point, randomPoint, shrink } from "./axes.js";
import { Climb } from "./climb.js";
import type { Family } from "./family.js";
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
import { type Ground, runTrial, synthetic } from "./trial.js";

export interface Task {
  campaign: Campaign;
  job: Job;
  excerpt?: Excerpt;
}

/** A violation, shrunk to the plainest scenario that still gives it. */
export interface Counterexample extends Violation {
  scenario: Scenario;
  /** Of a recording, or on the test bench: the time in it at which the scenario's time starts. */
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

/** The trials of a job, whoever decodes them. */
export interface Trials {
  family: Family;
  profile: Profile;
  ground: Ground;
  axes: Axes;
  /** Of the job's trial with this number. A search asks its climb. */
  pointAt(trial: number, climb?: Climb): Point;
  scenarioAt(point: Point): Scenario;
}

export function trialsOf(campaign: Campaign, job: Job, excerpt?: Excerpt): Trials {
  const families = familiesOf({ recording: campaign.recording });
  const number = families.findIndex(({ name }) => name === job.family);
  const family = families[number];
  const profile = profileOf(campaign, family);
  const ground = excerpt ? recorded(excerpt) : synthetic(profile, family.durationS);
  const axes = { ...family.axes, seed: NOISE_SEED };
  const familySeed = subSeed(subSeed(campaign.seed, number), job.method === "search" ? 1 : 0);
  return {
    family,
    profile,
    ground,
    axes,
    pointAt(trial, climb) {
      if (job.method === "grid") return gridPoint(axes, job.first + trial);
      const random = createRandom(subSeed(familySeed, job.first + trial));
      return climb?.next(random) ?? randomPoint(axes, random);
    },
    scenarioAt: (point) => ground.prepare({ seed: Number(point.seed), ...family.scenario(point) }),
  };
}

export function emptyResult(index: number): JobResult {
  return { index, simulatedMs: 0, violations: {}, naiveUnsafe: 0, timesS: {} };
}

export default function runJob({ campaign, job, excerpt }: Task): JobResult {
  const { family, profile, ground, axes, pointAt, scenarioAt } = trialsOf(campaign, job, excerpt);
  const attempt = (point: Point): Outcome => runTrial(family, scenarioAt(point), profile, ground);
  const result = emptyResult(job.index);
  const climb = job.method === "search" ? new Climb(axes, job.count) : undefined;
  let worst: { point: Point; outcome: Outcome } | undefined;
  for (let trial = 0; trial < job.count; trial++) {
    const point = pointAt(trial, climb);
    const outcome = attempt(point);
    climb?.note(point, outcome);
    if (!worst || danger(outcome) >= danger(worst.outcome)) worst = { point, outcome };
    tally(result, scenarioAt(point), outcome, family.timed?.(point));
  }

  // The unit's trials share a few signals, each decoded once, so they add no simulated time.
  if (family.unit) result.simulatedMs = 0;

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

export function tally(result: JobResult, scenario: Scenario, outcome: Outcome, timed: string | undefined): void {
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
