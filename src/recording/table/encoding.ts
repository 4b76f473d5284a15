import { refuseKnown, unknownBinary } from "../refusals.js";
import { type ByteReader, tagAt } from "../source.js";

/** Whether text is UTF-16, and which way round. Anything that is not text is refused, by name where known. */
export function wideEncoding(head: Uint8Array, name: string): "utf-16le" | "utf-16be" | null {
  refuseKnown(head, name);
  const start = tagAt(head, 0, 16);
  const wide = /^\xff\xfe|^([\t-~]\0){8}/.test(start)
    ? "utf-16le"
    : /^\xfe\xff|^(\0[\t-~]){8}/.test(start)
      ? "utf-16be"
      : null;
  const text = wide ? new TextDecoder(wide).decode(head.subarray(0, 4096)) : tagAt(head, 0, 4096);
  const controls = [...text].filter((char) => char < " " && !/\s/.test(char)).length;
  if (controls > 2 + text.length / 50) throw unknownBinary(head);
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
