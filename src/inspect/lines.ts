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

/** RIS: choppers, rectifiers and inverters in the traction return current. */
const CHOPPERS_HZ = [200 / 3, 100, 300, 315, 400, 450];
const RECTIFIERS_HZ = [100, 300, 600];
const INVERTER_BAND_HZ = [68, 82];

/** The strongest lines, strongest first. The side bands of the keying belong to the carrier. */
export function strongestLines(spectra: readonly Spectrum[], profile: Profile, keyed: Keying | null): SpectralLine[] {
  const { binHz } = spectra[0];
  const power = spectra[0].power.map((_, bin) => Math.max(...spectra.map((spectrum) => spectrum.power[bin] ?? 0)));
  const levelAt = (spectrum: Spectrum, hertz: number): number =>
    bandLevel(spectrum, hertz - LOBE_BINS * binHz, hertz + LOBE_BINS * binHz);
  const all: Spectrum = { binHz, power };
  const isSideBand = (hertz: number): boolean =>
    keyed?.ratesPerMin.some((rate) => {
      const order = Math.abs(hertz - keyed.carrierHz) / (rate / 60);
      const offHz = Math.abs(order - Math.round(order)) * (rate / 60);
      // No side band of order n exceeds 1/(πn) of the high level, which is at most five times the carrier's line.
      const limit = (5 * levelAt(all, keyed.carrierHz)) / (Math.PI * order);
      return order > 0.5 && offHz < binHz && levelAt(all, hertz) < limit && !isKnown(hertz);
    }) ?? false;
  const nameAt = (hertz: number): string => nameOf(hertz, binHz, profile, keyed?.carrierHz);
  const isKnown = (hertz: number): boolean =>
    /^(mains|chopper)/.test(nameAt(hertz)) && isProminent(power, Math.round(hertz / binHz), 100);

  const lines: SpectralLine[] = [];
  for (const bin of peaksOf(power)) {
    const lobe = [...power.subarray(bin - LOBE_BINS, bin + LOBE_BINS + 1)];
    const offset = lobe.reduce((sum, part, at) => sum + part * (at - LOBE_BINS), 0) / lobe.reduce((a, b) => a + b);
    const hertz = (bin + offset) * binHz;
    if (!isProminent(power, bin, MIN_PROMINENCE) || isSideBand(hertz)) continue;
    const levels = spectra.map((spectrum) => significant(levelAt(spectrum, hertz), 3));
    if (lines.push({ frequencyHz: round(hertz, 1), name: nameAt(hertz), levels }) === MAX_LINES) break;
  }
  return lines.sort((a, b) => Math.max(...b.levels) - Math.max(...a.levels));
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

function isProminent(power: Float64Array, bin: number, times: number): boolean {
  return power[bin] > times * quantile(power.subarray(Math.max(0, bin - FLOOR_BINS), bin + FLOOR_BINS + 1), 0.5);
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
