import FFT from "fft.js";

export const ROWS = 192;
const LOWEST_HZ = 20;
/** Above the highest ATBVv tone. */
const HIGHEST_HZ = 3200;
/** The window is the power of two nearest to this: it tells 66⅔ Hz from 75 Hz. */
const WINDOW_S = 0.55;
const MAX_COLUMNS = 3000;

/** Levels are stored as whole dB above a floor, against 1 A RMS. */
export const FLOOR_DB = -30;
export const CEILING_DB = 50;

/** Both coils' spectra over time, on a logarithmic frequency axis. Each cell holds the strongest line in it. */
export interface Spectrogram {
  /** The left edge of the first column. */
  startS: number;
  columnS: number;
  lowestHz: number;
  highestHz: number;
  /** Column after column, of ROWS levels from the lowest frequency up. */
  left: Uint8Array;
  right: Uint8Array;
}

export interface SpectrogramRecorder {
  push(left: ArrayLike<number>, right: ArrayLike<number>): void;
  finish(): Spectrogram;
}

/** Takes a recording of any length in fixed memory: whenever the picture is full, its columns merge in pairs. */
export function recordSpectrogram(sampleRateHz: number, scaleA: number, startS: number): SpectrogramRecorder {
  const size = 2 ** Math.round(Math.log2(WINDOW_S * sampleRateHz));
  const highestHz = Math.min(HIGHEST_HZ, sampleRateHz / 2);
  const analyse = analyser(
    size,
    scaleA,
    (row) => (LOWEST_HZ * (highestHz / LOWEST_HZ) ** (row / ROWS) * size) / sampleRateHz,
  );
  const cells = [new Uint8Array(MAX_COLUMNS * ROWS), new Uint8Array(MAX_COLUMNS * ROWS)];
  // Left is the real part and right the imaginary one, so that one transform serves both.
  const frames = new Float32Array(2 * size);
  let held = 0;
  let columnFrames = size / 8;
  let windowStart = 0;
  let columns = 0;

  function addWindow(): void {
    if (windowStart >= MAX_COLUMNS * columnFrames) {
      cells.forEach(mergePairs);
      columnFrames *= 2;
    }
    const column = Math.floor(windowStart / columnFrames);
    analyse(frames, cells, column * ROWS);
    columns = column + 1;
    const hop = Math.min(columnFrames, size / 2);
    frames.copyWithin(0, 2 * hop);
    held -= hop;
    windowStart += hop;
  }

  return {
    push(left, right) {
      for (let at = 0; at < left.length; at++) {
        frames[2 * held] = Number.isFinite(left[at]) ? left[at] : 0;
        frames[2 * held + 1] = Number.isFinite(right[at]) ? right[at] : 0;
        if (++held === size) addWindow();
      }
    },
    finish: () => ({
      startS: startS + (size - Math.min(columnFrames, size / 2)) / 2 / sampleRateHz,
      columnS: columnFrames / sampleRateHz,
      lowestHz: LOWEST_HZ,
      highestHz,
      left: cells[0].slice(0, columns * ROWS),
      right: cells[1].slice(0, columns * ROWS),
    }),
  };
}

function mergePairs(cells: Uint8Array): void {
  for (let at = 0; at < cells.length / 2; at++) {
    const from = 2 * at - (at % ROWS);
    cells[at] = Math.max(cells[from], cells[from + ROWS]);
  }
  cells.fill(0, cells.length / 2);
}

/** `binAt` gives the lower edge of a row, in bins. The result raises one column of each coil to a window's levels. */
function analyser(
  size: number,
  scaleA: number,
  binAt: (row: number) => number,
): (frames: Float32Array, cells: Uint8Array[], offset: number) => void {
  const fft = new FFT(size);
  const hann = Float32Array.from({ length: size }, (_, at) => Math.sin((Math.PI * at) / size) ** 2);
  const edges = Array.from({ length: ROWS + 1 }, (_, row) => Math.min(Math.round(binAt(row)), size / 2 - 1));
  const input = new Float64Array(2 * size);
  const bins = new Float64Array(2 * size);
  // A line of 1 A RMS gives √2 · size / 4 in its bin, and twice that once the two coils are separated.
  const gainDb = 20 * Math.log10((Math.SQRT2 * scaleA) / size);
  const level = (power: number): number => Math.round(Math.min(10 * Math.log10(power) + gainDb, CEILING_DB) - FLOOR_DB);

  return (frames, [left, right], offset) => {
    for (let at = 0; at < 2 * size; at++) input[at] = frames[at] * hann[at >> 1];
    fft.transform(bins, input);
    for (let row = 0; row < ROWS; row++) {
      let leftPower = 0;
      let rightPower = 0;
      for (let bin = edges[row]; bin < Math.max(edges[row + 1], edges[row] + 1); bin++) {
        const [up, down] = [2 * bin, 2 * (size - bin)];
        leftPower = Math.max(leftPower, (bins[up] + bins[down]) ** 2 + (bins[up + 1] - bins[down + 1]) ** 2);
        rightPower = Math.max(rightPower, (bins[up] - bins[down]) ** 2 + (bins[up + 1] + bins[down + 1]) ** 2);
      }
      left[offset + row] = Math.max(left[offset + row], level(leftPower));
      right[offset + row] = Math.max(right[offset + row], level(rightPower));
    }
  };
}
