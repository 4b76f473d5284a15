import { InputError } from "../common/errors.js";
import { skipBytes } from "./skip.js";
import type { ByteReader, ByteSource } from "./source.js";

/** Small, since a piece may inflate to a thousand times its size. */
const PIECE_BYTES = 64 * 1024;

/**
 * What the compressed bytes from a reader's position up to `end` hold. Where the reader's source can be read again,
 * so can this one, by inflating from the start. `onCut` is told when the compressed data stops short.
 */
export function inflated(
  head: ByteReader,
  format: "gzip" | "deflate",
  { end = Infinity, onCut }: { end?: number; onCut?: () => void } = {},
): ByteSource {
  const { name, size } = head.source;
  return {
    name,
    size: size === null ? null : Infinity,
    blocks: (offset) => skipBytes(offset, inflate(head.fork(), format, end, onCut)),
  };
}

/** The stream is fed only while it has nothing to give: Node's would take in any amount, and drop it on an error. */
async function* inflate(
  input: ByteReader,
  format: "gzip" | "deflate",
  end: number,
  onCut?: () => void,
): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream(format);
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const read = (): Promise<ReadableStreamReadResult<Uint8Array> | "cut" | "damaged"> =>
    // A browser fails on damage before the input is closed. Node may fail after, and has a code for an early end.
    reader
      .read()
      .catch((error) =>
        !writing && ((error.cause ?? error).code ?? "Z_BUF_ERROR") === "Z_BUF_ERROR" ? "cut" : "damaged",
      );
  let writing: Promise<"hungry"> | null = Promise.resolve("hungry");
  try {
    for (let reading = read(); ; ) {
      const next: Awaited<typeof reading> | "hungry" = await (writing ? Promise.race([reading, writing]) : reading);
      if (next === "damaged") {
        throw new InputError(
          `its compressed data is damaged before byte ${input.position}; copy it again, or unpack it with another program`,
        );
      }
      if (next === "cut") return onCut?.();
      if (next === "hungry") {
        await input.peek(1);
        const piece = Uint8Array.from(input.take(Math.min(PIECE_BYTES, end - input.position)));
        // A failure shows on the reading side.
        const sent = (piece.length > 0 ? writer.write(piece) : writer.close()).catch(() => undefined);
        writing = piece.length > 0 ? sent.then(() => "hungry") : null;
      } else if (next.done) return;
      else {
        yield next.value;
        reading = read();
      }
    }
  } finally {
    await reader.cancel().catch(() => undefined);
    await input.release();
  }
}
