import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import type { Side } from "../common/track.js";
import type { Tap } from "./channels.js";
import type { Coils } from "./coils.js";
import type { RunOptions } from "./options.js";

export interface Calibration {
  /** Amperes of rail current per 1.0 of sample. */
  scaleA: number;
  /** The right coil's, where it differs. */
  rightScaleA?: number;
  scaleFrom: "given" | "file" | "estimate";
  /** Of an estimate: the lowest and the highest scale that the recording allows. */
  scaleRangeA?: [number, number];
}

export function scaleOf({ scaleA, rightScaleA = scaleA }: Omit<Calibration, "scaleFrom">, side: Side): number {
  return side === "left" ? scaleA : rightScaleA;
}

/** The scale that was given, else the one that the file states. Undefined if there is neither. */
export function knownScale({ taps }: Coils, givenA?: number, rightGivenA?: number): Calibration | undefined {
  const [left, right] = [taps.left, taps.right].map(({ recording, channel }) => recording.channels[channel]);
  if (rightGivenA !== undefined && givenA === undefined)
    throw new InputError("rightScaleA goes with scaleA, the left coil's");
  // A bare number beside volts passes for volts. Beside anything else it could be a thousand times off.
  const isAlike =
    left.unit === right.unit || [left, right].every(({ writtenUnit }) => /^(v|volts?|)$/i.test(writtenUnit));
  if (!isAlike && rightGivenA === undefined) {
    const [leftUnit, rightUnit] = [left, right].map(({ writtenUnit }) => printable(writtenUnit) || "no unit");
    throw new InputError(
      `${printable(taps.left.recording.name)}: the left coil has ${leftUnit} and the right one ${rightUnit}, which ` +
        "one scale cannot serve; choose others with --channels L,R, or give a scale for each with --scale L,R",
    );
  }
  if (givenA !== undefined) {
    if (left.unit === "A" && givenA !== 1) {
      taps.left.recording.warnings.add(`its columns are in amperes already, and --scale multiplies them by ${givenA}`);
    }
    const wrongA = [givenA, rightGivenA ?? givenA].find((scaleA) => !(scaleA > 0 && scaleA < Infinity));
    if (wrongA !== undefined) throw new InputError(`the scale must be a number of amperes above 0, not ${wrongA}`);
    return { scaleA: givenA, ...(rightGivenA !== undefined && { rightScaleA: rightGivenA }), scaleFrom: "given" };
  }
  const stated = ({ recording }: Tap): number | undefined => (left.unit === "A" ? 1 : recording.scaleA);
  const scaleA = stated(taps.left);
  if (scaleA === undefined || scaleA !== stated(taps.right)) return undefined;
  for (const { recording } of [taps.left, taps.right])
    if (recording.scaleDoubt) recording.warnings.add(recording.scaleDoubt);
  return { scaleA, scaleFrom: "file" };
}

/** The known scale, or else an estimate, which takes a pass over the whole recording. */
export async function calibrate(coils: Coils, { scaleA, rightScaleA, profile }: RunOptions): Promise<Calibration> {
  const known = knownScale(coils, scaleA, rightScaleA);
  if (known) return known;
  if (!coils.repeatable) {
    throw new InputError(
      "a pipe cannot be read twice to estimate its scale; give the amperes per 1.0 of sample with --scale A",
    );
  }
  const { estimateScale } = await import("./estimate.js");
  return { ...(await estimateScale(coils, profile)), scaleFrom: "estimate" };
}

/** What every output has to say about an estimate. Empty for a known scale. */
export function calibrationWarnings({ scaleA, scaleFrom }: Calibration): string[] {
  if (scaleFrom !== "estimate") return [];
  return [
    `levels are uncalibrated: the scale, ${scaleA} A per 1.0, is an estimate, so a stray code cannot be told from ` +
      "a real one; give the true scale with --scale A",
  ];
}
