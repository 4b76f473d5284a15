// A carrier that is only switched has a spectrum that is symmetric about it, whatever the rate, the duty cycle or the
// borders. So what one side of the carrier has and the other lacks is another current. This needs no pulses.
import FFT from "fft.js";
import { CYCLES_PER_SECOND } from "../common/track.js";
import type { Band } from "./band.js";
import type { Phasors } from "./history.js";
import { CHOPPER, CHOPPER_HZ } from "./limits.js";
import { angleOf, correlate, meanPower, RADIANS_PER_HZ, sizeOf, squaresOf, sumAt, turn } from "./phasors.js";

/** One rail's signal in two parts, for each cycle. The first and the last `MARGIN` cycles are left empty. */
export interface Separation {
  /** The level of the carrier. */
  envelopeA: Float64Array;
  /** Its offset from the centre of the band. */
  offsetHz: Float64Array;
  /** All else, as it comes out of the filter. */
  other: Phasors;
  /** The part of the power of `other` that a chopper may legally give. */
  chopperPower: Float64Array;
}

/** A window of 2.56 s, of which the middle half is used. */
const SIZE = 256;
export const MARGIN: number = SIZE / 4;
const BIN_HZ = CYCLES_PER_SECOND / SIZE;
/** A piece that is a carrier and nothing else, together with both its neighbours, needs no spectrum. */
const PIECE = 32;
/** A current this far from the centre is taken for the carrier only if it is keyed. */
export const CARRIER_REACH_HZ = 3.8;
const MAX_CANDIDATES = 6;
/** Makes the bins of a Hann window add up to the power of the signal. */
const POWER_SCALE = 8 / 3 / SIZE ** 2;

let tools: { fft: FFT; hann: Float64Array } | undefined;

export function separate(raw: Phasors, band: Band): Separation {
  const length = raw.length / 2;
  const parts = {
    envelopeA: new Float64Array(length),
    offsetHz: new Float64Array(length),
    other: new Float64Array(2 * length),
    chopperPower: new Float64Array(length),
  };
  const squares = squaresOf(raw);
  let window: Split | undefined;
  let windowStart = 0;
  for (let from = MARGIN; from < length - MARGIN; from += PIECE) {
    const to = Math.min(from + PIECE, length - MARGIN);
    const pureHz = pureCarrier(raw, squares, from - PIECE, to + PIECE);
    if (pureHz !== null) {
      const gain = band.gainAt(pureHz);
      for (let n = from; n < to; n++) parts.envelopeA[n] = Math.sqrt(raw[2 * n] ** 2 + raw[2 * n + 1] ** 2) / gain;
      parts.offsetHz.fill(pureHz, from, to);
      continue;
    }
    if (!window || to > windowStart + SIZE - MARGIN) {
      windowStart = Math.max(0, Math.min(from - MARGIN, length - SIZE));
      window = split(raw.subarray(2 * windowStart, 2 * (windowStart + SIZE)), band);
    }
    parts.envelopeA.set(window.envelopeA.subarray(from - windowStart, to - windowStart), from);
    parts.other.set(window.other.subarray(2 * (from - windowStart), 2 * (to - windowStart)), 2 * from);
    parts.offsetHz.fill(window.offsetHz, from, to);
    parts.chopperPower.fill(window.chopperPower, from, to);
  }
  return parts;
}

/** The carrier's offset, if next to nothing is in quadrature with it. Squares are blind to a turn of 180°. */
function pureCarrier(raw: Phasors, squares: Phasors, from: number, to: number): number | null {
  const power = meanPower(raw, from, to);
  if (power < 0.1) return 0;
  const offsetHz = angleOf(correlate(raw, raw, from + 1, to, 1)) / RADIANS_PER_HZ;
  const quadraturePower = (power - sizeOf(sumAt(squares, from, to, 2 * offsetHz)) / (to - from)) / 2;
  const isPure = quadraturePower < Math.min(0.5, 0.04 + 0.006 * power);
  return isPure && Math.abs(offsetHz) <= CARRIER_REACH_HZ ? offsetHz : null;
}

interface Split {
  envelopeA: Float64Array;
  other: Phasors;
  offsetHz: number;
  chopperPower: number;
}

function split(raw: Phasors, band: Band): Split {
  tools ??= {
    fft: new FFT(SIZE),
    hann: Float64Array.from({ length: SIZE }, (_, n) => Math.sin((Math.PI * n) / SIZE) ** 2),
  };
  const { fft, hann } = tools;
  const windowed = new Float64Array(2 * SIZE);
  const squares = new Float64Array(2 * SIZE);
  squares.set(squaresOf(raw));
  for (let at = 0; at < raw.length; at++) {
    windowed[at] = raw[at] * hann[at >> 1];
    squares[at] *= hann[at >> 1];
  }
  const { offsetHz, angle } = findCarrier(windowed, squares, fft);
  const rest = new Float64Array(2 * SIZE);
  turn(windowed, -offsetHz, -angle);
  fft.transform(rest, windowed);
  const keyed = takeSymmetric(rest, offsetHz, band);

  const other = new Float64Array(2 * SIZE);
  fft.inverseTransform(windowed, keyed);
  fft.inverseTransform(other, rest);
  turn(other, offsetHz, angle);
  const envelopeA = new Float64Array(SIZE);
  for (let n = MARGIN; n < SIZE - MARGIN; n++) {
    envelopeA[n] = Math.abs(windowed[2 * n]) / hann[n];
    other[2 * n] /= hann[n];
    other[2 * n + 1] /= hann[n];
  }
  return { envelopeA, other, offsetHz, chopperPower: chopperPowerOf(rest, offsetHz, band) };
}

const binAt = (bin: number): number => 2 * (bin & (SIZE - 1));
const powerAt = (spectrum: Phasors, bin: number): number => spectrum[binAt(bin)] ** 2 + spectrum[binAt(bin) + 1] ** 2;

/**
 * Among the peaks of the spectrum, the one that is keyed most. The mean of the squares holds all the power along one
 * axis, and the square of the mean the steady part of it. What is left is keying: a line, however strong, has none.
 */
function findCarrier(windowed: Phasors, squares: Phasors, fft: FFT): { offsetHz: number; angle: number } {
  const [spectrum, squareSpectrum] = [windowed, squares].map((signal) => {
    const out = new Float64Array(2 * SIZE);
    fft.transform(out, signal);
    return out;
  });
  const powers = new Float64Array(SIZE);
  for (let bin = 0; bin < SIZE; bin++) powers[bin] = powerAt(spectrum, bin) * POWER_SCALE;
  const powerOf = (bin: number): number => powers[bin & (SIZE - 1)];
  const peaks: number[] = [];
  for (let bin = -SIZE / 8; bin <= SIZE / 8; bin++) {
    if (powerOf(bin) > powerOf(bin - 1) && powerOf(bin) >= powerOf(bin + 1)) peaks.push(bin);
  }
  peaks.sort((a, b) => powerOf(b) - powerOf(a));
  // A turn of 180° splits the carrier's peak in two, but not that of its square.
  const candidates = peaks.slice(0, MAX_CANDIDATES).map((bin) => (peakNear(squareSpectrum, 2 * bin) * BIN_HZ) / 2);
  const weight = SIZE / 2;
  const power = (meanPower(windowed, 0, SIZE) * 8) / 3;
  let best = { score: -Infinity, offsetHz: 0, angle: 0 };
  for (const offsetHz of [...candidates, 0]) {
    const square = sumAt(squares, 0, SIZE, 2 * offsetHz);
    const steadyPower = (sizeOf(sumAt(windowed, 0, SIZE, offsetHz)) / weight) ** 2;
    const sides = sideBandsOf(powers, offsetHz);
    // Midway between two lines the spectrum is symmetric too, but there is no carrier.
    const keyedPower = Math.min(sizeOf(square) / weight - steadyPower, sides.symmetric, 12 * sides.central);
    const prior = Math.abs(offsetHz) <= CARRIER_REACH_HZ ? 0.02 * steadyPower : -0.04 * power;
    const score = keyedPower + Math.max(0, Math.min(keyedPower, steadyPower / 2)) + prior;
    if (score > best.score) best = { score, offsetHz, angle: angleOf(square) / 2 };
  }
  return best;
}

/** The power right at a frequency, and that which lies on both sides of it alike. */
function sideBandsOf(powers: Float64Array, offsetHz: number): { central: number; symmetric: number } {
  const twice = Math.round((2 * offsetHz) / BIN_HZ);
  let central = 0;
  let symmetric = 0;
  for (let bin = Math.ceil(twice / 2); bin < twice / 2 + SIZE / 8; bin++) {
    const up = powers[bin & (SIZE - 1)];
    const down = powers[(twice - bin) & (SIZE - 1)];
    if (bin - twice / 2 < 2) central += (up + down) / 2;
    // No side band is stronger than its carrier.
    else symmetric += 2 * Math.min(up, down, 0.7 * central);
  }
  return { central, symmetric };
}

/** The highest point within two bins, to a fraction of a bin. */
function peakNear(spectrum: Phasors, bin: number): number {
  let top = bin;
  for (let at = bin - 2; at <= bin + 2; at++) if (powerAt(spectrum, at) > powerAt(spectrum, top)) top = at;
  const [below, middle, above] = [-1, 0, 1].map((step) => Math.log(powerAt(spectrum, top + step) + 1e-12));
  return middle > Math.max(below, above) ? top + (above - below) / (2 * (2 * middle - above - below)) : top;
}

/** Takes the keyed current out of a spectrum that is centred on its carrier, and returns that of its envelope. */
function takeSymmetric(spectrum: Phasors, offsetHz: number, band: Band): Phasors {
  const keyed = new Float64Array(2 * SIZE);
  const carrierGain = Math.max(0.1, band.gainAt(offsetHz));
  for (let bin = 0; bin < SIZE / 4; bin++) {
    const up = binAt(bin);
    const down = binAt(-bin);
    const upGain = band.gainAt(offsetHz + bin * BIN_HZ) + 1e-6;
    const downGain = band.gainAt(offsetHz - bin * BIN_HZ) + 1e-6;
    // The weaker side band is the one without another current. Where they are alike, both count.
    const upPower = powerAt(spectrum, bin) / upGain ** 2;
    const downPower = powerAt(spectrum, -bin) / downGain ** 2;
    const upShare = downPower ** 2 / (upPower ** 2 + downPower ** 2) || 0;
    const re = (upShare * spectrum[up]) / upGain + ((1 - upShare) * spectrum[down]) / downGain;
    const im = (upShare * spectrum[up + 1]) / upGain - ((1 - upShare) * spectrum[down + 1]) / downGain;
    const gain = (upGain + downGain) / 2 / carrierGain;
    keyed[up] = keyed[down] = gain * re;
    keyed[down + 1] = -gain * im;
    keyed[up + 1] = gain * im;
    spectrum[up] -= upGain * re;
    if (bin === 0) continue;
    spectrum[up + 1] -= upGain * im;
    spectrum[down] -= downGain * re;
    spectrum[down + 1] += downGain * im;
  }
  return keyed;
}

/** As much of a spectrum that is centred on `offsetHz` as a chopper may give. */
function chopperPowerOf(spectrum: Phasors, offsetHz: number, band: Band): number {
  const binOf = (hertz: number): number => Math.round((hertz - band.centreHz - offsetHz) / BIN_HZ);
  let power = 0;
  for (let bin = binOf(CHOPPER.fromHz); bin <= binOf(CHOPPER.toHz); bin++) power += powerAt(spectrum, bin);
  return Math.min(power * POWER_SCALE, (CHOPPER.limitA * band.gainAt(CHOPPER_HZ - band.centreHz)) ** 2);
}
