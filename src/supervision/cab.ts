import type { Code } from "../common/track.js";
import { type Profile, speedOf } from "../profile/profile.js";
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
  // RIS 4.7.3 and 6.1.
  const codeKmh = speedOf(profile, code) ?? speedsKmh.noCode;
  const limitKmh = Math.min(codeKmh, train.maxSpeedKmh, reversing ? train.reversingKmh : Infinity);
  // RIS 4.7.1 and 4.7.2.
  const green = limitKmh >= Math.min(Math.max(...Object.values(speedsKmh)), train.maxSpeedKmh);
  const lost = code !== null ? undefined : cab?.code ? { code: cab.code, cycle } : cab?.lost;
  return { code, reversing, limitKmh, signal: green ? "green" : `yellow ${limitKmh}`, lost };
}

/** While code 75 is timed, the limit of the code before it applies, even if that was lost at the border between them. */
function codeBefore75(cab: Cab | undefined, { afterBorder }: Inputs): Code | null {
  return cab?.code ?? (afterBorder && cab?.lost ? cab.lost.code : null);
}

/** RIS: what each type of train may exceed its limit by, and where it may stop braking. */
const MARGINS_KMH = { "multiple-unit": [5, 5], locomotive: [3, 12] } as const;

export function marginsOf({ train }: Profile): { marginKmh: number; releaseMarginKmh: number } {
  const [usual, usualRelease] = MARGINS_KMH[train.type];
  const marginKmh = train.marginKmh === "auto" ? usual : train.marginKmh;
  const release = train.releaseMarginKmh === "auto" ? usualRelease : train.releaseMarginKmh;
  return { marginKmh, releaseMarginKmh: Math.max(marginKmh, release) };
}
