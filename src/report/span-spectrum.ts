// The spectrum of a stretch of time, read from the spectrogram, so that it needs no recording.
import type { Side, Span } from "../common/track.js";
import { type Band, FLOOR_DB, SEAM_HZ, type Spectrogram } from "./spectrogram.js";

/** Levels in dB against 1 A RMS, from the lowest frequency up. */
export interface SpanSpectrum extends Record<Side, number[]> {
  frequenciesHz: number[];
}

export interface Peak {
  frequencyHz: number;
  levelA: number;
}

/** A peak stands this far above the lowest level on each side of it, within FLANK_ROWS. */
const [PROMINENCE_DB, FLANK_ROWS] = [10, 6];
/** Weaker lines do not trouble a decoder. */
const MIN_PEAK_A = 0.3;
/**
 * Only the strongest peak within this distance is named: a line that wanders has several tops, and the short window
 * of the upper band spreads a line that lies just below that band into it.
 */
const apartHz = (frequencyHz: number): number => (frequencyHz < SEAM_HZ - 5 ? 3 : 20);
const [CARRIER_HZ, CARRIER_TOLERANCE_HZ] = [75, 4];
/** This near to the carrier, keying gives each of its lines a mirror image on the other side, within so many dB. */
const [MIRRORED_HZ, MIRROR_DB] = [15, 4];
/**
 * Keying at r Hz with duty cycle d gives lines of up to r / (π d) times the carrier's level, divided by their distance
 * from it. This is that figure for code 270 at 20 %.
 */
const KEYING_REACH_HZ = 7.2;

/** What a Hann window takes off a line that lies halfway between two bins. */
const MAX_SCALLOP_DB = 1.4;

const POWERS = Array.from({ length: 256 }, (_, level) => 10 ** ((level + FLOOR_DB) / 10));

/** The mean power over the span. */
export function spectrumOf({ low, middle }: Spectrogram, span: Span): SpanSpectrum {
  const bands = [low, middle].filter((band) => band.left.length > 0);
  return {
    frequenciesHz: bands.flatMap(({ edgesHz }) => edgesHz.slice(1).map((upper, row) => (edgesHz[row] + upper) / 2)),
    left: bands.flatMap((band) => meanLevels(band, "left", span)),
    right: bands.flatMap((band) => meanLevels(band, "right", span)),
  };
}

function meanLevels({ startS, columnS, edgesHz, ...cells }: Band, side: Side, span: Span): number[] {
  const rows = edgesHz.length - 1;
  const [first, last] = [span.startS, span.endS].map((timeS) =>
    Math.max(0, Math.min(Math.floor((timeS - startS) / columnS), cells[side].length / rows - 1)),
  );
  return Array.from({ length: rows }, (_, row) => {
    let sum = 0;
    for (let column = first; column <= last; column++) sum += POWERS[cells[side][column * rows + row]];
    return 10 * Math.log10(sum / (last - first + 1));
  });
}

/** The lines that stand out in one coil, the strongest first. Those that the keying of the carrier makes are left out. */
export function peaksOf({ frequenciesHz, ...levels }: SpanSpectrum, side: Side): Peak[] {
  const levelsDb = levels[side];
  const peaks = levelsDb.flatMap((levelDb, row): Peak[] => {
    const [before, after] = [
      levelsDb.slice(Math.max(0, row - FLANK_ROWS), row),
      levelsDb.slice(row + 1, row + 1 + FLANK_ROWS),
    ];
    const [belowDb, aboveDb] = [levelsDb[row - 1], levelsDb[row + 1]];
    const standsOut = [before, after].every((flank) => levelDb - Math.min(...flank) >= PROMINENCE_DB);
    if (!(standsOut && levelDb > belowDb && levelDb >= aboveDb)) return [];
    // A line between two rows lies at the top of the parabola through the three levels.
    const shift = (aboveDb - belowDb) / (2 * (2 * levelDb - belowDb - aboveDb));
    const frequencyHz = frequenciesHz[row] + (shift * (frequenciesHz[row + 1] - frequenciesHz[row - 1])) / 2;
    const gainDb = Math.min(((aboveDb - belowDb) * shift) / 4, MAX_SCALLOP_DB);
    return [{ frequencyHz, levelA: 10 ** ((levelDb + gainDb) / 20) }];
  });
  peaks.sort((a, b) => b.levelA - a.levelA);
  const carrier = peaks.find(({ frequencyHz }) => Math.abs(frequencyHz - CARRIER_HZ) < CARRIER_TOLERANCE_HZ);
  const isFromKeying = ({ frequencyHz, levelA }: Peak): boolean => {
    if (!carrier || levelA >= carrier.levelA) return false;
    const distanceHz = Math.abs(frequencyHz - carrier.frequencyHz);
    const mirrorHz = 2 * carrier.frequencyHz - frequencyHz;
    const mirrorDb = Math.max(...levelsDb.filter((_, row) => Math.abs(frequenciesHz[row] - mirrorHz) < 1));
    const isWeakEnough = levelA < (KEYING_REACH_HZ * carrier.levelA) / distanceHz;
    return isWeakEnough && (distanceHz > MIRRORED_HZ || mirrorDb > 20 * Math.log10(levelA) - MIRROR_DB);
  };
  return peaks.filter(
    (peak, at) =>
      peak.levelA >= MIN_PEAK_A &&
      !isFromKeying(peak) &&
      peaks
        .slice(0, at)
        .every((stronger) => Math.abs(stronger.frequencyHz - peak.frequencyHz) > apartHz(peak.frequencyHz)),
  );
}
