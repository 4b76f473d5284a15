// Both coils' spectra over time, taken from the decoder's decimated signals.
import { type PairSpectrum, pairSpectra } from "../common/spectra.js";
import { SIDES, type Side } from "../common/track.js";
import type { Stage, Stream } from "../decoder/streams.js";

/** Levels are stored as whole dB above a floor, against 1 A RMS. */
export const FLOOR_DB = -30;
export const CEILING_DB = 50;

/** Where the two bands meet. */
export const SEAM_HZ = 160;

const MAX_COLUMNS = 3000;
/** A longer column is sampled by this many windows, so that the work stops growing with the length. */
const MAX_WINDOWS_PER_COLUMN = 4;

interface BandPlan {
  lowestHz: number;
  highestHz: number;
  /** The window is the power of two nearest to this. */
  windowS: number;
  /** Bins are put together into rows of this share of their frequency. */
  rowShare: number;
}

/** Around the carrier a long window tells 66⅔ Hz from 75 Hz. Above it a short one keeps the brief ATBVv tones. */
const BANDS: Record<Stage, BandPlan> = {
  low: { lowestHz: 20, highestHz: SEAM_HZ, windowS: 1.2, rowShare: 0 },
  middle: { lowestHz: SEAM_HZ, highestHz: 3200, windowS: 0.13, rowShare: 0.025 },
};

/** A range of frequencies over time. Each cell holds the strongest line in it. */
export interface Band extends Record<Side, Uint8Array> {
  /** The left edge of the first column. */
  startS: number;
  columnS: number;
  /** Where the rows meet, from the lowest up: one more than there are rows. The cells come column after column. */
  edgesHz: number[];
}

export type Spectrogram = Record<Stage, Band>;

export interface SpectrogramRecorder {
  push(stage: Stage, left: Float32Array, right: Float32Array): void;
  finish(): Spectrogram;
}

/**
 * Takes a recording of any length in fixed memory: whenever the picture is full, its columns merge in pairs. Where
 * the length is known, `expectedS` saves making columns that would be merged.
 */
export function recordSpectrogram(streams: Record<Stage, Stream>, startS: number, expectedS = 0): SpectrogramRecorder {
  const low = new BandRecorder(BANDS.low, streams.low, expectedS);
  const middle = new BandRecorder(BANDS.middle, streams.middle, expectedS);
  return {
    push: (stage, left, right) => (stage === "low" ? low : middle).push(left, right),
    finish: () => ({ low: low.finish(startS), middle: middle.finish(startS) }),
  };
}

class BandRecorder {
  private readonly size: number;
  private readonly spectrumOf: ReturnType<typeof pairSpectra>;
  /** The first bin of each row, and the end of the last. */
  private readonly edges: number[] = [];
  private readonly rows: number;
  private readonly gainsDb: number[];
  private readonly samples: Record<Side, Float32Array>;
  /** The strongest power of each bin in the column that is being made. */
  private readonly peaks: PairSpectrum;
  private readonly cells: Record<Side, Uint8Array>;
  /** Below zero, it counts the samples to skip before the next window. */
  private held = 0;
  private columnFrames: number;
  private framesInColumn = 0;
  private columns = 0;

  constructor(
    { lowestHz, highestHz, windowS, rowShare }: BandPlan,
    private readonly stream: Stream,
    expectedS: number,
  ) {
    const size = 2 ** Math.round(Math.log2(windowS * stream.rateHz));
    const binAt = (hertz: number): number => Math.min(Math.round((hertz * size) / stream.rateHz), size / 2);
    for (let bin = binAt(lowestHz); bin <= binAt(highestHz); bin += Math.max(1, Math.round(bin * rowShare))) {
      this.edges.push(bin);
    }
    const both = <T>(make: () => T): Record<Side, T> => ({ left: make(), right: make() });
    this.size = size;
    this.spectrumOf = pairSpectra(size);
    this.rows = this.edges.length - 1;
    this.gainsDb = this.edges.map((bin) => 20 * Math.log10(stream.gainAt((bin * stream.rateHz) / size)));
    this.samples = both(() => new Float32Array(size));
    this.peaks = both(() => new Float64Array(size / 2));
    this.cells = both(() => new Uint8Array(MAX_COLUMNS * this.rows));
    this.columnFrames = Math.max(size / 8, 2 ** Math.ceil(Math.log2((expectedS * stream.rateHz) / MAX_COLUMNS)));
  }

  push(left: Float32Array, right: Float32Array): void {
    for (let at = 0; at < left.length; ) {
      const end = Math.min(left.length, at + this.size - this.held);
      const from = at - Math.min(this.held, 0);
      if (from < end) {
        this.samples.left.set(left.subarray(from, end), Math.max(this.held, 0));
        this.samples.right.set(right.subarray(from, end), Math.max(this.held, 0));
      }
      this.held += end - at;
      at = end;
      if (this.held === this.size) this.addWindow();
    }
  }

  finish(startS: number): Band {
    if (this.framesInColumn > 0) this.endColumn();
    const { size, hop, stream, cells } = this;
    return {
      startS: startS + (size - hop) / 2 / stream.rateHz,
      columnS: this.columnFrames / stream.rateHz,
      edgesHz: this.edges.map((bin) => ((bin - 0.5) * stream.rateHz) / size),
      left: cells.left.slice(0, this.columns * this.rows),
      right: cells.right.slice(0, this.columns * this.rows),
    };
  }

  /** From the start of one window to that of the next. */
  private get hop(): number {
    return Math.max(Math.min(this.columnFrames, this.size / 2), this.columnFrames / MAX_WINDOWS_PER_COLUMN);
  }

  private addWindow(): void {
    const { samples, edges, hop } = this;
    const spectrum = this.spectrumOf(samples.left, samples.right);
    for (const side of SIDES) {
      raise(this.peaks[side], spectrum[side], edges[0], edges[this.rows]);
      samples[side].copyWithin(0, hop);
    }
    this.held -= hop;
    this.framesInColumn += hop;
    if (this.framesInColumn === this.columnFrames) this.endColumn();
  }

  private endColumn(): void {
    const { edges, rows, gainsDb } = this;
    for (const side of SIDES) {
      const [peaks, cells] = [this.peaks[side], this.cells[side]];
      for (let row = 0; row < rows; row++) {
        let power = 0;
        for (let bin = edges[row]; bin < edges[row + 1]; bin++) if (peaks[bin] > power) power = peaks[bin];
        const levelDb = Math.min(10 * Math.log10(power) - gainsDb[row], CEILING_DB);
        cells[this.columns * rows + row] = Math.max(0, Math.round(levelDb - FLOOR_DB));
      }
      peaks.fill(0);
    }
    this.framesInColumn = 0;
    if (++this.columns < MAX_COLUMNS) return;
    for (const side of SIDES) mergePairs(this.cells[side], rows);
    this.columns /= 2;
    this.columnFrames *= 2;
  }
}

function raise(peaks: Float64Array, power: Float64Array, from: number, to: number): void {
  for (let bin = from; bin < to; bin++) if (power[bin] > peaks[bin]) peaks[bin] = power[bin];
}

function mergePairs(cells: Uint8Array, rows: number): void {
  for (let at = 0; at < cells.length / 2; at++) {
    const from = 2 * at - (at % rows);
    cells[at] = Math.max(cells[from], cells[from + rows]);
  }
}
