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
  lowRateHz: number;
  window: readonly number[];
  /** How late an edge comes out. */
  delayS: number;
  /** How long an edge takes from end to end. */
  edgeS: number;
  /** How long the briefest pulse comes out, at half its height. */
  blurS: number;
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
  const window = lowPass(filter, rateHz);
  // The second decimation is three moving averages, and a cycle ends up to one of its samples late.
  const delayS = ((window.length - 1) / 2 + 1.5 * (1 - 1 / secondFactor) + 1) / rateHz;
  // An edge is about 1.5 times as steep in its middle as on average.
  const peak = Math.max(...window);
  const edgeS = 1.5 / (peak * rateHz);
  const half = window.findIndex((tap) => tap > peak / 2);
  const blurS =
    (window.length - 1 - 2 * (half - (window[half] - peak / 2) / (window[half] - window[half - 1]))) / rateHz;
  return { firstFactor, secondFactor, window, lowRateHz: rateHz, delayS, edgeS, blurS };
}

/** A low-pass by Kaiser's method. Nulls change its width a little, so the cut-off is found by trying. */
function lowPass(filter: FilterSettings, rateHz: number): number[] {
  const halfHz = filter.bandwidthHz / 2;
  const offsetsHz = nullOffsetsHz(filter);
  const beta = kaiserBeta(filter.stopbandDb);
  // The window alone must be a little narrower than the pass band, and its slope must end before the nearest null.
  const lobe = Math.hypot(1, beta / Math.PI);
  const lengthS = Math.max(lobe ** 0.58 / filter.bandwidthHz, (1.15 * lobe) / (Math.min(...offsetsHz) - halfHz));
  const window = kaiser(Math.round(lengthS * rateHz), beta);
  const removeNulls = nullRemover(window, offsetsHz, rateHz);
  const edge = cosine(window.length, halfHz / rateHz);
  let [lowHz, highHz] = [0, 2 * filter.bandwidthHz];
  let taps = window;
  for (let round = 0; round < 10; round++) {
    const cutOffHz = (lowHz + highHz) / 2;
    taps = removeNulls(centred(window.length, (n) => sinc((2 * Math.PI * cutOffHz * n) / rateHz)));
    if (dot(taps, edge) > Math.SQRT1_2) highHz = cutOffHz;
    else lowHz = cutOffHz;
  }
  return taps;
}

/** A real line has an image at minus its frequency. So have DC and the carrier itself, which are always removed. */
function nullOffsetsHz({ carrierHz, nullsHz, nullWidthHz }: FilterSettings): number[] {
  const offsets = nullsHz.flatMap((lineHz) => {
    const offsetHz = Math.abs(lineHz - carrierHz);
    return [offsetHz - nullWidthHz * Math.SQRT1_2, offsetHz + nullWidthHz * Math.SQRT1_2, lineHz + carrierHz];
  });
  return [...offsets, carrierHz, 2 * carrierHz];
}

/** From the level of the window's side lobes. */
function kaiserBeta(sideLobeDb: number): number {
  const above = sideLobeDb - 13.26;
  return sideLobeDb > 60 ? 0.12438 * (sideLobeDb + 6.3) : 0.76609 * above ** 0.4 + 0.09834 * above;
}

function kaiser(length: number, beta: number): number[] {
  return centred(length, (n) => bessel(beta * Math.sqrt(1 - ((2 * n) / length) ** 2)));
}

function bessel(x: number): number {
  let sum = 0;
  for (let k = 1, term = 1; term > 1e-9 * sum; term *= (x / (2 * k++)) ** 2) sum += term;
  return sum;
}

/** From a shape to the nearest windowed taps that pass none of the offsets and add up to 1 (Gram-Schmidt). */
function nullRemover(window: number[], offsetsHz: number[], rateHz: number): (shape: number[]) => number[] {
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
  return (shape) => {
    const sum = dot(remainder(shape), window);
    return weigh(shape).map((tap) => tap / sum);
  };
}

function centred(length: number, valueAt: (n: number) => number): number[] {
  const values: number[] = [];
  for (let n = 0; n < length; n++) values.push(valueAt(n - (length - 1) / 2));
  return values;
}

function cosine(length: number, turnsPerSample: number): number[] {
  return centred(length, (n) => Math.cos(2 * Math.PI * turnsPerSample * n));
}

function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(x) / x;
}

function dot(a: number[], b: number[]): number {
  let sum = 0;
  for (let n = 0; n < a.length; n++) sum += a[n] * b[n];
  return sum;
}
