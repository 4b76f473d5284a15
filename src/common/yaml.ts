import { parseDocument } from "yaml";
import { InputError } from "./errors.js";
import { printable } from "./text.js";

/** YAML or JSON as plain data. Aliases are refused: a few lines of them can fill the memory. */
export function parseYaml(text: string): unknown {
  try {
    const document = parseDocument(text, { logLevel: "error" });
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS({ maxAliasCount: 0 });
  } catch (error) {
    throw new InputError(`not valid YAML: ${printable((error as Error).message.split("\n")[0].replace(/:$/, ""))}`);
  }
}
