import { InputError } from "../common/errors.js";
import { CYCLES_PER_SECOND } from "../common/track.js";
import type { Profile } from "../profile/profile.js";
import type { Inputs } from "./inputs.js";

const KMH_PER_MPS = 3.6;
const LAST_BEACON_M = 3;
const MEANINGS = { at120mHz: 120, at30mHz: 30, at3mHz: LAST_BEACON_M, releaseHz: "release" } as const;
const KEYS = Object.keys(MEANINGS) as (keyof typeof MEANINGS)[];

/** A signal at danger that an ATBVv beacon announced (STMA-25807). */
export interface Target {
  beacon: { cycle: number; frequencyHz: number; distanceM: number };
  distanceM: number;
  /** The braking curve at that distance. */
  allowedKmh: number;
}

/** The distance to a signal at danger in metres, a release, or nothing that the profile knows. */
export function meaningOf(frequencyHz: number, { atbvv }: Profile): number | "release" | undefined {
  const key = KEYS.find((name) => atbvv[name].includes(frequencyHz));
  return key && MEANINGS[key];
}

/** Whether the profile describes a curve. One that describes half a curve is refused. */
export function hasCurve({ atbvv, beacons }: Profile): boolean {
  const tones = KEYS.flatMap((key) => atbvv[key]);
  for (const [index, hertz] of tones.entries()) {
    if (!beacons.frequenciesHz.includes(hertz)) {
      throw new InputError(`atbvv: ${hertz} Hz is never detected; choose from ${beacons.frequenciesHz.join(", ")}`);
    }
    if (tones.indexOf(hertz) < index) throw new InputError(`atbvv: ${hertz} Hz is listed twice; give it one meaning`);
  }
  if (tones.length === atbvv.releaseHz.length) return false;
  for (const key of ["decelerationMps2", "releaseSpeedKmh"] as const) {
    if (atbvv[key] === "off") throw new InputError(`the ATBVv tones have meanings, so atbvv.${key} needs a value too`);
  }
  return true;
}

/** Follows the distance to the signal by the train's speed, from beacon to beacon. */
export function nextTarget(target: Target | null, inputs: Inputs, profile: Profile): Target | null {
  const { cycle, beaconHz, speedKmh, reversing } = inputs;
  const { decelerationMps2, releaseSpeedKmh } = profile.atbvv;
  const meaning = beaconHz === null ? undefined : meaningOf(beaconHz, profile);
  if (decelerationMps2 === "off" || releaseSpeedKmh === "off" || reversing || meaning === "release") return null;

  const at = (beacon: Target["beacon"], distanceM: number): Target | null => {
    // The release speed lets a train reach a signal that may have cleared. The last beacon says that it has not.
    const last = beacon.distanceM === LAST_BEACON_M;
    if (distanceM <= 0 && !last) return null;
    const leftM = Math.max(distanceM, 0);
    const curveKmh = Math.sqrt(2 * decelerationMps2 * leftM) * KMH_PER_MPS;
    return { beacon, distanceM: leftM, allowedKmh: Math.max(curveKmh, last ? 0 : releaseSpeedKmh) };
  };
  if (beaconHz !== null && meaning) return at({ cycle, frequencyHz: beaconHz, distanceM: meaning }, meaning);
  return target && at(target.beacon, target.distanceM - (speedKmh ?? 0) / KMH_PER_MPS / CYCLES_PER_SECOND);
}
