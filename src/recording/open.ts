import { InputError, named } from "../common/errors.js";
import type { OpenStore } from "./binary/store.js";
import { originalsOf } from "./channel-names.js";
import { openRaw } from "./raw.js";
import type { Recording, RecordingOptions } from "./recording.js";
import { ByteReader, type ByteSource, tagAt } from "./source.js";
import { openWav, WAV_MAGICS } from "./wav.js";

const HEAD_BYTES = 128;
const GZIP = "\x1f\x8b\x08";
/** Level 4 has no magic word: a type, two sizes, a flag for complex numbers, and a name with its length. */
const MAT_4 = /^([\0-4]\0\0\0.{8}[\0-\t]\0\0\0[^\0]\0\0\0|\0\0[^\0].{9}\0\0\0[\0-\t]\0\0\0[^\0])[a-z]\w*\0/is;
const STORES: [name: string, start: RegExp, load: () => Promise<OpenStore>][] = [
  ["a TDMS file", /^TDSm/, async () => (await import("./binary/tdms.js")).openTdms],
  ["a MAT file", /^[^\0]{4}.{120}(\0\cAIM|\cA\0MI)/s, async () => (await import("./binary/mat.js")).openMat],
  ["a MAT file", MAT_4, async () => (await import("./binary/mat.js")).openMat],
  ["a NumPy file", /^\x93NUMPY/, async () => (await import("./binary/npy.js")).openNpy],
];

/** Recognises a recording by its content, and reads its header. Errors name the file. */
export async function openRecording(source: ByteSource, options: RecordingOptions = {}): Promise<Recording> {
  const reader = new ByteReader(source);
  try {
    const isPacked = tagAt(await reader.peek(HEAD_BYTES), 0, GZIP.length) === GZIP;
    const recording = await (isPacked ? openGzip : openByContent)(reader, options);
    const channels = await withCopies(recording, source.size !== null);
    return { ...recording, channels, frames: (first) => withName(recording.frames(first), source.name) };
  } catch (error) {
    throw named(error, source.name);
  } finally {
    await reader.release();
  }
}

async function openByContent(reader: ByteReader, options: RecordingOptions): Promise<Recording> {
  const start = tagAt(await reader.peek(HEAD_BYTES), 0, HEAD_BYTES);
  if (start === "") throw new InputError("it is empty; check the export or the command that wrote it");
  const isWav = WAV_MAGICS.includes(start.slice(0, 4));
  const store = isWav ? undefined : STORES.find(([, pattern]) => pattern.test(start));
  if (options.raw && (isWav || store)) {
    throw new InputError(`it is ${store?.[0] ?? "a WAV"}, which states its own format; leave out --raw`);
  }
  if (options.raw) return openRaw(reader, options.raw, options);
  if (isWav) return openWav(reader, options);
  if (store) return (await import("./binary/binary.js")).openBinary(reader, await store[2](), options);
  return (await import("./text.js")).openText(reader, options);
}

async function openGzip(packed: ByteReader, options: RecordingOptions): Promise<Recording> {
  const { inflated } = await import("./inflate.js");
  const damage = new Set<string>();
  const reader = new ByteReader(
    inflated(packed, "gzip", { onCut: () => damage.add("the gzip file is cut short; what it has is read") }),
  );
  try {
    const recording = await openByContent(reader, options);
    return {
      ...recording,
      format: `${recording.format}, gzip`,
      async *frames(first?: number): AsyncGenerator<Uint8Array> {
        yield* recording.frames(first);
        for (const text of damage) recording.warnings.add(text);
      },
    };
  } finally {
    await reader.release();
  }
}

/** Marks the channels that repeat another: by their names, and by their samples where there is a choice to make. */
async function withCopies(recording: Recording, isRepeatable: boolean): Promise<Recording["channels"]> {
  const { channels } = recording;
  const byName = originalsOf(channels.map(({ name }) => name));
  const bySamples = isRepeatable && channels.length > 2 ? await (await import("./copies.js")).copiesIn(recording) : [];
  // An original does not become a copy of its own view.
  const copyOf = (at: number): number | undefined =>
    byName[at] ?? (byName[bySamples[at] ?? at] === at ? undefined : bySamples[at]);
  return channels.map((channel, at) => ({ ...channel, copyOf: copyOf(at) }));
}

async function* withName(frames: AsyncGenerator<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  try {
    yield* frames;
  } catch (error) {
    throw named(error, name);
  }
}
