import { InputError } from "../common/errors.js";
import { frameBytes } from "../common/samples.js";
import { round } from "../common/text.js";
import { checkRate } from "./limits.js";
import { framesBetween } from "./raw.js";
import { type Recording, type RecordingOptions, unnamedChannels } from "./recording.js";
import { type ByteReader, tagAt, viewOf } from "./source.js";
import { parseFormat } from "./wav-format.js";

export const WAV_MAGICS = ["RIFF", "RIFX", "RF64", "BW64"];

const WRAP = 2 ** 32;
/** No more of a chunk is looked at, whatever size it states. */
const PEEK_BYTES = 4096;
const CHUNK_ID = /^\w[\w ]{3}$/;

interface Header extends ReturnType<typeof parseFormat> {
  magic: string;
  /** Where the header says that the file ends, and how long it says that the samples are. Both may be false. */
  fileEnd: number;
  dataBytes: number;
  scaleA?: number;
}

export async function openWav(reader: ByteReader, options: RecordingOptions): Promise<Recording> {
  const header = await readHeader(reader);
  const { magic, layout, scaleA } = header;
  const sampleRateHz = options.rateHz ?? header.sampleRateHz;
  checkRate(sampleRateHz, "resample it, or give the true rate with --rate HZ");
  const warnings = new Set<string>();
  if (sampleRateHz !== header.sampleRateHz) warnings.add(`--rate overrides the header's ${header.sampleRateHz} Hz`);
  return {
    name: reader.source.name,
    format: `WAV${magic === "RIFF" ? "" : ` (${magic})`}, ${layout.encoding}`,
    sampleRateHz,
    layout,
    channels: unnamedChannels(layout.channelCount),
    scaleA,
    warnings,
    frames: (first = 0) => readFrames(reader.fork(), { ...header, sampleRateHz }, first, warnings),
  };
}

/** Reads up to the first sample. */
async function readHeader(reader: ByteReader): Promise<Header> {
  const start = await reader.peek(12);
  if (tagAt(start, 8) !== "WAVE") throw new InputError("it starts as a RIFF file, but not as a WAV; export it again");
  const magic = tagAt(start, 0);
  const littleEndian = magic !== "RIFX";
  let fileEnd = 8 + viewOf(reader.take(12)).getUint32(4, littleEndian);
  let format: ReturnType<typeof parseFormat> | undefined;
  let wideDataBytes: number | undefined;
  let scaleA: number | undefined;
  for (;;) {
    const chunk = await reader.peek(8);
    const id = tagAt(chunk, 0);
    if (chunk.length < 8 || !/^[ -~]{4}$/.test(id)) {
      const cause = chunk.length < 8 ? "ends" : "is damaged";
      throw new InputError(`the WAV ${cause} at byte ${reader.position}, before any sample; copy or export it again`);
    }
    const size = viewOf(reader.take(8)).getUint32(4, littleEndian);
    if (id === "data") {
      if (!format) throw new InputError("the WAV has no format chunk before its samples; export it again");
      return { ...format, magic, fileEnd, dataBytes: wideDataBytes ?? size, scaleA };
    }
    const wanted = Math.min(size, PEEK_BYTES);
    const body = (await reader.peek(wanted)).subarray(0, wanted);
    if (id === "fmt ") format = parseFormat(body, littleEndian, reader.source.name);
    if (id === "LIST") scaleA ??= notedScale(body);
    if (id === "ds64" && body.length >= 16) {
      fileEnd = 8 + Number(viewOf(body).getBigUint64(0, true));
      wideDataBytes = Number(viewOf(body).getBigUint64(8, true));
    }
    await reader.skip(size);
    // An odd chunk is followed by a pad byte, which some writers leave out.
    if (size % 2 === 1 && !/^(data|fmt |LIST|fact)$/.test(tagAt(await reader.peek(4), 0))) await reader.skip(1);
  }
}

/** The scale in the note that `atbeg generate` writes. */
function notedScale(body: Uint8Array): number | undefined {
  const note = /atbeg [^\0]*formatVersion=1;[^\0]*scaleA=([\d.e+-]+)/.exec(tagAt(body, 0, body.length));
  const scaleA = Number(note?.[1]);
  return scaleA > 0 && scaleA < Infinity ? scaleA : undefined;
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
  const fileEnd = Math.max(header.fileEnd + Math.floor(end / WRAP) * WRAP, reader.source.size ?? 0);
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
