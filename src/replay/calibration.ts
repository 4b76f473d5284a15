import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import type { Profile } from "../profile/profile.js";
import type { Tap } from "./channels.js";
import type { Coils } from "./coils.js";

export interface Calibration {
  /** Amperes of rail current per 1.0 of sample. */
  scaleA: number;
  scaleFrom: "given" | "file" | "estimate";
}

/** The scale that was given, else the one that the file states. Undefined if there is neither. */
export function knownScale({ taps }: Coils, givenA?: number): Calibration | undefined {
  const [left, right] = [taps.left, taps.right].map(({ recording, channel }) => recording.channels[channel]);
  // A bare number beside volts passes for volts. Beside anything else it could be a thousand times off.
  if (left.unit !== right.unit && ![left, right].every(({ writtenUnit }) => /^(v|volts?|)$/i.test(writtenUnit))) {
    const [leftUnit, rightUnit] = [left, right].map(({ writtenUnit }) => printable(writtenUnit) || "no unit");
    throw new InputError(
      `${printable(taps.left.recording.name)}: the left coil has ${leftUnit} and the right one ${rightUnit}, which ` +
        "one scale cannot serve; choose others with --channels L,R, or correct the headings",
    );
  }
  if (givenA !== undefined) {
    if (left.unit === "A" && givenA !== 1) {
      taps.left.recording.warnings.add(`its columns are in amperes already, and --scale multiplies them by ${givenA}`);
    }
    if (givenA > 0 && givenA < Infinity) return { scaleA: givenA, scaleFrom: "given" };
    throw new InputError(`the scale must be a number of amperes above 0, not ${givenA}`);
  }
  const stated = ({ recording }: Tap): number | undefined => (left.unit === "A" ? 1 : recording.scaleA);
  const scaleA = stated(taps.left);
  return scaleA !== undefined && scaleA === stated(taps.right) ? { scaleA, scaleFrom: "file" } : undefined;
}

/** The known scale, or else an estimate, which takes a pass over the whole recording. */
export async function calibrate(coils: Coils, givenA?: number, profile?: Profile): Promise<Calibration> {
  const known = knownScale(coils, givenA);
  if (known) return known;
  if (!coils.repeatable) {
    throw new InputError(
      "a pipe cannot be read twice to estimate its scale; give the amperes per 1.0 of sample with --scale A",
    );
  }
  const { estimateScale } = await import("./estimate.js");
  return { scaleA: await estimateScale(coils, profile), scaleFrom: "estimate" };
}

/** What every output has to say about an estimate. Empty for a known scale. */
export function calibrationWarnings({ scaleA, scaleFrom }: Calibration): string[] {
  if (scaleFrom !== "estimate") return [];
  return [
    `levels are uncalibrated: the scale, ${scaleA} A per 1.0, is an estimate, so a stray code cannot be told from ` +
      "a real one; give the true scale with --scale A",
  ];
}
