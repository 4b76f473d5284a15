import type { Span } from "../common/track.js";
import { subSeed } from "./random.js";
import type { Scenario } from "./scenario.js";
import { GAINS, type Gains, type Wave } from "./sources.js";

export const CARRIER_HZ = 75; // RIS
export const TEST_TONE_HZ = 6400 / 3; // STMA-25931
export const SLOW_TONE_HZ = 145; // STMA-25931

/** What a scenario that does not say otherwise has. */
export const DEFAULTS = { sampleRateHz: 8000, seed: 1, scaleA: 500, encoding: "s16le", highA: 10 } as const;

export function spanOf({ startS = 0, endS = Number.POSITIVE_INFINITY }: Partial<Span>): Span {
  return { startS, endS };
}

type Shared = Pick<NonNullable<Scenario["strays"]>[number], "rails" | "leftGain" | "rightGain">;

/** How much of a stray or traction current each coil sees. */
export function gainsOf({ rails = "both", leftGain = 1, rightGain = 1 }: Shared): Gains {
  return { left: GAINS[rails].left * leftGain, right: GAINS[rails].right * rightGain };
}

/** The track's own current: each section, placed in time. */
export function trackWaves(scenario: Scenario): Wave[] {
  let endS = 0;
  let phaseDeg = 0;
  return (scenario.sections ?? []).map((section, index) => {
    const startS = endS + (section.gapS ?? 0);
    const ratePerMin = section.ratePerMin ?? section.code;
    endS = startS + section.durationS;
    phaseDeg += section.turnDeg ?? 0;
    return {
      ...section,
      startS,
      endS,
      ratePerMin,
      phaseDeg,
      frequencyHz: section.carrierHz ?? CARRIER_HZ,
      highA: section.highA ?? (ratePerMin ? DEFAULTS.highA : 0),
      gains: { left: section.leftGain ?? 1, right: -(section.rightGain ?? 1) },
      seed: subSeed(scenario.seed ?? DEFAULTS.seed, -1 - index),
    };
  });
}

export function durationOf(scenario: Scenario): number {
  const sections = scenario.sections ?? [];
  return scenario.durationS ?? sections.reduce((sumS, { gapS = 0, durationS }) => sumS + gapS + durationS, 0);
}

export function sampleRateOf(scenario: Scenario): number {
  return scenario.sampleRateHz ?? DEFAULTS.sampleRateHz;
}

export function frameCountOf(scenario: Scenario): number {
  return Math.round(durationOf(scenario) * sampleRateOf(scenario));
}
