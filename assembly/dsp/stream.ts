/** Kernels work on whole vectors, and may read and write this many bytes past the last sample. */
const SLACK_BYTES: i32 = 64;

/** Zeroed memory that lasts as long as the decoder. */
export function allocate(bytes: i32): usize {
  return changetype<usize>(new StaticArray<u8>(bytes + SLACK_BYTES));
}

/** The newest block of a signal and the samples just before it, addressed by their number since the start. */
export class Stream {
  /** How many samples there have been. */
  end: i64 = 0;
  private first: i64;
  private data: usize;

  constructor(
    readonly rateHz: f64,
    private history: i32,
    capacity: i32,
    private sampleBytes: i32 = 4,
  ) {
    this.first = -history;
    this.data = allocate((history + capacity) * sampleBytes);
  }

  @inline at(index: i64): usize {
    return this.data + usize(index - this.first) * this.sampleBytes;
  }

  /** Drops all but the history, and returns where the next `count` samples go. */
  append(count: i32): usize {
    const first = this.end - this.history;
    memory.copy(this.data, this.at(first), this.history * this.sampleBytes);
    this.first = first;
    this.end += count;
    return this.at(first + this.history);
  }
}
