import { CYCLES_PER_SECOND } from "../common/track.js";
import type { Profile } from "./profile.js";

type FilterSettings = Profile["filter"];

/** The tones reach 2670.5 Hz, and need room below half the rate. */
const MIN_MIDDLE_RATE_HZ = 7200;
/** High enough that no traction line aliases onto the carrier with more than -60 dB. */
const MIN_LOW_RATE_HZ = 800;

/** The carrier filter for one sample rate: two decimations, then a window that the kernels turn to the carrier. */
export interface FilterDesign {
  firstFactor: number;
  secondFactor: number;
  window: readonly number[];
  /** How late an edge comes out. */
  delayS: number;
  /** How long an edge takes from end to end. */
  edgeS: number;
}

const designs = new WeakMap<FilterSettings, Map<number, FilterDesign>>();

export function designFilter(filter: FilterSettings, sampleRateHz: number): FilterDesign {
  const known = designs.get(filter) ?? new Map<number, FilterDesign>();
  const design = known.get(sampleRateHz) ?? derive(filter, sampleRateHz);
  designs.set(filter, known.set(sampleRateHz, design));
  return design;
}

function derive(filter: FilterSettings, sampleRateHz: number): FilterDesign {
  const firstFactor = Math.max(1, Math.floor(sampleRateHz / MIN_MIDDLE_RATE_HZ));
  const secondFactor = Math.max(1, Math.floor(sampleRateHz / firstFactor / MIN_LOW_RATE_HZ));
  const rateHz = sampleRateHz / firstFactor / secondFactor;
  const window = fitBandwidth(filter, rateHz);
  // The second decimation is three moving averages, and a cycle ends up to one of its samples late.
  const delayS = ((window.length - 1) / 2 + 1.5 * (1 - 1 / secondFactor) + 1) / rateHz;
  // The kernels draw an edge as 3x² - 2x³, whose steepest slope is 1.5.
  const edgeS = Math.max(1.5 / (Math.max(...window) * rateHz), 2 / CYCLES_PER_SECOND);
  return { firstFactor, secondFactor, window, delayS, edgeS };
}

/** The window whose length gives the bandwidth. Nulls change the width a little, so the length is found by trying. */
function fitBandwidth(filter: FilterSettings, rateHz: number): number[] {
  const halfHz = filter.bandwidthHz / 2;
  let [shortS, longS] = [0.8 / filter.bandwidthHz, 2.6 / filter.bandwidthHz];
  let window: number[] = [];
  for (let round = 0; round < 7; round++) {
    const lengthS = (shortS + longS) / 2;
    window = withNulls(kaiser(lengthS * rateHz, filter.stopbandDb), nullOffsetsHz(filter), rateHz);
    if (dot(window, cosine(window.length, halfHz / rateHz)) > Math.SQRT1_2) shortS = lengthS;
    else longS = lengthS;
  }
  return window;
}

/** A real line has an image at minus its frequency. So have DC and the carrier itself, which are always removed. */
function nullOffsetsHz({ carrierHz, nullsHz, nullWidthHz }: FilterSettings): number[] {
  const offsets = nullsHz.flatMap((lineHz) => {
    const offsetHz = Math.abs(lineHz - carrierHz);
    return [offsetHz - nullWidthHz * Math.SQRT1_2, offsetHz + nullWidthHz * Math.SQRT1_2, lineHz + carrierHz];
  });
  return [...offsets, carrierHz, 2 * carrierHz];
}

/** Kaiser's window, with β from the level of its side lobes. `span` need not be a whole number of samples. */
function kaiser(span: number, sideLobeDb: number): number[] {
  const above = sideLobeDb - 13.26;
  const beta = sideLobeDb > 60 ? 0.12438 * (sideLobeDb + 6.3) : 0.76609 * above ** 0.4 + 0.09834 * above;
  const length = Math.ceil(span);
  const window: number[] = [];
  for (let n = 0; n < length; n++) window.push(bessel(beta * Math.sqrt(1 - ((2 * n - length + 1) / span) ** 2)));
  return window;
}

function bessel(x: number): number {
  let sum = 0;
  for (let k = 1, term = 1; term > 1e-9 * sum; term *= (x / (2 * k++)) ** 2) sum += term;
  return sum;
}

/** The nearest window that passes none of the offsets (Gram-Schmidt, weighted by the window), with a sum of 1. */
function withNulls(window: number[], offsetsHz: number[], rateHz: number): number[] {
  const removed: { wave: number[]; weighted: number[]; power: number }[] = [];
  const remainder = (wave: number[]): number[] => {
    for (const other of removed) {
      const share = dot(wave, other.weighted) / other.power;
      for (let n = 0; n < wave.length; n++) wave[n] -= share * other.wave[n];
    }
    return wave;
  };
  const weigh = (wave: number[]): number[] => wave.map((value, n) => value * window[n]);
  for (const offsetHz of offsetsHz) {
    const wave = remainder(cosine(window.length, offsetHz / rateHz));
    const weighted = weigh(wave);
    const power = dot(wave, weighted);
    // 50 and 100 Hz lie equally far from 75 Hz: the second needs no null of its own.
    if (power > 1e-10) removed.push({ wave, weighted, power });
  }
  const taps = weigh(remainder(cosine(window.length, 0)));
  const sum = taps.reduce((a, b) => a + b);
  return taps.map((tap) => tap / sum);
}

/** Centred on the window. */
function cosine(length: number, turnsPerSample: number): number[] {
  const wave: number[] = [];
  for (let n = 0; n < length; n++) wave.push(Math.cos(2 * Math.PI * turnsPerSample * (n - (length - 1) / 2)));
  return wave;
}

function dot(a: number[], b: number[]): number {
  let sum = 0;
  for (let n = 0; n < a.length; n++) sum += a[n] * b[n];
  return sum;
}
