import { quoted } from "../common/text.js";
import { bextOriginator } from "./bext.js";
import type { Recording } from "./recording.js";
import { type ByteReader, tagAt, viewOf } from "./source.js";

/** No more of a chunk is looked at, whatever size it states. */
const PEEK_BYTES = 4096;

export interface Chunk {
  id: string;
  /** As stated. */
  size: number;
  /** Its start; nothing of the samples. */
  body: Uint8Array;
}

/** Moves past a chunk, or only up to the first sample of the data chunk. Undefined where no chunk starts. */
export async function nextChunk(reader: ByteReader, littleEndian: boolean): Promise<Chunk | undefined> {
  const head = await reader.peek(8);
  const id = tagAt(head, 0);
  if (head.length < 8 || !/^[ -~]{4}$/.test(id)) return undefined;
  const size = viewOf(reader.take(8)).getUint32(4, littleEndian);
  if (id === "data") return { id, size, body: new Uint8Array(0) };
  const wanted = Math.min(size, PEEK_BYTES);
  const body = Uint8Array.from((await reader.peek(wanted)).subarray(0, wanted));
  await reader.skip(size);
  await skipPad(reader, size);
  return { id, size, body };
}

/** An odd chunk is followed by a pad byte, which some writers leave out. */
export async function skipPad(reader: ByteReader, size: number): Promise<void> {
  if (size % 2 === 1 && !/^(data|fmt |LIST|fact|bext)$/.test(tagAt(await reader.peek(4), 0))) await reader.skip(1);
}

/** The scale in the note that `atbeg generate` writes. An editor keeps the note, also when it changes the gain. */
export function notedScale(chunks: readonly Chunk[], littleEndian: boolean): Pick<Recording, "scaleA" | "scaleDoubt"> {
  const notes = chunks.flatMap(({ id, body }) => (id === "LIST" ? [tagAt(body, 0, body.length)] : []));
  const scaleA = Number(/atbeg [^\0]*formatVersion=1;[^\0]*scaleA=([\d.e+-]+)/.exec(notes.join("\0"))?.[1]);
  if (!(scaleA > 0 && scaleA < Infinity)) return {};
  const signer = chunks.map((chunk) => signerOf(chunk, littleEndian)).find(Boolean);
  const scaleDoubt =
    signer &&
    `${signer} has saved this file since atbeg noted its scale of ${scaleA} A; if that changed the gain, the levels ` +
      "are wrong: give the true scale with --scale A";
  return { scaleA, scaleDoubt };
}

/** The other program that a chunk tells of, if any. */
function signerOf({ id, body }: Chunk, littleEndian: boolean): string | undefined {
  if (/^(id3 |iXML|_PMX|axml)$/i.test(id)) return "another program";
  const software = id === "LIST" ? tagAt(body, 0, body.length).indexOf("ISFT") + 8 : 0;
  const name =
    software >= 8 && software <= body.length
      ? tagAt(body, software, viewOf(body).getUint32(software - 4, littleEndian)).split("\0")[0]
      : id === "bext" && bextOriginator(body);
  return name && name !== "atbeg" ? `another program (${quoted(name)})` : undefined;
}
