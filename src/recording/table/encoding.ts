import { InputError } from "../../common/errors.js";
import { type ByteReader, tagAt } from "../source.js";
import { soxLine } from "../wav-format.js";

const AUDIO: [RegExp, string][] = [
  [/^fLaC/, "FLAC"],
  [/^OggS/, "Ogg"],
  [/^ID3[^ -~]|^\xff[\xfb\xf3\xf2]/, "MP3"],
  [/^FORM....AIF/s, "AIFF"],
  [/^caff\0/, "CAF"],
  [/^riff.\x91/, "Wave64"],
];
const OTHERS: [RegExp, string][] = [
  [/^PK[^ -~]/, "a zip archive or a workbook; unpack it, or save the sheet as CSV"],
  [/^\xd0\xcf/, "an Excel workbook; save the sheet as CSV"],
  [/^[^ -~]\x8b/, "compressed with gzip; unpack it, or pipe it in through zcat"],
  [/^TDSm/, "a TDMS file; export it as text or WAV"],
  [/^MATLAB \d/, "a MATLAB file; export it as text or WAV"],
  [/^\xff\xfe\0\0|^\0\0\xfe\xff/, "UTF-32 text; save it as UTF-8"],
];

/** Whether text is UTF-16, and which way round. Anything that is not text is refused, by name where known. */
export function wideEncoding(head: Uint8Array, name: string): "utf-16le" | "utf-16be" | null {
  const start = tagAt(head, 0, 1024);
  const audio = AUDIO.find(([magic]) => magic.test(start));
  if (audio) throw new InputError(`it is ${audio[1]} audio, not WAV; ${soxLine(name)}`);
  const other = OTHERS.find(([magic]) => magic.test(start));
  if (other) throw new InputError(`it is ${other[1]}`);
  const wide = /^\xff\xfe|^([\t-~]\0){8}/.test(start)
    ? "utf-16le"
    : /^\xfe\xff|^(\0[\t-~]){8}/.test(start)
      ? "utf-16be"
      : null;
  const text = wide ? new TextDecoder(wide).decode(head.subarray(0, 4096)) : tagAt(head, 0, 4096);
  const controls = [...text].filter((char) => char < " " && !/\s/.test(char)).length;
  if (controls > 2 + text.length / 50) {
    throw new InputError("it is neither a WAV nor text; for headerless samples, use --raw s16le --rate HZ");
  }
  return wide;
}

/** The rest of the input, with one byte for each ASCII character: UTF-16 becomes UTF-8, all else stays. */
export async function* narrowBlocks(reader: ByteReader, wide: string | null): AsyncGenerator<Uint8Array> {
  const narrow = narrower(wide);
  try {
    for (let block = await reader.peek(1); block.length > 0; block = await reader.peek(1)) {
      yield narrow(reader.take(block.length));
    }
  } finally {
    await reader.release();
  }
}

export function narrower(wide: string | null): (block: Uint8Array) => Uint8Array {
  if (!wide) return (block) => block;
  const decoder = new TextDecoder(wide);
  return (block) => new TextEncoder().encode(decoder.decode(block, { stream: true }));
}

const UTF8 = new TextDecoder("utf-8");
const WINDOWS = new TextDecoder("windows-1252");

/** Text without a byte-order mark. What is not valid UTF-8 is taken as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const text = UTF8.decode(bytes);
  return text.includes("\ufffd") ? WINDOWS.decode(bytes) : text;
}
