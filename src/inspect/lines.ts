import { CHOPPER_HZ, INVERTER } from "../causes/limits.js";
import { quantile } from "../common/statistics.js";
import { round, significant } from "../common/text.js";
import type { Profile } from "../profile/profile.js";
import { bandLevel, LOBE_BINS, type Spectrum } from "./spectrum.js";

export interface SpectralLine {
  frequencyHz: number;
  /** What is known to lie there; empty otherwise. */
  name: string;
  /** RMS over the whole recording, for each of the spectra, in the unit of their samples. */
  levels: number[];
}

/** What the decoder measured of the pulses, whether or not it accepted them. */
export interface Keying {
  carrierHz: number;
  ratesPerMin: readonly number[];
}

const MAX_LINES = 10;
/** A line has this many times the power of the bins around it, and is at most 80 dB below the strongest. */
const MIN_PROMINENCE = 20;
const MIN_POWER_SHARE = 1e-8;
const FLOOR_BINS = 40;
/** A line reaches this far, and down to this share of its peak. */
const MAX_SLOPE_BINS = 8;
const SLOPE_FOOT = 1e-3;
/** A line that is this many times stronger than the side bands like it is none of them. */
const MAX_OVER_PEER = 2;
const TWINS_WITHIN_HZ = 20;

/** RIS: choppers and rectifiers in the traction return current. */
const CHOPPERS_HZ = [CHOPPER_HZ, 100, 300, 315, 400, 450];
const RECTIFIERS_HZ = [100, 300, 600];

/**
 * The strongest lines, strongest first. The side bands of the keying belong to the carrier. Each bin counts for one
 * line only, so that the squares of a channel's lines add up to no more than the square of its `rms`.
 */
export function strongestLines(
  spectra: readonly (Spectrum & { rms: number })[],
  profile: Profile,
  keyed: Keying | null,
): SpectralLine[] {
  const { binHz } = spectra[0];
  const power = spectra[0].power.slice();
  for (const other of spectra)
    for (let bin = 0; bin < power.length; bin++) power[bin] = Math.max(power[bin], other.power[bin]);
  const taken = new Uint8Array(power.length);
  const found: { hertz: number; powers: number[] }[] = [];
  for (const bin of peaksOf(power)) {
    const own = slopesOf(power, bin).filter((at) => !taken[at]);
    const sumOf = (part: (at: number) => number): number => own.reduce((sum, at) => sum + part(at), 0);
    const hertz = (binHz * sumOf((at) => at * power[at])) / sumOf((at) => power[at]);
    if (!isProminent(power, bin) || (keyed && isSideBand(hertz, { binHz, power }, keyed))) continue;
    for (const at of own) taken[at] = 1;
    if (found.push({ hertz, powers: spectra.map((it) => sumOf((at) => it.power[at])) }) === MAX_LINES) break;
  }
  // The windows may have met more than their share of a current that comes and goes. The strongest bears the excess.
  for (const [channel, { rms }] of spectra.entries()) {
    let rest = rms ** 2;
    for (const { powers } of found.toSorted((a, b) => a.powers[channel] - b.powers[channel])) {
      powers[channel] = Math.min(powers[channel], rest);
      rest -= powers[channel];
    }
  }
  return found
    .map(({ hertz, powers }) => ({
      frequencyHz: round(hertz, 1),
      name: nameOf(hertz, binHz, profile, keyed?.carrierHz),
      levels: powers.map((part) => significant(Math.sqrt(part), 3)),
    }))
    .sort((a, b) => Math.max(...b.levels) - Math.max(...a.levels));
}

/** The bins of a peak, down to the valley on either side: a line that wanders is wider than the window makes it. */
function slopesOf(power: Float64Array, peak: number): number[] {
  const bins = [peak];
  const isSlope = (at: number, step: number): boolean =>
    (Math.abs(at - peak) <= LOBE_BINS || power[at] <= power[at - step]) && power[at] > SLOPE_FOOT * power[peak];
  for (const step of [-1, 1]) {
    for (let at = peak + step; Math.abs(at - peak) <= MAX_SLOPE_BINS && isSlope(at, step); at += step) bins.push(at);
  }
  return bins;
}

function levelAt(spectrum: Spectrum, hertz: number): number {
  return bandLevel(spectrum, hertz - LOBE_BINS * spectrum.binHz, hertz + LOBE_BINS * spectrum.binHz);
}

/** Keying gives a comb of lines around the carrier, and another around its negative frequency. */
function isSideBand(hertz: number, spectrum: Spectrum, { carrierHz, ratesPerMin }: Keying): boolean {
  const level = levelAt(spectrum, hertz);
  const isLike = (peerHz: number): boolean => level < MAX_OVER_PEER * levelAt(spectrum, peerHz);
  // No side band of order n exceeds 1/(πn) of the high level, which is at most six times the carrier's line.
  const limit = (n: number): number => (6 * levelAt(spectrum, carrierHz)) / (Math.PI * n);
  return ratesPerMin.some((rate) => {
    const stepHz = rate / 60;
    const [order, mirrorOrder] = [Math.abs(hertz - carrierHz) / stepHz, (hertz + carrierHz) / stepHz];
    const isWhole = (n: number): boolean => n > 0.5 && Math.abs(n - Math.round(n)) * stepHz < spectrum.binHz;
    const hasNeighbour = [-2, -1, 1, 2].some((n) => isLike(hertz + n * stepHz));
    if (isWhole(mirrorOrder) && level < limit(mirrorOrder) && hasNeighbour) return true;
    // Near the carrier, a side band has an equal twin on the other side.
    const hasPeer = order * stepHz < TWINS_WITHIN_HZ ? isLike(2 * carrierHz - hertz) : hasNeighbour;
    return isWhole(order) && level < limit(order) + limit(mirrorOrder) && hasPeer;
  });
}

/** The bins that top their neighbours, strongest first. */
function peaksOf(power: Float64Array): number[] {
  const peaks: number[] = [];
  for (let bin = LOBE_BINS; bin < power.length - LOBE_BINS; bin++) {
    if (power[bin] > Math.max(power[bin - 2], power[bin - 1]) && power[bin] >= Math.max(power[bin + 1], power[bin + 2]))
      peaks.push(bin);
  }
  peaks.sort((a, b) => power[b] - power[a]);
  return peaks.slice(0, 1000).filter((bin) => power[bin] > MIN_POWER_SHARE * power[peaks[0]]);
}

function isProminent(power: Float64Array, bin: number): boolean {
  return (
    power[bin] > MIN_PROMINENCE * quantile(power.subarray(Math.max(0, bin - FLOOR_BINS), bin + FLOOR_BINS + 1), 0.5)
  );
}

function nameOf(hertz: number, binHz: number, profile: Profile, carrierHz = profile.filter.carrierHz): string {
  const near = (lineHz: number, share = 0.005): boolean => Math.abs(hertz - lineHz) <= Math.max(binHz, share * lineHz);
  if (near(carrierHz)) return "carrier";
  if (near(50, 0.01)) return "mains";
  if (near(profile.testTone.frequencyHz, 0.002)) return "test tone";
  if (near(profile.slowTone.frequencyHz, 0.002)) return "slow test tone";
  if (profile.beacons.frequenciesHz.some((toneHz) => near(toneHz, profile.beacons.tolerance))) return "ATBVv";
  const sources = [
    CHOPPERS_HZ.some((lineHz) => near(lineHz, lineHz === 315 ? 0.02 : 0.005)) && "chopper",
    RECTIFIERS_HZ.some((lineHz) => near(lineHz)) && "rectifier",
  ].filter(Boolean);
  if (sources.length > 0) return sources.join(" or ");
  if (hertz < 2000 && near(50 * Math.round(hertz / 50), 0.002)) return "mains harmonic";
  return hertz >= INVERTER.fromHz && hertz <= INVERTER.toHz ? "in the carrier's band" : "";
}
