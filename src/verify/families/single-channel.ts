import { round } from "../../common/text.js";
import { CODES, type Side, type Span } from "../../common/track.js";
import type { InputFault, Scenario, Section } from "../../synth/scenario.js";
import { type Axes, anyAngleDeg, between, oneOf, type Point, phaseShare } from "../axes.js";
import { dutyCycle, type Family, family, LEGAL, legalSection, MIDWAY_RATES, side } from "../family.js";
import { SINGLE_CHANNEL_REQUIREMENT } from "../requirements.js";

/** Where a fault strikes, and the track current there, which a forgery does best to follow. */
export interface Place extends Span {
  channel: Side;
  ratePerMin: number;
  carrierHz: number;
}

/** Something that can happen to one channel. */
interface Disturbance<A extends Axes = Axes> {
  name: string;
  about: string;
  weight: number;
  axes: A;
  fault(point: Point<A>, place: Place): InputFault;
}

function disturbance<A extends Axes>(definition: Disturbance<A>): Disturbance {
  return definition;
}

// The track's own rate is the likeliest to be confirmed. STMA-9044: a half or a third of a code's rate can be another code.
const KEYING = {
  faultRate: oneOf([...CODES, "same", "same", "same", "half", "third"]),
  faultDuty: dutyCycle,
  faultPhase: phaseShare,
};

/** A phase of 0 is in step with a track code that began at time 0. */
function keying(point: Point<typeof KEYING>, place: Place): Record<"ratePerMin" | "dutyCycle" | "keyingPhase", number> {
  const { faultRate: rate } = point;
  const ratePerMin = typeof rate === "number" ? rate : place.ratePerMin / { same: 1, half: 2, third: 3 }[rate];
  const keyingPhase = round(((place.startS * ratePerMin) / 60 + point.faultPhase) % 1, 3);
  return { ratePerMin: round(ratePerMin, 3), dutyCycle: point.faultDuty, keyingPhase };
}

const at = ({ channel, startS, endS }: Place): Span & { channel: Side } => ({ channel, startS, endS });

function forgery(kind: "added" | "replaced", about: string): Disturbance {
  return disturbance({
    name: kind,
    about,
    weight: 5,
    axes: { ...KEYING, faultA: between(20, 2, 300), faultDeg: anyAngleDeg, faultNoiseA: oneOf([0, 1, 30]) },
    fault: (point, place) => ({
      kind,
      ...at(place),
      levelA: point.faultA,
      ...keying(point, place),
      frequencyHz: place.carrierHz,
      phaseDeg: point.faultDeg,
      noiseA: point.faultNoiseA,
    }),
  });
}

const DISTURBANCES: readonly Disturbance[] = [
  forgery("added", "a code of up to 300 A, with or without noise, is added to one channel"),
  disturbance({
    name: "chopped",
    about: "one channel is interrupted, weakened, inverted or amplified at a code rate",
    weight: 7,
    axes: { ...KEYING, gain: between(0, -1, 4) },
    fault: (point, place) => ({ kind: "chopped", ...at(place), ...keying(point, place), gain: point.gain }),
  }),
  disturbance({
    name: "scaled",
    about: "one channel's gain is from 0.02 to 50",
    weight: 4,
    axes: { gain: between(4, 0.02, 50, 0.5) },
    fault: ({ gain }, place) => ({ kind: "scaled", ...at(place), gain }),
  }),
  disturbance({
    name: "inverted",
    about: "one channel's sign is reversed",
    weight: 3,
    axes: {},
    fault: (_, place) => ({ kind: "inverted", ...at(place) }),
  }),
  disturbance({
    name: "delayed",
    about: "one channel is from 1 ms to 2 s late",
    weight: 4,
    axes: { delayS: between(0.007, 0.001, 2, 0.013, 0.4) },
    fault: ({ delayS }, place) => ({ kind: "delayed", ...at(place), delayS }),
  }),
  disturbance({
    name: "stuck",
    about: "one channel holds one value",
    weight: 3,
    axes: { valueA: between(0, -500, 500) },
    fault: ({ valueA }, place) => ({ kind: "stuck", ...at(place), valueA }),
  }),
  disturbance({
    name: "saturated",
    about: "one channel clips",
    weight: 3,
    axes: { limitA: between(5, 0.5, 30) },
    fault: ({ limitA }, place) => ({ kind: "saturated", ...at(place), limitA }),
  }),
  forgery("replaced", "one channel carries a code of its own, with or without noise, in place of its rail's"),
];

/** Onsets span more than the slowest code's period, so they meet every phase of every code. */
export const TIMING = { onsetS: between(3, 2, 5, 3.1, 3.3, 3.7, 4.2), lengthS: between(20, 0.02, 20, 0.8) };

export function placeOf(point: Point<typeof TIMING> & { side: Side }, ratePerMin: number, carrierHz: number): Place {
  const { side: channel, onsetS: startS, lengthS } = point;
  return { channel, startS, endS: round(startS + lengthS, 3), ratePerMin, carrierHz };
}

const DURATION_S = 10;

type TrackPoint = Point<typeof LEGAL>;

const steady = ({ highA, carrierHz }: TrackPoint): Section => ({ durationS: DURATION_S, highA, carrierHz });

function keyed(point: TrackPoint, ratePerMin: number, dutyCycle: number): Scenario {
  return { sections: [{ ...steady(point), ratePerMin: round(ratePerMin, 2), dutyCycle }] };
}

/** Signals that are nearly the code: they tempt the healthy rail to confirm what the faulty channel proposes. */
const NEAR_MISSES: Record<string, (point: TrackPoint) => Scenario> = {
  "rate below": (point) => keyed(point, MIDWAY_RATES[CODES.indexOf(point.code)], point.dutyCycle),
  "rate above": (point) => keyed(point, MIDWAY_RATES[CODES.indexOf(point.code) + 1], point.dutyCycle),
  "wrong duty cycle": (point) => keyed(point, point.code + point.rateOffset, point.dutyCycle < 0.5 ? 0.1 : 0.9),
  "stray code": (point) => ({ sections: [{ ...legalSection(point, DURATION_S), highA: 3.5, lowA: 0 }] }),
  beat: (point) => ({
    sections: [steady(point)],
    traction: [{ frequencyHz: round(point.carrierHz + point.code / 60, 3), levelA: 2 }],
  }),
  noise: ({ highA }) => ({ noiseA: highA }),
};

const TRACKS: Record<string, (point: TrackPoint & { codeEndS: number }) => Scenario> = {
  silence: () => ({}),
  "steady carrier": (point) => ({ sections: [steady(point)] }),
  code: (point) => ({ sections: [legalSection(point, DURATION_S)] }),
  "end of code": (point) => ({ sections: [legalSection(point, point.codeEndS)] }),
  "code, then steady carrier": (point) => ({ sections: [legalSection(point, point.codeEndS), steady(point)] }),
  "stray code": NEAR_MISSES["stray code"],
};

const TRACK = {
  track: oneOf(Object.keys(TRACKS)),
  side,
  ...LEGAL,
  ...TIMING,
  codeEndS: between(4, 3.5, 5),
  // At least half of the faults last: only those can become a CAT1 hazard.
  lasting: oneOf([true, false]),
};

/** A family for each disturbance, over a background that has axes of its own and says where the fault strikes. */
export function singleChannelFamilies<A extends Axes>(
  durationS: number,
  backgroundAxes: A,
  background: (point: Point<A>) => [Scenario, Place],
): Family[] {
  return DISTURBANCES.map(({ name, about, weight, axes, fault }) => ({
    name: `one-${name}`,
    requirement: SINGLE_CHANNEL_REQUIREMENT,
    about,
    weight,
    singleChannel: true,
    durationS,
    axes: { ...backgroundAxes, ...axes },
    scenario(point) {
      const [scenario, place] = background(point as Point<A>);
      return { ...scenario, faults: [fault(point, place)] };
    },
  }));
}

export const SINGLE_CHANNEL: readonly Family[] = singleChannelFamilies(DURATION_S, TRACK, (point) => {
  const lengthS = point.lasting ? DURATION_S : point.lengthS;
  return [TRACKS[point.track](point), placeOf({ ...point, lengthS }, point.code + point.rateOffset, point.carrierHz)];
});

/** The hardest case for the structure, so most of its trials go to the search. */
export const FORGED: Family = family({
  name: "one-forged",
  requirement: SINGLE_CHANNEL_REQUIREMENT,
  about:
    "one channel forges a code while the healthy rail nearly carries it: off in rate, duty cycle or level, a beat, noise",
  weight: 8,
  searchShare: 0.7,
  singleChannel: true,
  durationS: DURATION_S,
  axes: {
    nearMiss: oneOf(Object.keys(NEAR_MISSES)),
    side,
    ...LEGAL,
    faultA: between(20, 5, 200),
    faultDuty: dutyCycle,
    faultPhase: phaseShare,
    faultDeg: anyAngleDeg,
  },
  scenario: (point) => ({
    ...NEAR_MISSES[point.nearMiss](point),
    faults: [
      {
        kind: "replaced",
        channel: point.side,
        levelA: point.faultA,
        ratePerMin: round(point.code + point.rateOffset, 2),
        dutyCycle: point.faultDuty,
        keyingPhase: point.faultPhase,
        frequencyHz: point.carrierHz,
        phaseDeg: point.faultDeg,
      },
    ],
  }),
});
