import { InputError } from "../common/errors.js";
import { type Encoding, type FrameLayout, SAMPLE_BYTES } from "../common/samples.js";
import { checkChannelCount } from "./limits.js";
import { byFfmpeg, bySox, fileWord } from "./refusals.js";
import { viewOf } from "./source.js";

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;

/** The codecs that sox reads, and others. */
const SOX_CODECS: Record<number, string> = {
  2: "Microsoft ADPCM",
  6: "A-law",
  7: "µ-law",
  17: "IMA ADPCM",
  49: "GSM 6.10",
};
const CODECS: Record<number, string> = { 80: "MPEG audio", 85: "MP3", 255: "AAC", 8192: "AC-3", 61868: "FLAC" };

/** Reads the body of a "fmt " chunk. */
export function parseFormat(
  body: Uint8Array,
  littleEndian: boolean,
  name: string,
): { layout: FrameLayout; sampleRateHz: number } {
  if (body.length < 16) throw new InputError("its WAV format chunk is cut short; copy or export the file again");
  const view = viewOf(body);
  const word = (at: number): number => view.getUint16(at, littleEndian);
  const [channelCount, blockAlign, bits] = [word(2), word(12), word(14)];
  // The tag opens the sub-format's GUID. Writers of RIFX disagree on whether that field has 16 or 32 bits.
  const tag = word(0) === EXTENSIBLE && body.length >= 28 ? word(24) || word(26) : word(0);
  if (tag !== PCM && tag !== FLOAT) {
    const codec = SOX_CODECS[tag] ?? CODECS[tag] ?? `codec 0x${tag.toString(16)}`;
    const remedy = SOX_CODECS[tag] && word(0) !== EXTENSIBLE ? bySox : byFfmpeg;
    throw new InputError(`it holds ${codec}, not plain samples; ${remedy(fileWord(name))}`);
  }
  checkChannelCount(channelCount);
  const bytes = Math.ceil(bits / 8);
  if (blockAlign !== bytes * channelCount) {
    throw new InputError(
      `its header states ${channelCount} channels of ${bits} bits in frames of ${blockAlign} bytes, which do not ` +
        "agree; export it again",
    );
  }
  const encoding =
    tag === PCM && bytes === 1 ? "u8" : `${tag === PCM ? "s" : "f"}${bytes * 8}${littleEndian ? "le" : "be"}`;
  if (!(encoding in SAMPLE_BYTES)) {
    throw new InputError(
      `it holds ${bits}-bit ${tag === PCM ? "integers" : "floats"}; save it with integers of 8 to 32 bits, ` +
        "or floats of 32 or 64",
    );
  }
  return { layout: { encoding: encoding as Encoding, channelCount }, sampleRateHz: view.getUint32(4, littleEndian) };
}
