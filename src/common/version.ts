import { InputError } from "./errors.js";
import { printable } from "./text.js";

/** The package's version. A test keeps it equal to package.json's. */
export const VERSION = "0.1.0";

/** Refuses a stored file that this atbeg cannot read. `what` is the plural, such as "profiles". Quotes do no harm. */
export function checkFormatVersion(stated: unknown, what: string, newest = 1): void {
  const version = typeof stated === "string" ? Number(stated) : stated;
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1) {
    const shown = stated === undefined ? "but it is missing" : `not ${printable(JSON.stringify(stated).slice(0, 40))}`;
    throw new InputError(`formatVersion must be ${newest}, ${shown}`);
  }
  if (version > newest) {
    throw new InputError(`this atbeg reads ${what} of formatVersion ${newest} only; a newer one may read this`);
  }
}
