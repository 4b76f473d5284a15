import FFT from "fft.js";
import { CHOPPER_HZ, INVERTER } from "../causes/limits.js";
import { round } from "../common/text.js";
import { CYCLES_PER_SECOND } from "../common/track.js";
import { createPipeline } from "../decoder/pipeline.js";
import { type Profile, withValues } from "../profile/profile.js";

export interface Response {
  frequenciesHz: number[];
  gainsDb: number[];
  /** Where the gain falls below -3 dB for the last time on either side: a notch may lie within. */
  passbandHz: [low: number, high: number];
  /** From 10 to 90 % of a carrier that is switched on. */
  riseTimeS: number;
  /** To 50 % of it. */
  delayS: number;
  lines: { frequencyHz: number; name: string; attenuationDb: number }[];
}

/** RIS, and the two ends of the mains' wander (ours). */
const TRACTION_LINES: [frequencyHz: number, name: string][] = [
  [49.8, "mains, 0.2 Hz low"],
  [50, "mains"],
  [50.2, "mains, 0.2 Hz high"],
  [CHOPPER_HZ, "chopper"],
  [INVERTER.fromHz, "inverter band, low end"],
  [INVERTER.toHz, "inverter band, high end"],
  [100, "chopper, rectifier"],
  [300, "chopper, rectifier"],
  [315, "chopper"],
  [400, "chopper"],
  [450, "chopper"],
  [600, "rectifier"],
];

const SAMPLE_RATE_HZ = 8000;
/** The kernels give a phasor every cycle. Impulses at this many moments within a cycle fill in the rest. */
const PHASES = 20;
const FINE_RATE_HZ = PHASES * CYCLES_PER_SECOND;
/** About 8 s: the narrowest notch has then rung out to -22 dB, and the default one long before. */
const LENGTH = 16384;
/** The kernels are silent until their window is full. */
const LEAD_CYCLES = 60;
const TOP_HZ = 620;
/** Below this, f32 rounding is measured rather than the filter. */
const FLOOR_DB = -120;

/** Measures the carrier filter of the real kernels, with the notches at their full depth. */
export function measureResponse(profile: Profile): Response {
  const { carrierHz } = profile.filter;
  const impulse = impulseResponse(withValues(profile, { "filter.notchAbove": 0, "filter.notchFromA": 0 }));
  const fft = new FFT(LENGTH);
  const spectrum = new Float64Array(2 * LENGTH);
  fft.transform(spectrum, impulse);
  const binHz = FINE_RATE_HZ / LENGTH;
  const frequenciesHz: number[] = [];
  const gainsDb: number[] = [];
  for (let bin = Math.ceil(-carrierHz / binHz); carrierHz + bin * binHz <= TOP_HZ; bin++) {
    const at = 2 * ((bin + LENGTH) % LENGTH);
    frequenciesHz.push(round(carrierHz + bin * binHz, 3));
    gainsDb.push(decibels(Math.hypot(spectrum[at], spectrum[at + 1])));
  }
  const passes = (gainDb: number): boolean => gainDb >= -3;
  const edgeHz = (at: number): number => round(frequenciesHz[at], 1);
  // A real line also has an image at minus its frequency.
  const gainAt = (hertz: number): number =>
    Math.hypot(dft(impulse, hertz - carrierHz), dft(impulse, -hertz - carrierHz));
  return {
    frequenciesHz,
    gainsDb,
    passbandHz: [edgeHz(gainsDb.findIndex(passes)), edgeHz(gainsDb.findLastIndex(passes))],
    ...stepTimes(impulseResponse(withValues(profile, { "filter.notchesHz": [] }))),
    lines: TRACTION_LINES.map(([hertz, name]) => ({
      frequencyHz: round(hertz, 2),
      name,
      attenuationDb: round(-decibels(gainAt(hertz)), 1),
    })),
  };
}

function decibels(gain: number): number {
  return round(Math.max(20 * Math.log10(gain), FLOOR_DB), 2);
}

/** Complex and interleaved, at the fine rate, turned down by the carrier. Its sum is the gain at the carrier. */
function impulseResponse(profile: Profile): Float64Array {
  const response = new Float64Array(2 * LENGTH);
  const samplesPerCycle = SAMPLE_RATE_HZ / CYCLES_PER_SECOND;
  const hop = samplesPerCycle / PHASES;
  const silence = new Float32Array(samplesPerCycle * (LEAD_CYCLES + Math.ceil(LENGTH / PHASES)));
  const quiet = withValues(profile, {
    "testTone.levelA": "off",
    "slowTone.levelA": "off",
    "beacons.frequenciesHz": [],
  });
  for (let phase = 0; phase < PHASES; phase++) {
    const position = LEAD_CYCLES * samplesPerCycle - 1 - phase * hop;
    const angle = (2 * Math.PI * profile.filter.carrierHz * (position + 1)) / SAMPLE_RATE_HZ;
    let cycle = 0;
    const pipeline = createPipeline({
      sampleRateHz: SAMPLE_RATE_HZ,
      profile: quiet,
      skipCauses: true,
      onCycle({ leftRe, leftIm }) {
        const at = 2 * ((++cycle - LEAD_CYCLES) * PHASES + phase);
        if (at < 0 || at >= response.length) return;
        response[at] = leftRe * Math.cos(angle) - leftIm * Math.sin(angle);
        response[at + 1] = leftRe * Math.sin(angle) + leftIm * Math.cos(angle);
      },
    });
    const signal = silence.slice();
    signal[position] = hop / Math.SQRT2;
    pipeline.push(signal, silence);
    pipeline.end();
  }
  return response;
}

/** The gain at one exact offset from the carrier: a null is narrower than the FFT's bins. */
function dft(signal: Float64Array, offsetHz: number): number {
  const turnRe = Math.cos((2 * Math.PI * offsetHz) / FINE_RATE_HZ);
  const turnIm = -Math.sin((2 * Math.PI * offsetHz) / FINE_RATE_HZ);
  let re = 0;
  let im = 0;
  for (let at = signal.length - 2; at >= 0; at -= 2) {
    const next = re * turnRe - im * turnIm + signal[at];
    im = re * turnIm + im * turnRe + signal[at + 1];
    re = next;
  }
  return Math.hypot(re, im);
}

function stepTimes(impulse: Float64Array): Pick<Response, "riseTimeS" | "delayS"> {
  const timeTo = (share: number): number => {
    let at = 0;
    for (let re = 0, im = 0; Math.hypot(re, im) < share && at < LENGTH; at++) {
      re += impulse[2 * at];
      im += impulse[2 * at + 1];
    }
    return at / FINE_RATE_HZ;
  };
  return { riseTimeS: round(timeTo(0.9) - timeTo(0.1), 3), delayS: round(timeTo(0.5), 3) };
}
