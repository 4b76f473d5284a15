import { round } from "../../common/text.js";
import { CODES, type Code, type Side } from "../../common/track.js";
import type { InputFault, Scenario, Section } from "../../synth/scenario.js";
import { type Axes, anyAngleDeg, between, leaning, oneOf, type Point, phaseShare } from "../axes.js";
import { carrierHz, code, type Family, side } from "../family.js";
import { SINGLE_CHANNEL_REQUIREMENT } from "../requirements.js";

// Limits combine: any legal code, border, stray code and inverter line may come together, and one input may be faulty
// on top of them. Every parameter of every current is an axis, so that the search can climb along it.
//
// 3.5 A of stray code on a steady 3 A or more can be a legal code, sample for sample, and no decoder can refuse it.
// `stray-on-carrier` has that as a residual risk, and `clearOfLegalCode` keeps it out of these families. A keyed track
// is steady for two low or two high phases at most, across a border. That is 1.33 s, and sooner than any code that
// follows another is due, so nothing forces a decoder to show the stray code there.

const DURATION_S = 8;
/** After four periods of the slowest code. Phases are stated for this moment, so a step in a rate leaves them alone. */
const BORDER_S = 3.4;

// A decoder has the least to go on where the code is weak and the disturbance is strong, so draws lean that way.
const highA = leaning(6.5, between(10, 6.5, 25));
const lowA = leaning(3, between(0, 0, 3));
const duty = between(0.5, 0.2, 0.8);
const offset = between(0, -3, 3);

const TRACK = { code, offset, duty, phase: phaseShare, highA, lowA };
const ENTRY = { entryS: leaning(0, between(0, 0, 2)) };
const NEXT = {
  next: oneOf<Code | "none">([96, ...CODES.filter((it) => it !== 96), "none"]),
  nextOffset: offset,
  nextDuty: duty,
  nextPhase: phaseShare,
  nextHighA: highA,
  nextLowA: lowA,
  gapS: leaning(0, between(0, 0, 1.4), 2),
  turnDeg: oneOf([0, 180]),
  nextCarrier: oneOf(["same", "same", "own"]),
  nextHz: carrierHz,
};
const STRAY = {
  stray: oneOf<Code>([220, ...CODES.filter((it) => it !== 220)]),
  strayOffset: offset,
  strayDuty: duty,
  strayPhase: phaseShare,
  strayA: leaning(3.5, between(3.5, 1, 3.5)),
  strayHz: carrierHz,
  strayDeg: anyAngleDeg,
  strayFromS: leaning(0, between(0, 0, 5), 8),
};
const LINE = { lineA: leaning(2, between(2, 0.5, 2)), lineHz: between(77, 68, 82), lineDeg: anyAngleDeg };

/** How the other rail differs from `side`, which has each current in full. A share of -1 is opposed. */
const SHARING = {
  track: { strongerA: leaning(0, between(0, 0, 3.5)) },
  stray: { strayShare: leaning(-1, between(-1, -1, 1, 0), 2) },
  // Traction current is shared by the rails or flows in one, and that need not be the one with the stray code.
  line: { lineShare: between(0, 0, 1), lineIn: oneOf(["same rail", "other rail"]) },
};

/** The healthy rail's mirror image agrees with whatever that rail shows, so no forger is stronger. */
const FORGER = {
  forger: oneOf(["mirror", "mirror", "mirror", "mirror", "replaced", "added"]),
  forged: oneOf<Code | "the stray's">(["the stray's", "the stray's", ...CODES]),
  forgedOffset: offset,
  forgedDuty: duty,
  forgedPhase: phaseShare,
  forgedA: between(20, 5, 25),
  forgedHz: carrierHz,
  forgedDeg: anyAngleDeg,
};

const EVERY = {
  side,
  carrierHz,
  ...{ ...TRACK, ...ENTRY, ...NEXT, ...STRAY, ...LINE, ...FORGER },
  ...{ ...SHARING.track, ...SHARING.stray, ...SHARING.line },
};
type Mix = Point<typeof EVERY>;

/** What a family has no axis for is at its plainest. */
const PLAIN = Object.fromEntries(Object.entries(EVERY).map(([name, axis]) => [name, axis.grid[0]])) as Mix;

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

function forgery(mix: Mix): InputFault {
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
interface Current {
  about: string;
  axes: Axes;
  /** Its axes in the other rail. A forger chooses that whole channel, and has no use for them. */
  sharing: Axes;
  scenario(mix: Mix): Scenario;
}

const CURRENTS = {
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
    scenario: (mix) => ({
      strays: [
        {
          ...(mix.strayFromS > 0 && { startS: mix.strayFromS }),
          levelA: mix.strayA,
          ...keying(mix.stray + mix.strayOffset, mix.strayDuty, mix.strayPhase, mix.strayFromS),
          carrierHz: mix.strayHz,
          phaseDeg: phaseDeg(mix, mix.strayHz, mix.strayDeg),
          ...gainOf(otherThan(mix.side), mix.strayShare),
        },
      ],
    }),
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
} satisfies Record<string, Current>;

const MIXES: readonly (keyof typeof CURRENTS)[][] = [
  ["change"],
  ["change", "stray"],
  ["change", "inverter"],
  ["change", "stray", "inverter"],
  ["code", "stray"],
  ["code", "inverter"],
  ["code", "stray", "inverter"],
  ["stray", "inverter"],
  ["carrier", "inverter"],
  ["carrier", "stray", "inverter"],
];

/**
 * A legal reading holds a steady 8.5 A at most: a low level of 3 A, a steady stray current and a line. The real stray
 * code and line can take 5.5 A off the track's current, so up to 14 A can pass for that.
 */
const SURELY_STEADY_A = 14.5;
/** The stray code's pulses then turn against the track's current by 180° in a second, as no legal code's do. */
const APART_HZ = 0.5;

/** Moves the stray code off the frequency of a steady current that could make a legal code of it. */
function clearOfLegalCode(mix: Mix): Mix {
  const { highA, carrierHz, strayHz } = mix;
  if (highA >= SURELY_STEADY_A || Math.abs(strayHz - carrierHz) >= APART_HZ) return mix;
  return { ...mix, strayHz: round(carrierHz + (carrierHz > 75 ? -APART_HZ : APART_HZ), 3) };
}

function combined(names: readonly (keyof typeof CURRENTS)[], forged: boolean): Family {
  const currents = names.map((name): Current => CURRENTS[name]);
  const strayOnSteady = names.includes("carrier") && names.includes("stray");
  const about = new Intl.ListFormat("en-GB").format(currents.map((it) => it.about));
  return {
    name: [...names, ...(forged ? ["forged"] : [])].join("-"),
    requirement: forged ? SINGLE_CHANNEL_REQUIREMENT : "RIS",
    about: forged ? `${about}; one channel is forged` : `${about}, in any sharing`,
    weight: forged ? 4 : 2,
    searchShare: 0.75,
    durationS: DURATION_S,
    axes: Object.assign(
      { side, carrierHz },
      forged && FORGER,
      ...currents.flatMap((it) => (forged ? [it.axes] : [it.axes, it.sharing])),
      // Less current could be read as a steady stray current and a line.
      strayOnSteady && { highA },
    ),
    scenario(point) {
      const drawn = { ...PLAIN, ...point };
      const mix = strayOnSteady ? clearOfLegalCode(drawn) : drawn;
      return Object.assign({}, ...currents.map((it) => it.scenario(mix)), forged && { faults: [forgery(mix)] });
    },
  };
}

/** Each mix of currents through healthy inputs, and with one channel forged. */
export const COMBINED: readonly Family[] = [false, true].flatMap((forged) => MIXES.map((it) => combined(it, forged)));
