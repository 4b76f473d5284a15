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
/** A line that is this many times stronger than the side bands like it is none of them. */
const MAX_OVER_PEER = 2;
const TWINS_WITHIN_HZ = 20;

/** RIS: choppers, rectifiers and inverters in the traction return current. */
const CHOPPERS_HZ = [200 / 3, 100, 300, 315, 400, 450];
const RECTIFIERS_HZ = [100, 300, 600];
const INVERTER_BAND_HZ = [68, 82];

/** The strongest lines, strongest first. The side bands of the keying belong to the carrier. */
export function strongestLines(spectra: readonly Spectrum[], profile: Profile, keyed: Keying | null): SpectralLine[] {
  const { binHz } = spectra[0];
  const power = spectra[0].power.map((_, bin) => Math.max(...spectra.map((spectrum) => spectrum.power[bin] ?? 0)));
  const lines: SpectralLine[] = [];
  for (const bin of peaksOf(power)) {
    const lobe = [...power.subarray(bin - LOBE_BINS, bin + LOBE_BINS + 1)];
    const offset = lobe.reduce((sum, part, at) => sum + part * (at - LOBE_BINS), 0) / lobe.reduce((a, b) => a + b);
    const hertz = (bin + offset) * binHz;
    if (!isProminent(power, bin) || (keyed && isSideBand(hertz, { binHz, power }, keyed))) continue;
    const levels = spectra.map((spectrum) => significant(levelAt(spectrum, hertz), 3));
    const name = nameOf(hertz, binHz, profile, keyed?.carrierHz);
    if (lines.push({ frequencyHz: round(hertz, 1), name, levels }) === MAX_LINES) break;
  }
  return lines.sort((a, b) => Math.max(...b.levels) - Math.max(...a.levels));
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
  return hertz >= INVERTER_BAND_HZ[0] && hertz <= INVERTER_BAND_HZ[1] ? "in the carrier's band" : "";
}
