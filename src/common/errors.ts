import { printable } from "./text.js";

/** Input or settings that cannot be used. The message names the cause and the remedy. */
export class InputError extends Error {
  override name = "InputError";
}

/** Puts a file's name before an InputError's message. Any other error is returned as it is. */
export function named(error: unknown, name: string): unknown {
  return error instanceof InputError ? new InputError(`${printable(name)}: ${error.message}`) : error;
}
