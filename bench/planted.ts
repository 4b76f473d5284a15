// Synthetic runs with one planted cause each. What is due comes from the plant, never from a decode.
import type { Cause } from "../src/causes/cause.js";
import { CODES, type Side } from "../src/common/track.js";
import { createPipeline } from "../src/decoder/pipeline.js";
import { collect } from "../src/decoder/result.js";
import { createRandom, subSeed } from "../src/synth/random.js";
import { render } from "../src/synth/render.js";
import type { Scenario, Section } from "../src/synth/scenario.js";

const START_S = 7;
const FULL_SCALE_A = 500;

export type Due = Pick<Cause, "name" | "side" | "frequencyHz"> & { wanderHz?: number };

export interface Planted {
  scenario: Scenario;
  due: Due;
}

/** What a family has to draw from, and the healthy run that it changes. */
interface Draw {
  from(min: number, max: number): number;
  pick<T>(items: readonly T[]): T;
  healthy: Section & { code: number; highA: number };
  side: Side;
  other: Side;
  /** One rail or both. */
  where: Side | "both";
  span: { startS: number; endS: number };
  /** The healthy run, with these changes to its track during the span. */
  track(changes?: Partial<Section>): Scenario;
}

const gainOf = (side: Side | "both", gain: number): Partial<Section> =>
  side === "both" ? { leftGain: gain, rightGain: gain } : { [`${side}Gain`]: gain };

const unkeyed = { code: undefined, dutyCycle: undefined, keyingPhase: undefined };

export const FAMILIES: Record<string, (draw: Draw) => Planted> = {
  weak: ({ track, from, where, healthy }) => ({
    scenario: track(gainOf(where, from(1.6, 4) / healthy.highA)),
    due: { name: "weak-signal", side: where },
  }),
  "weak, strong line in the other rail": ({ track, from, pick, side, other, healthy }) => ({
    scenario: {
      ...track(gainOf(side, from(1.5, 3.8) / healthy.highA)),
      traction: [
        {
          ...pick([
            { frequencyHz: 200 / 3, levelA: from(5, 12) },
            { frequencyHz: 100, levelA: 60 },
          ]),
          rails: other,
        },
      ],
    },
    due: { name: "weak-signal", side },
  }),
  dead: ({ track, side }) => ({ scenario: track(gainOf(side, 0)), due: { name: "weak-signal", side } }),
  "no current": ({ track }) => ({ scenario: track(gainOf("both", 0)), due: { name: "no-current" } }),
  steady: ({ track }) => ({ scenario: track({ ...unkeyed, lowA: undefined }), due: { name: "steady-carrier" } }),
  rate: ({ track, pick }) => ({
    scenario: track({ code: undefined, ratePerMin: pick([55, 85.5, 108, 133.5, 163, 200, 245, 320]), dutyCycle: 0.5 }),
    due: { name: "keying" },
  }),
  "duty cycle": ({ track, from, pick }) => ({
    scenario: track({ dutyCycle: 0.5 + pick([-1, 1]) * from(0.38, 0.42), lowA: 0 }),
    due: { name: "keying" },
  }),
  carrier: ({ track, from, pick }) => ({
    scenario: track({ carrierHz: 75 + pick([-1, 1]) * from(4.5, 7) }),
    due: { name: "keying" },
  }),
  phase: ({ track, from, pick }) => ({
    scenario: track({ rightTurnDeg: pick([180, from(90, 270)]) }),
    due: { name: "phase" },
  }),
  line: ({ track, from, pick, where, span, healthy }) => {
    const frequencyHz = from(60, 90);
    const [levelA, wanderHz] = [healthy.highA * from(1, 6), pick([0, 0.6, 1.5])];
    return {
      scenario: {
        ...track(),
        traction: [{ frequencyHz, levelA, wanderHz, rails: where, ...span }],
      },
      due: { name: "interference", side: where, frequencyHz, wanderHz },
    };
  },
  noise: ({ track, from, where, span, healthy }) => ({
    scenario: { ...track(), faults: [{ kind: "added", channel: where, noiseA: healthy.highA * from(4, 8), ...span }] },
    due: { name: "interference", side: where },
  }),
  bursts: ({ track, from, where, span }) => {
    const faults: Scenario["faults"] = [];
    for (let startS = span.startS; startS < span.endS; startS += from(0.5, 1.5)) {
      faults.push({ kind: "added", channel: where, noiseA: 120, startS, endS: startS + from(0.05, 0.3) });
    }
    return { scenario: { ...track(), faults }, due: { name: "interference", side: where } };
  },
  "foreign code": ({ track, from, pick, side, span, healthy }) => ({
    scenario: {
      ...track(),
      strays: [
        {
          levelA: healthy.highA * from(0.8, 1.5),
          ratePerMin: pick(CODES.filter((code) => code !== healthy.code)),
          carrierHz: pick([healthy.carrierHz, from(72, 78)]),
          phaseDeg: from(0, 360),
          rails: side,
          ...span,
        },
      ],
    },
    due: { name: "interference", side },
  }),
  "test tone": ({ track, pick, where, span }) => ({
    scenario: {
      ...track(),
      sampleRateHz: 6400,
      testSignals: { toneA: 2 },
      faults: [{ kind: pick(["tone-scaled", "scaled"] as const), channel: where, gain: pick([0, 0.4, 1.7]), ...span }],
    },
    due: { name: "input-fault", side: where },
  }),
  "missing samples": ({ track, from, where, span: { startS } }) => ({
    scenario: { ...track(), faults: [{ kind: "missing", channel: where, startS, endS: startS + from(0.01, 3) }] },
    due: { name: "input-fault", side: where },
  }),
  clipping: ({ track, from, pick, where, span }) => ({
    scenario: {
      ...track(),
      traction: [
        {
          ...pick([
            { frequencyHz: 50, levelA: from(700, 2000) },
            { frequencyHz: 0, levelA: 900 },
          ]),
          rails: where,
          ...span,
        },
      ],
    },
    due: { name: "input-fault", side: where },
  }),
  border: ({ from, pick, healthy }) => ({
    scenario: {
      sections: [
        { ...healthy, durationS: START_S + from(0, 1) },
        {
          ...healthy,
          code: pick(CODES.filter((code) => code !== healthy.code)),
          highA: from(6.5, 25),
          carrierHz: pick([healthy.carrierHz, from(72, 78)]),
          durationS: 10,
          gapS: from(0, 1.4),
          turnDeg: pick([0, 180, from(0, 360)]),
          keyingPhase: from(0, 1),
        },
      ],
    },
    due: { name: "code-change" },
  }),
};

/** Half of the runs have a legal disturbance as well, all through. */
export function plant(family: string, seed: number): Planted {
  const random = createRandom(subSeed(seed, Object.keys(FAMILIES).indexOf(family)));
  const from = (min: number, max: number): number => min + (max - min) * random();
  const pick = <T>(items: readonly T[]): T => items[Math.floor(items.length * random())];
  const [side, other] = random() < 0.5 ? (["left", "right"] as const) : (["right", "left"] as const);
  const code = pick(CODES);
  const healthy = {
    code,
    durationS: START_S,
    highA: pick([6.5, from(6.5, 12), from(6.5, 25)]),
    lowA: pick([0, 0, from(0, 3)]),
    dutyCycle: pick([0.5, from(0.3, 0.7)]),
    carrierHz: pick([75, from(72, 78)]),
  };
  const lengthS = pick([from(2.8, 4), from(4, 9), from(9, 30)]);
  const phaseAt = (timeS: number): number => ((timeS * code) / 60) % 1;
  const track = (changes: Partial<Section> = {}): Scenario => ({
    sections: [
      healthy,
      { ...healthy, durationS: lengthS, keyingPhase: phaseAt(START_S), ...changes },
      { ...healthy, keyingPhase: phaseAt(START_S + lengthS) },
    ],
  });
  const span = { startS: START_S, endS: START_S + lengthS };
  const { scenario, due } = FAMILIES[family]({
    from,
    pick,
    healthy,
    side,
    other,
    where: pick([side, side, "both"]),
    span,
    track,
  });
  const rails = pick(["left", "right", "both"] as const);
  const legal = pick([
    [],
    [],
    [],
    [{ frequencyHz: 50, levelA: 250, rails }],
    [{ frequencyHz: 200 / 3, levelA: from(2, 5), rails }],
    [{ frequencyHz: from(68, 82), levelA: from(0.5, 2), rails }],
  ]);
  const traction = [...(scenario.traction ?? []), ...legal];
  return { scenario: { sampleRateHz: 1000, noiseA: 0.1, seed, ...scenario, traction }, due };
}

/** The causes of the first stretch and of the longest after it. The second is undefined if the code was never lost. */
export function causesOf(scenario: Scenario): { first: Cause; longest?: Cause } {
  const { sampleRate, channelData } = render(scenario);
  const [left, right] = channelData.map((coil) => coil.map((it) => Math.max(-1, Math.min(1, it / FULL_SCALE_A))));
  const pipeline = createPipeline({ sampleRateHz: sampleRate, scaleA: FULL_SCALE_A });
  const { segments } = collect([...pipeline.push(left, right), ...pipeline.end()], sampleRate);
  const [first, ...later] = segments.filter(({ code }) => code === null);
  later.sort((a, b) => b.endS - b.startS - (a.endS - a.startS));
  return { first: first.cause as Cause, longest: later[0]?.cause ?? undefined };
}

export const VERDICTS = [
  "right",
  "no loss",
  "unknown",
  "other cause",
  "frequency off",
  "side in part",
  "wrong side",
] as const;

/** A side is wrong if it names a healthy rail, and right in part if it names one rail of two. */
export function verdictOf(cause: Cause | undefined, due: Due): (typeof VERDICTS)[number] {
  if (!cause) return "no loss";
  if (cause.side && due.side && due.side !== "both" && cause.side !== due.side) return "wrong side";
  if (cause.name !== due.name) return cause.name === "unknown" ? "unknown" : "other cause";
  if (cause.side !== due.side) return "side in part";
  // A short stretch may hold only one end of a slow swing.
  const isNear = Math.abs((cause.frequencyHz ?? 0) - (due.frequencyHz ?? 0)) <= Math.max(1, due.wanderHz ?? 0);
  return due.frequencyHz === undefined || isNear ? "right" : "frequency off";
}
