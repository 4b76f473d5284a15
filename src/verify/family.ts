import { round } from "../common/text.js";
import { CODES, type Code, SIDES } from "../common/track.js";
import type { FaultKind } from "../decoder/types.js";
import type { Profile } from "../profile/profile.js";
import type { Scenario, Section } from "../synth/scenario.js";
import { type Axes, between, oneOf, type Point } from "./axes.js";
import type { Outcome } from "./outcome.js";

/** A kind of trial: a scenario for each point of some axes. The scenario's ground truth is the judge. */
export interface Family<A extends Axes = Axes> {
  name: string;
  requirement: string;
  about: string;
  /** Its share of the trials, against the other families. */
  weight: number;
  /** The share of its trials that the search gets, where that is more than the usual fifth. `--search` takes these. */
  searchShare?: number;
  /** Every cell of its grid runs once, and nothing else does. A short campaign takes a sample. It needs no weight. */
  exhaustive?: boolean;
  /** Of each trial. */
  durationS: number;
  axes: A;
  scenario(point: Point<A>): Scenario;
  /** Whether a missed code is a violation too. An unsafe one always is. */
  mustDecode?: boolean;
  /** The scenario's first fault must be reported as this kind, within this time. */
  detects?: { kind: FaultKind; withinS: number };
  /** What is timed: the name of the case. It is the detection if there is one, else the first code. */
  timed?(point: Point<A>): string;
  /** The monitor that it tests. A profile that switches that off leaves the family out. */
  monitors?: readonly ("testTone" | "slowTone")[];
  /** Settings without which there would be nothing to measure. */
  settings?(profile: Profile): Record<string, unknown>;
  /** The design cannot stop this: the conditions. Violations are counted, and do not fail the campaign. */
  residual?: string;
  /** Whether left minus right has to be caught here, or in another family that says so. */
  singleChannel?: boolean;
  /** For a family that tests more of the unit than its decoder. */
  unit?: {
    run(scenario: Scenario, profile: Profile): Outcome;
    /** The words after `atbeg` that replay a violation, once `generate` has made STEM.wav from STEM.yaml. */
    replay(scenario: Scenario, stem: string): string[];
  };
}

/** Checks a family's scenario against its axes, and then forgets their names. */
export function family<A extends Axes>(definition: Family<A>): Family {
  return definition;
}

/** Whether the family's trials can miss something, besides showing what they must not. */
export function demands({ mustDecode, detects }: Family): boolean {
  return Boolean(mustDecode || detects);
}

export const side = oneOf(SIDES);
export const code = oneOf<Code>([120, ...CODES.filter((it) => it !== 120)]);
export const dutyCycle = between(0.5, 0.2, 0.8);
export const highA = between(10, 6.5, 25);
export const carrierHz = between(75, 72, 78);

export const MIDWAY_RATES = [60, ...CODES.slice(1).map((rate, at) => (rate + CODES[at]) / 2), 320];

/** Every limit of the track signal (RIS). */
export const LEGAL = { code, dutyCycle, highA, lowA: between(0, 0, 3), carrierHz, rateOffset: between(0, -3, 3) };

export function legalSection(point: Point<typeof LEGAL>, durationS: number): Section {
  const { code, dutyCycle, highA, lowA, carrierHz } = point;
  return { durationS, code, ratePerMin: round(code + point.rateOffset, 2), dutyCycle, highA, lowA, carrierHz };
}

/** The levels of the test signals in trials whose profile does not state them (ours). */
export const TEST_SIGNALS = { toneA: 2, slowToneA: 1, dcA: 20 };
