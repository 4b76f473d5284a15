/** Input or settings that cannot be used. The message names the cause and the remedy. */
export class InputError extends Error {
  override name = "InputError";
}
