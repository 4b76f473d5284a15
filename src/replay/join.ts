import { InputError } from "../common/errors.js";
import { type FrameLayout, frameBytes } from "../common/samples.js";
import { printable, round } from "../common/text.js";
import { DAY_S } from "../recording/clock.js";
import { channelOf } from "../recording/floats.js";
import type { Recording } from "../recording/recording.js";
import { momentText, secondsBetween } from "./clock.js";

/** Files that lie further apart are not one run (ours). */
const MAX_GAP_S = 6 * 3600;
/** A file's clock may be rounded to the millisecond, and may drift by this share against its samples (ours). */
const [ROUNDING_S, DRIFT] = [0.001, 1e-4];
const GAP_BLOCK_SAMPLES = 256 * 1024;

export interface Joined extends Recording {
  /** The files in their order, each with the time of its first sample. */
  parts?: { file: string; startS: number }[];
}

interface Part {
  recording: Recording;
  /** Where its frames lie among those of the run. */
  first: number;
  count: number;
}

/** The frames in a file. One that does not state it is read through. */
export async function countFrames(recording: Recording): Promise<number> {
  if (recording.frameCount !== undefined) return recording.frameCount;
  let bytes = 0;
  for await (const block of recording.frames()) bytes += block.length;
  return bytes / frameBytes(recording.layout);
}

/** One recording out of a logger's files. The time between two of them is missing samples. */
export async function joinRecordings(recordings: readonly Recording[]): Promise<Joined> {
  if (recordings.length === 1) return recordings[0];
  const warnings = new Set<string>();
  const byName = recordings.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  for (const other of byName) checkAlike(byName[0], other);
  const parts = await layOut(byName, warnings);
  const [head, last] = [parts[0].recording, parts[parts.length - 1]];
  const frameCount = last.first + last.count;
  const isPlain =
    frameCount === parts.reduce((sum, { count }) => sum + count, 0) &&
    recordings.every(({ layout }) => layout.encoding === head.layout.encoding);
  // Only floats can be missing.
  const layout: FrameLayout = isPlain ? head.layout : { ...head.layout, encoding: "f32le" };
  const gather = ({ name, warnings: own }: Recording): void => {
    for (const text of own) warnings.add(`${printable(name)}: ${text}`);
  };
  recordings.forEach(gather);
  return {
    ...head,
    layout,
    scaleA: recordings.every(({ scaleA }) => scaleA === head.scaleA) ? head.scaleA : undefined,
    scaleDoubt: recordings.find(({ scaleDoubt }) => scaleDoubt)?.scaleDoubt,
    frameCount,
    parts: parts.map(({ recording, first }) => ({ file: recording.name, startS: round(first / head.sampleRateHz, 6) })),
    warnings,
    async *frames(from = 0): AsyncGenerator<Uint8Array> {
      let at = from;
      for (const { recording, first, count } of parts.filter(({ first, count }) => first + count > from)) {
        yield* missingFrames(first - at, layout);
        for await (const block of recording.frames(Math.max(0, at - first))) {
          gather(recording);
          const { encoding } = recording.layout;
          // All channels are converted at once, as if they were one.
          yield encoding === layout.encoding
            ? block
            : new Uint8Array(channelOf(block, { encoding, channelCount: 1 }, 0).buffer);
        }
        gather(recording);
        at = first + count;
      }
    },
  };
}

function checkAlike(one: Recording, other: Recording): void {
  const refuse = (what: string, of: (recording: Recording) => unknown): never => {
    throw new InputError(
      `${printable(one.name)} and ${printable(other.name)} have different ${what}, ${of(one)} and ${of(other)}; ` +
        "join only the files of one run",
    );
  };
  const headings = ({ channels }: Recording): string =>
    printable(`(${channels.map(({ name, unit }) => `${name} ${unit}`.trim()).join(", ")})`);
  // A rate that is measured from rounded times differs a little from file to file.
  if (Math.abs(one.sampleRateHz / other.sampleRateHz - 1) > DRIFT)
    refuse("rates", ({ sampleRateHz }) => `${round(sampleRateHz, 3)} Hz`);
  if (one.channels.length !== other.channels.length) refuse("numbers of channels", ({ channels }) => channels.length);
  // A logger may write its headings in the first file only.
  const isNamed = ({ channels }: Recording): boolean => channels.some(({ name }) => name !== "");
  if (isNamed(one) && isNamed(other) && headings(one) !== headings(other)) refuse("channels", headings);
  if ((one.scaleA ?? other.scaleA) !== (other.scaleA ?? one.scaleA)) refuse("scales", ({ scaleA }) => `${scaleA} A`);
}

/** Each file's start in seconds, against any one moment. Undefined where the files do not tell. */
function startsOf(recordings: readonly Recording[]): number[] | undefined {
  const clocks = recordings.flatMap(({ clock }) => clock ?? []);
  if (clocks.length < recordings.length) {
    // A column of times may run on from file to file, or begin anew in each.
    const times = new Set(recordings.flatMap(({ firstTimeS }) => firstTimeS ?? []));
    return clocks.length === 0 && times.size === recordings.length ? [...times] : undefined;
  }
  if (clocks.every(({ day }) => day !== undefined)) return clocks.map((clock) => secondsBetween(clocks[0], clock));
  // Without dates, the run begins after the longest pause around the dial.
  const times = clocks.map(({ timeS }) => timeS).sort((a, b) => a - b);
  const pauses = times.map((timeS, at) => timeS - (times[at - 1] ?? times[times.length - 1] - DAY_S));
  const firstS = times[pauses.indexOf(Math.max(...pauses))];
  return clocks.map(({ timeS }) => (timeS < firstS ? timeS + DAY_S : timeS));
}

async function layOut(byName: readonly Recording[], warnings: Set<string>): Promise<Part[]> {
  const starts = startsOf(byName);
  const unclocked = byName.filter(({ clock }) => !clock);
  if (unclocked.length > 0 && unclocked.length < byName.length) {
    warnings.add(
      `${printable(unclocked[0].name)} has no clock, so the files are joined in the order of their names, without gaps`,
    );
  }
  const order = [...byName.keys()].sort((a, b) => (starts ? starts[a] - starts[b] : 0));
  const parts: Part[] = [];
  for (const [place, at] of order.entries()) {
    const [recording, before] = [byName[at], parts.at(-1)];
    const gap = before && starts ? gapAfter(before, recording, starts[at] - starts[order[place - 1]]) : 0;
    const first = before ? before.first + before.count + gap : 0;
    parts.push({ recording, first, count: await countFrames(recording) });
  }
  return parts;
}

/** The frames that are missing between a part and the next file, which starts `apartS` after it started. */
function gapAfter({ recording, count }: Part, next: Recording, apartS: number): number {
  const { sampleRateHz } = recording;
  const gapS = apartS - count / sampleRateHz;
  const exactS = Math.max(ROUNDING_S, 1 / sampleRateHz) * 1.001;
  const slackS = Math.max(exactS, ...[recording, next].map(({ clock }) => 0.999 * (clock?.resolutionS ?? 0)));
  const starts = `${printable(next.name)} starts${next.clock ? ` at ${momentText(next.clock, 0)},` : ""}`;
  if (gapS < -slackS - DRIFT * apartS) {
    throw new InputError(
      `${starts} ${round(-gapS, 3)} s before ${printable(recording.name)} ends: they overlap; ` +
        "leave one out, or name it with --right if it is the other coil",
    );
  }
  if (gapS > MAX_GAP_S) {
    throw new InputError(
      `${starts} ${round(gapS / 3600, 1)} hours after ${printable(recording.name)} ends; join only the files of one run`,
    );
  }
  return gapS > slackS ? Math.round(gapS * sampleRateHz) : 0;
}

function* missingFrames(count: number, { channelCount }: FrameLayout): Generator<Uint8Array> {
  if (count <= 0) return;
  const perBlock = Math.min(count, Math.ceil(GAP_BLOCK_SAMPLES / channelCount));
  const block = new Float32Array(perBlock * channelCount).fill(Number.NaN);
  for (let left = count; left > 0; left -= perBlock) {
    yield new Uint8Array(block.buffer, 0, Math.min(left, perBlock) * channelCount * block.BYTES_PER_ELEMENT);
  }
}
