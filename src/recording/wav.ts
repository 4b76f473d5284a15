import { InputError } from "../common/errors.js";
import { frameBytes } from "../common/samples.js";
import { round } from "../common/text.js";
import { bextClock } from "./bext.js";
import { checkRate } from "./limits.js";
import { framesBetween } from "./raw.js";
import { type Recording, type RecordingOptions, unnamedChannels } from "./recording.js";
import { ByteReader, tagAt, viewOf } from "./source.js";
import { type Chunk, nextChunk, notedScale, skipPad } from "./wav-chunks.js";
import { parseFormat } from "./wav-format.js";

export const WAV_MAGICS = ["RIFF", "RIFX", "RF64", "BW64"];

const WRAP = 2 ** 32;
const CHUNK_ID = /^\w[\w ]{3}$/;

interface Header extends ReturnType<typeof parseFormat> {
  magic: string;
  /** Where the header says that the file ends, and how long it says that the samples are. Both may be false. */
  fileEnd: number;
  dataBytes: number;
}

/** No more chunks are kept, however many there are. */
const MAX_CHUNKS = 64;

export async function openWav(reader: ByteReader, options: RecordingOptions): Promise<Recording> {
  const chunks: Chunk[] = [];
  const header = await readHeader(reader, chunks);
  const { magic, layout } = header;
  const sampleRateHz = options.rateHz ?? header.sampleRateHz;
  checkRate(sampleRateHz, "resample it, or give the true rate with --rate HZ");
  const warnings = new Set<string>();
  if (sampleRateHz !== header.sampleRateHz) warnings.add(`--rate overrides the header's ${header.sampleRateHz} Hz`);
  const end = await readTrailer(reader, header, chunks);
  const bext = chunks.find(({ id }) => id === "bext");
  return {
    name: reader.source.name,
    format: `WAV${magic === "RIFF" ? "" : ` (${magic})`}, ${layout.encoding}`,
    sampleRateHz,
    layout,
    channels: unnamedChannels(layout.channelCount),
    ...notedScale(chunks, magic !== "RIFX"),
    frameCount: end === undefined ? undefined : Math.floor((end - reader.position) / frameBytes(layout)),
    clock: bext && bextClock(bext.body, header.sampleRateHz),
    warnings,
    frames: (first = 0) => readFrames(reader.fork(), { ...header, sampleRateHz }, first, warnings),
  };
}

/** Reads up to the first sample, and adds the chunks on the way to `chunks`. */
async function readHeader(reader: ByteReader, chunks: Chunk[]): Promise<Header> {
  const start = await reader.peek(12);
  if (tagAt(start, 8) !== "WAVE") throw new InputError("it starts as a RIFF file, but not as a WAV; export it again");
  const magic = tagAt(start, 0);
  const littleEndian = magic !== "RIFX";
  let fileEnd = 8 + viewOf(reader.take(12)).getUint32(4, littleEndian);
  let format: ReturnType<typeof parseFormat> | undefined;
  let wideDataBytes: number | undefined;
  for (;;) {
    const chunk = await nextChunk(reader, littleEndian);
    if (!chunk) {
      const cause = (await reader.peek(8)).length < 8 ? "ends" : "is damaged";
      throw new InputError(`the WAV ${cause} at byte ${reader.position}, before any sample; copy or export it again`);
    }
    const { id, size, body } = chunk;
    if (id === "data") {
      if (!format) throw new InputError("the WAV has no format chunk before its samples; export it again");
      return { ...format, magic, fileEnd, dataBytes: wideDataBytes ?? size };
    }
    if (chunks.length < MAX_CHUNKS) chunks.push(chunk);
    if (id === "fmt ") format = parseFormat(body, littleEndian, reader.source.name);
    if (id === "ds64" && body.length >= 16) {
      fileEnd = 8 + Number(viewOf(body).getBigUint64(0, true));
      wideDataBytes = Number(viewOf(body).getBigUint64(8, true));
    }
  }
}

/** Where the samples of a file end. The chunks after them are added to `chunks`. A pipe or a gzip file does not tell. */
async function readTrailer(
  { source, position }: ByteReader,
  header: Header,
  chunks: Chunk[],
): Promise<number | undefined> {
  if (source.size === null || source.size === Infinity) return undefined;
  for (let end = position + header.dataBytes; end < source.size; end += WRAP) {
    const reader = new ByteReader(source, end);
    try {
      if (!(await samplesEndAt(reader, end, header, new Set()))) continue;
      await skipPad(reader, header.dataBytes);
      while (chunks.length < MAX_CHUNKS) {
        const chunk = await nextChunk(reader, header.magic !== "RIFX");
        if (!chunk || chunk.id === "data") break;
        chunks.push(chunk);
      }
      return end;
    } finally {
      await reader.release();
    }
  }
  return source.size;
}

/**
 * The stated length counts only if the input ends there or another chunk starts there. Otherwise the samples go on:
 * to the same length 4 GiB further, in case it has wrapped, and so on to the end of the input.
 */
async function* readFrames(
  reader: ByteReader,
  header: Header,
  first: number,
  warnings: Set<string>,
): AsyncGenerator<Uint8Array> {
  const bytesPerFrame = frameBytes(header.layout);
  const start = reader.position;
  try {
    for (let end = start + header.dataBytes; ; end += WRAP) {
      yield* framesBetween(reader, bytesPerFrame, start + first * bytesPerFrame, end);
      if (end - reader.position >= bytesPerFrame || (await samplesEndAt(reader, end, header, warnings))) break;
    }
  } finally {
    await reader.release();
  }
  const found = reader.position - start;
  if (isPlaceholder(header.dataBytes) || Math.abs(header.dataBytes - found) < bytesPerFrame) return;
  const [statedS, foundS] = [header.dataBytes, found].map((bytes) =>
    round(bytes / bytesPerFrame / header.sampleRateHz, 3),
  );
  const cause =
    found < header.dataBytes
      ? "it is cut short"
      : (found - header.dataBytes) % WRAP === 0
        ? "a plain WAV cannot state more than 4 GiB"
        : "it may not have been closed";
  warnings.add(`the WAV's header states ${statedS} s, but it holds ${foundS} s, all of which is read: ${cause}`);
}

async function samplesEndAt(reader: ByteReader, end: number, header: Header, warnings: Set<string>): Promise<boolean> {
  const padded = end - reader.position + (header.dataBytes % 2);
  const next = await reader.peek(padded + 12);
  if (next.length < padded + 8) return true;
  const { size: fileBytes } = reader.source;
  const fileEnd = Math.max(
    header.fileEnd + Math.floor(end / WRAP) * WRAP,
    Number.isFinite(fileBytes) ? Number(fileBytes) : 0,
  );
  return [padded, end - reader.position].some((at) => {
    const id = tagAt(next, at);
    if (WAV_MAGICS.includes(id) && tagAt(next, at + 8) === "WAVE") {
      warnings.add(`a second WAV starts at byte ${reader.position + at}, and is not read; join them with sox`);
      return true;
    }
    if (id.startsWith("ID3") || (id.startsWith("TAG") && fileEnd - end <= 129)) return true;
    const size = viewOf(next).getUint32(at + 4, header.magic !== "RIFX");
    // Samples can spell an id by chance. They hardly ever go on with a size that is small and fits as well.
    return CHUNK_ID.test(id) && size < 2 ** 26 && end + 8 + size <= fileEnd;
  });
}

/** What writers to a pipe state: sox just under 2 GiB, in whole frames; arecord 2 GiB; ffmpeg all ones. */
function isPlaceholder(bytes: number): boolean {
  return (bytes > 0x7fffe000 && bytes <= 0x80000000) || (bytes > 0xffffff00 && bytes < WRAP) || bytes >= 2 ** 63;
}
