// Exit 0 means that all was done and written, and exit 1 is a verdict. All else that can happen ends here.
import { fstatSync, writeFileSync } from "node:fs";
import { debuglog } from "node:util";
import { CommanderError } from "commander";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { fileError, isClosedPipe } from "../node/files.js";

const NOT_DONE = 2;
/** What a shell reports for any program that a closed pipe has stopped: 128 + SIGPIPE. */
const PIPE_CLOSED = 141;

let failure: number | undefined;

/** Makes every failure end in one line and its status: also one of a write, and one that nothing caught. */
export function watchForFailures(): void {
  for (const stream of [process.stdout, process.stderr]) {
    if (fstatSync(stream.fd).isFile()) writeWhole(stream);
    // A reader that has left, such as `head`, does not change the verdict.
    stream.on("error", (error) => isClosedPipe(error) || fail(fileError(error, "write", "the output")));
  }
  process.on("uncaughtException", (error) => {
    fail(error);
    process.exit();
  });
  process.on("exit", () => {
    if (failure !== undefined) process.exitCode = failure;
  });
}

/** Reports the first error that keeps the command from its end. No verdict that is set later can hide it. */
export function fail(error: unknown): void {
  if (failure !== undefined || (error instanceof CommanderError && error.exitCode === 0)) return;
  failure = isClosedPipe(error) ? PIPE_CLOSED : NOT_DONE;
  if (failure === NOT_DONE && !(error instanceof CommanderError)) process.stderr.write(`atbeg: ${explain(error)}\n`);
  debuglog("atbeg")("%s", (error as Error)?.stack);
}

function explain(error: unknown): string {
  if (error instanceof InputError) return error.message;
  const message = printable(String((error as Error)?.message ?? error).slice(0, 200));
  return /out of memory|allocation failed|ENOMEM|EAGAIN/i.test(message)
    ? `the system refused more memory or threads (${message}); lower --jobs, or raise the limits that ulimit -a shows`
    : `internal error: ${message}; run it again with NODE_DEBUG=atbeg to see where, and report it`;
}

/** Node writes to a file once, and does not notice if a full disk or a size limit takes only a part. */
function writeWhole(stream: NodeJS.WriteStream & { fd: number }): void {
  stream._write = (chunk: Uint8Array, _, done): void => {
    try {
      writeFileSync(stream.fd, chunk);
    } catch (error) {
      done(error as Error);
      return;
    }
    done();
  };
}
