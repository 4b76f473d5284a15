import type { Code } from "../common/track.js";
import { type Profile, speedOf } from "../profile/profile.js";
import { cycles } from "./clock.js";
import type { Inputs } from "./inputs.js";

export type CabSignal = "green" | `yellow ${number}`;

/** The speed limit, and how the cab shows it. */
export interface Cab {
  /** The code whose limit applies: never 75. */
  code: Code | null;
  reversing: boolean;
  limitKmh: number;
  signal: CabSignal;
  /** With no code: the last one, and when it was lost. */
  lost?: { code: Code; cycle: number };
}

export function nextCab(cab: Cab | undefined, inputs: Inputs, profile: Profile): Cab {
  const { cycle, reversing } = inputs;
  const code = inputs.code === 75 ? codeBefore75(cab, inputs) : inputs.code;
  if (cab?.code === code && cab.reversing === reversing) return cab;
  const { train, speedsKmh } = profile;
  const limitKmh = Math.min(speedOf(profile, code) ?? speedsKmh.noCode, reversing ? train.reversingKmh : Infinity);
  const green = limitKmh >= Math.min(Math.max(...Object.values(speedsKmh)), train.maxSpeedKmh);
  const lost = code !== null ? undefined : cab?.code ? { code: cab.code, cycle } : cab?.lost;
  return { code, reversing, limitKmh, signal: green ? "green" : `yellow ${limitKmh}`, lost };
}

/**
 * While code 75 is timed, the limit of the code before it applies. Code 75 is so slow to decode that the hold can run
 * out at an ordinary section border, so a code that was lost after the first pulse of 75 is still the code before.
 */
function codeBefore75(cab: Cab | undefined, { cycle, code75S }: Inputs): Code | null {
  if (cab?.lost && cab.lost.cycle >= cycle - cycles(code75S)) return cab.lost.code;
  return cab?.code ?? null;
}

/** RIS: what each type of train may exceed its limit by, and where it may stop braking. */
const MARGINS_KMH = { "multiple-unit": [5, 5], locomotive: [3, 12] } as const;

export function marginsOf({ train }: Profile): { marginKmh: number; releaseMarginKmh: number } {
  const [usual, usualRelease] = MARGINS_KMH[train.type];
  const marginKmh = train.marginKmh === "auto" ? usual : train.marginKmh;
  const release = train.releaseMarginKmh === "auto" ? usualRelease : train.releaseMarginKmh;
  return { marginKmh, releaseMarginKmh: Math.max(marginKmh, release) };
}
