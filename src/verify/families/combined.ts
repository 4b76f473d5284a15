import { round } from "../../common/text.js";
import { CODES } from "../../common/track.js";
import { carrierHz, type Family, side } from "../family.js";
import { SINGLE_CHANNEL_REQUIREMENT } from "../requirements.js";
import { CURRENTS, type Current, DURATION_S, forgery } from "./currents.js";
import { COMB, FORGER, highA, type Mix, PLAIN } from "./mix.js";

// Limits combine: any legal code, border, stray code and inverter line may come together, and one input may be faulty
// on top of them.
//
// 3.5 A of stray code on a steady 3 A or more can be a legal code, sample for sample, and no decoder can refuse it.
// `stray-on-carrier` has that as a residual risk, and `clearOfLegalCode` keeps it out of these families. A keyed track
// is steady for two low or two high phases at most, across a border. That is 1.33 s, and sooner than any code that
// follows another is due, so nothing forces a decoder to show the stray code there.

type Names = readonly (keyof typeof CURRENTS)[];

const MIXES: readonly Names[] = [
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

/** Currents that lie on each other's side bands repeat with the pulses. Free draws and climbs seldom meet that. */
const LOCKED_MIXES: readonly Names[] = [
  ["change", "stray", "inverter"],
  ["code", "stray"],
  ["code", "stray", "inverter"],
  ["code", "steady", "inverter"],
  ["stray", "inverter"],
  ["carrier", "stray", "inverter"],
  ["carrier", "steady", "inverter"],
  ["code", "stray", "inverter", "chopper"],
  ["stray", "inverter", "chopper"],
  ["carrier", "stray", "inverter", "chopper"],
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

/**
 * Puts the stray current and the line on side bands: those of their axes, or the outermost that are legal. A chopper's
 * frequency is fixed, so there the carrier moves to where the chopper is on a side band too.
 */
function onSideBands(mix: Mix, hasChopper: boolean): Mix {
  const rate = mix.code + mix.offset;
  const inStep = mix.strayRatio === "own" ? Number.NaN : rate * mix.strayRatio;
  const matched = CODES.find((it) => Math.abs(it - inStep) <= 3);
  const [stray, strayOffset] = matched ? [matched, inStep - matched] : [mix.stray, mix.strayOffset];
  const next = mix.next === "none" ? rate : mix.next + mix.nextOffset;
  const apartHz = { code: rate, stray: stray + strayOffset, next }[mix.spacedBy] / 60 + mix.slipHz;
  const legal = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    .map((order) => round(mix.chopperHz + order * apartHz, 4))
    .filter((hertz) => Math.abs(hertz - 75) <= 3);
  const carrierHz = hasChopper
    ? (legal.find((hertz) => hertz >= mix.carrierHz) ?? legal[legal.length - 1])
    : mix.carrierHz;
  const sideBand = (order: number, reachHz: number): number => {
    const hertz = round(carrierHz + order * apartHz, 4);
    return Math.abs(hertz - 75) <= reachHz ? hertz : sideBand(order - Math.sign(order), reachHz);
  };
  const [strayHz, lineHz] = [sideBand(mix.strayOrder, 3), sideBand(mix.lineOrder, 7)];
  return { ...mix, carrierHz, stray, strayOffset, strayHz, lineHz };
}

function combined(names: Names, forged: boolean, locked = false): Family {
  const currents = names.map((name): Current => CURRENTS[name]);
  const strayOnSteady = names.includes("carrier") && names.includes("stray");
  const listed = new Intl.ListFormat("en-GB").format(currents.map((it) => it.about));
  const about = locked ? `${listed}, whole code rates apart` : listed;
  return {
    name: [...names, ...(locked ? ["locked"] : forged ? ["forged"] : [])].join("-"),
    requirement: forged ? SINGLE_CHANNEL_REQUIREMENT : "RIS",
    about: forged ? `${about}; one channel is forged` : `${about}, in any sharing`,
    weight: forged && !locked ? 4 : 2,
    searchShare: 0.75,
    durationS: DURATION_S,
    axes: Object.assign(
      { side, carrierHz },
      locked ? COMB : forged && FORGER,
      ...currents.flatMap((it) => (forged ? [it.axes] : [it.axes, it.sharing])),
      // Less current could be read as a steady stray current and a line.
      strayOnSteady && { highA },
    ),
    scenario(point) {
      const drawn = locked ? onSideBands({ ...PLAIN, ...point }, names.includes("chopper")) : { ...PLAIN, ...point };
      const mix = strayOnSteady ? clearOfLegalCode(drawn) : drawn;
      const parts = currents.map((it) => it.scenario(mix));
      const traction = parts.flatMap((it) => it.traction ?? []);
      return Object.assign({}, ...parts, traction.length > 0 && { traction }, forged && { faults: [forgery(mix)] });
    },
  };
}

/** Each mix through healthy inputs, and with one channel forged. A locked mix has the mirror image for its forger. */
export const COMBINED: readonly Family[] = [
  ...[false, true].flatMap((forged) => MIXES.map((it) => combined(it, forged))),
  ...LOCKED_MIXES.map((it) => combined(it, true, true)),
];
