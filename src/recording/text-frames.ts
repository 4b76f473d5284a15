import { InputError } from "../common/errors.js";
import { round } from "../common/text.js";
import type { Rows } from "./table/rows.js";
import type { Table } from "./table/table.js";
import type { Roles } from "./text-columns.js";
import { type TimeAxis, unwrapper } from "./time-axis.js";

const BLOCK_VALUES = 64 * 1024;
/** Gaps are decoded like the rest, so a wild time must not stand for days of them. */
const MAX_MISSING_FRAMES = 100_000_000;
/** SCPI instruments write 9.9E+37 for overrange, and 9.91E+37 for no value. */
const [OVERRANGE, NO_VALUE] = [9e37, 9.91e37];

/** Rows of numbers, from text or from a binary file with a time for each. */
export type Grid = Omit<Table, "notes"> & { name: string };

/** Turns rows into frames of floats. Missing rows become frames of NaN, but not before the first or after the last. */
export class FrameBuilder {
  private readonly block: Float32Array;
  private filled = 0;
  /** Each signal's largest magnitude so far, which stands in for an overrange mark. */
  private readonly peaks: Float64Array;
  private readonly timeOf: ((time: number) => number) | null;
  private missing = 0;
  private missingInAll = 0;
  private started = false;

  constructor(
    private readonly table: Grid,
    private readonly roles: Roles,
    private readonly axis: TimeAxis | undefined,
    private readonly sampleRateHz: number,
    private readonly rowWord: string,
  ) {
    const { signals } = roles;
    this.block = new Float32Array(BLOCK_VALUES - (BLOCK_VALUES % signals.length));
    this.peaks = Float64Array.from(signals, (at) =>
      table.preview[at].reduce(
        (peak, value) => (Math.abs(value) < OVERRANGE ? Math.max(peak, Math.abs(value)) : peak),
        0,
      ),
    );
    this.timeOf = roles.axis && table.columns[roles.axis.column].kind === "clock" ? unwrapper() : null;
  }

  *add(rows: Rows): Generator<Uint8Array> {
    for (let row = this.copy(rows, 0, false); row < rows.count; row = this.copy(rows, row, true)) {
      if (this.filled > 0) yield this.flush();
      while (this.missing > 0) {
        this.filled = Math.min(this.block.length, this.missing * this.peaks.length);
        this.missing -= this.filled / this.peaks.length;
        this.block.fill(Number.NaN, 0, this.filled);
        yield this.flush();
      }
    }
    if (this.filled > 0) yield this.flush();
  }

  private flush(): Uint8Array {
    const bytes = new Uint8Array(this.block.buffer, 0, this.filled * Float32Array.BYTES_PER_ELEMENT);
    this.filled = 0;
    return bytes;
  }

  /** Copies rows until a gap comes first or the block is full, and returns the row at which to resume. */
  private copy({ values, lines, count }: Rows, from: number, resumed: boolean): number {
    const { block, peaks, axis, timeOf } = this;
    const { signals } = this.roles;
    const timeColumn = this.roles.axis?.column ?? 0;
    const width = this.table.columns.length;
    for (let row = from; row < count; row++) {
      const at = row * width;
      if (!resumed || row > from) {
        let present = false;
        for (let signal = 0; signal < signals.length && !present; signal++)
          present = !Number.isNaN(values[at + signals[signal]]);
        if (axis) {
          // Such a row is passed over: the next time tells how many are missing.
          if (!present || !Number.isFinite(values[at + timeColumn])) continue;
          const missing = axis.missingBefore(
            timeOf ? timeOf(values[at + timeColumn]) : values[at + timeColumn],
            lines[row],
          );
          if (missing > 0) {
            this.noteJump(missing, lines[row]);
            // One wild time is refused at once, rather than after its whole gap has been decoded.
            const next =
              row + 1 < count && !timeOf && this.roles.axis?.isTime ? values[at + width + timeColumn] : Number.NaN;
            if (next < values[at + timeColumn]) axis.missingBefore(next, lines[row + 1]);
          }
        } else if (!present) {
          if (this.started) this.missing++;
          continue;
        }
        if (this.missing > 0 || this.filled === block.length) return row;
      }
      this.started = true;
      for (let signal = 0; signal < signals.length; signal++) {
        let value = values[at + signals[signal]];
        const size = Math.abs(value);
        if (size >= OVERRANGE) value = this.overrange(value, signal, lines[row]);
        else if (size > peaks[signal]) peaks[signal] = size;
        block[this.filled++] = value;
      }
    }
    return count;
  }

  private noteJump(missing: number, line: number): void {
    const seconds = round(missing / this.sampleRateHz, 6);
    this.missing += missing;
    this.missingInAll += missing;
    if (this.missingInAll > MAX_MISSING_FRAMES) {
      throw new InputError(
        `${this.rowWord} ${line}: time jumps by ${seconds} s, too far to bridge; split the file there`,
      );
    }
    this.table.warn(
      "jump",
      `${this.rowWord} ${line}: ${seconds} s of samples is missing before it; every such gap is listed as a fault`,
    );
  }

  private overrange(value: number, signal: number, line: number): number {
    if (Math.abs(value / NO_VALUE - 1) < 1e-6) return Number.NaN;
    this.table.warn(
      `overrange ${signal}`,
      `channel ${signal + 1} is clipped, with overrange marks from ${this.rowWord} ${line} on; they count as its largest value`,
    );
    return Math.sign(value) * this.peaks[signal];
  }
}
