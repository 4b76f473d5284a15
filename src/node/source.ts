import { close, open, read } from "node:fs";
import { stat } from "node:fs/promises";
import { promisify } from "node:util";
import { InputError } from "../common/errors.js";
import { BLOCK_BYTES, type ByteSource } from "../recording/source.js";
import { fileError, systemPath } from "./files.js";

const STDIN = 0;
const RETRY_MS = 2;

/** A file or a named pipe as a source; "-" is standard input. */
export async function fileSource(path: string): Promise<ByteSource> {
  if (path === "-" && (await import("node:tty")).isatty(STDIN)) {
    throw new InputError("- reads a recording from a pipe; pipe one in, or name a file");
  }
  if (path === "-") return { name: "stdin", size: null, blocks: () => pipeBlocks(STDIN, "stdin") };
  const fail = (error: unknown): never => {
    throw fileError(error, "read", path);
  };
  const facts = await stat(systemPath(path)).catch(fail);
  if (facts.isDirectory()) fail({ code: "EISDIR", syscall: "read" });
  const openFile = (): Promise<number> => promisify(open)(systemPath(path), "r").catch(fail);
  // Opened once here, so that a file that may not be read is reported as such.
  if (facts.isFile()) await promisify(close)(await openFile());
  return {
    name: path,
    size: facts.isFile() ? facts.size : null,
    async *blocks(offset: number): AsyncGenerator<Uint8Array> {
      const file = await openFile();
      try {
        yield* facts.isFile() ? fileBlocks(file, offset, path) : pipeBlocks(file, path);
      } finally {
        await promisify(close)(file);
      }
    },
  };
}

/** Two buffers take turns: one is filled on another thread while the other is in use. */
async function* fileBlocks(file: number, offset: number, path: string): AsyncGenerator<Uint8Array> {
  const buffers = [new Uint8Array(BLOCK_BYTES), new Uint8Array(BLOCK_BYTES)];
  let next = fill(file, buffers[0], offset);
  try {
    for (let turn = 1, at = offset; ; turn ^= 1) {
      const block = await next;
      if (block instanceof Error) throw fileError(block, "read", path);
      if (block.length === 0) return;
      at += block.length;
      next = fill(file, buffers[turn], at);
      yield block;
    }
  } finally {
    await next;
  }
}

/** Nothing is read ahead: a read that waits for an idle writer would keep the process from ending. */
async function* pipeBlocks(file: number, name: string): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(BLOCK_BYTES);
  for (;;) {
    const block = await fill(file, buffer, null);
    if (block instanceof Error) {
      // Windows reports the end of a pipe as an error.
      if (block.code === "EOF") return;
      if (block.code !== "EAGAIN") throw fileError(block, "read", name);
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    } else if (block.length > 0) yield block;
    else return;
  }
}

/** An error is returned, not thrown, since a read ahead may fail while nothing awaits it. */
function fill(file: number, buffer: Uint8Array, at: number | null): Promise<Uint8Array | NodeJS.ErrnoException> {
  return new Promise((resolve) => {
    read(file, buffer, 0, buffer.length, at, (error, count) => resolve(error ?? buffer.subarray(0, count)));
  });
}
