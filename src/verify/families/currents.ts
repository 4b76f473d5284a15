// From a point on the axes of mix.ts to the currents of a scenario.
import { round } from "../../common/text.js";
import type { Side } from "../../common/track.js";
import type { InputFault, Scenario, Section } from "../../synth/scenario.js";
import { type Axes, between, leaning } from "../axes.js";
import { CHOPPER, ENTRY, LINE, type Mix, NEXT, SHARING, STEADY, STRAY, TRACK } from "./mix.js";

export const DURATION_S = 8;
/** After four periods of the slowest code. Phases are stated for this moment, so a step in a rate leaves them alone. */
const BORDER_S = 3.4;

const otherThan = (side: Side): Side => (side === "left" ? "right" : "left");
const wrapped = (value: number, whole: number): number => round(((value % whole) + whole) % whole, 3);

/** A keying that begins at `startS`, and is `phase` into a period at the border. */
function keying(
  rate: number,
  dutyCycle: number,
  phase: number,
  startS = 0,
): Record<"ratePerMin" | "dutyCycle" | "keyingPhase", number> {
  const ratePerMin = round(rate, 2);
  return { ratePerMin, dutyCycle, keyingPhase: wrapped(phase - ((BORDER_S - startS) * ratePerMin) / 60, 1) };
}

/** The phase at time 0 of a carrier that leads the track's by `degrees` at the border. */
function phaseDeg({ carrierHz }: Mix, hertz: number, degrees: number): number {
  return wrapped(degrees - 360 * (hertz - carrierHz) * BORDER_S, 360);
}

function gainOf(side: Side, gain: number): Pick<Section, "leftGain" | "rightGain"> {
  return gain === 1 ? {} : { [`${side}Gain`]: gain };
}

function section(mix: Mix, highA: number, lowA: number): Omit<Section, "durationS"> {
  const gain = Math.floor(1e4 * Math.min(1 + mix.strongerA / highA, 25 / highA)) / 1e4;
  return {
    highA,
    lowA: Math.min(lowA, Math.floor(3e4 / gain) / 1e4),
    carrierHz: mix.carrierHz,
    ...gainOf(otherThan(mix.side), gain),
  };
}

function firstSection(mix: Mix, endS: number): Section {
  return {
    ...(mix.entryS > 0 && { gapS: mix.entryS }),
    durationS: round(endS - mix.entryS, 6),
    code: mix.code,
    ...keying(mix.code + mix.offset, mix.duty, mix.phase, mix.entryS),
    ...section(mix, mix.highA, mix.lowA),
  };
}

function nextSections(mix: Mix): Section[] {
  if (mix.next === "none") return [];
  const hertz = mix.nextCarrier === "own" ? mix.nextHz : mix.carrierHz;
  return [
    {
      gapS: mix.gapS,
      turnDeg: phaseDeg(mix, hertz, mix.turnDeg),
      durationS: round(DURATION_S - BORDER_S - mix.gapS, 6),
      code: mix.next,
      ...keying(mix.next + mix.nextOffset, mix.nextDuty, mix.nextPhase, BORDER_S),
      ...section(mix, mix.nextHighA, mix.nextLowA),
      carrierHz: hertz,
    },
  ];
}

function strayCurrent(mix: Mix): NonNullable<Scenario["strays"]>[number] {
  return {
    ...(mix.strayFromS > 0 && { startS: mix.strayFromS }),
    levelA: mix.strayA,
    carrierHz: mix.strayHz,
    phaseDeg: phaseDeg(mix, mix.strayHz, mix.strayDeg),
    ...gainOf(otherThan(mix.side), mix.strayShare),
  };
}

export function forgery(mix: Mix): InputFault {
  const channel = otherThan(mix.side);
  if (mix.forger === "mirror") return { kind: "mirrored", channel };
  const rate = mix.forged === "the stray's" ? mix.stray : mix.forged;
  return {
    kind: mix.forger,
    channel,
    levelA: mix.forgedA,
    ...keying(rate + mix.forgedOffset, mix.forgedDuty, mix.forgedPhase),
    frequencyHz: mix.forgedHz,
    phaseDeg: phaseDeg(mix, mix.forgedHz, mix.forgedDeg),
  };
}

/** One current of a family. */
export interface Current {
  about: string;
  axes: Axes;
  /** Its axes in the other rail. A forger chooses that whole channel, and has no use for them. */
  sharing: Axes;
  scenario(mix: Mix): Scenario;
}

export const CURRENTS = {
  code: {
    about: "a legal code",
    axes: { ...TRACK, ...ENTRY },
    sharing: SHARING.track,
    scenario: (mix) => ({ sections: [firstSection(mix, DURATION_S)] }),
  },
  change: {
    about: "a change or the end of a legal code",
    axes: { ...TRACK, ...NEXT },
    sharing: SHARING.track,
    scenario: (mix) => ({ sections: [firstSection(mix, BORDER_S), ...nextSections(mix)] }),
  },
  carrier: {
    about: "a steady carrier",
    axes: { highA: leaning(3, between(6.5, 3, 25)) },
    sharing: {},
    scenario: ({ highA, carrierHz }) => ({ sections: [{ durationS: DURATION_S, highA, carrierHz }] }),
  },
  stray: {
    about: "a stray code",
    axes: STRAY,
    sharing: SHARING.stray,
    scenario: (mix) => {
      const pulses = keying(mix.stray + mix.strayOffset, mix.strayDuty, mix.strayPhase, mix.strayFromS);
      return { strays: [{ ...strayCurrent(mix), ...pulses }] };
    },
  },
  steady: {
    about: "a steady stray current",
    axes: STEADY,
    sharing: SHARING.stray,
    scenario: (mix) => ({ strays: [strayCurrent(mix)] }),
  },
  inverter: {
    about: "an inverter line",
    axes: LINE,
    sharing: SHARING.line,
    scenario: (mix) => ({
      traction: [
        {
          frequencyHz: mix.lineHz,
          levelA: mix.lineA,
          phaseDeg: phaseDeg(mix, mix.lineHz, mix.lineDeg),
          ...gainOf(mix.lineIn === "same rail" ? otherThan(mix.side) : mix.side, mix.lineShare),
        },
      ],
    }),
  },
  chopper: {
    about: "a chopper line",
    axes: CHOPPER,
    sharing: {},
    scenario: (mix) => ({
      traction: [
        { frequencyHz: mix.chopperHz, levelA: mix.chopperA, phaseDeg: phaseDeg(mix, mix.chopperHz, mix.chopperDeg) },
      ],
    }),
  },
} satisfies Record<string, Current>;
