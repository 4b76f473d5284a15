// Files that were dropped together: the parts of one recording, or a file for each coil, or both.
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { openRecording } from "../recording/open.js";
import type { RecordingOptions } from "../recording/recording.js";
import type { ByteSource } from "../recording/source.js";
import type { RunSources } from "../replay/run.js";

/** What sets the right coil's name apart from the left one's. */
const SIDE_WORDS: [left: string, right: string][] = [
  ["left", "right"],
  ["links", "rechts"],
  ["l", "r"],
  ["ch1", "ch2"],
];

/** Files with two channels or more are parts. Files with one channel are told apart by their names. None is left out. */
export async function sortCoilFiles(sources: readonly ByteSource[], options: RecordingOptions): Promise<RunSources> {
  if (sources.length === 1) return { parts: sources };
  for (const source of sources) {
    if ((await openRecording(source, options)).channels.length > 1) return { parts: sources };
  }
  const withWord = (word: string): ByteSource[] =>
    sources.filter(({ name }) => new RegExp(`(?<![a-z])${word}(?![a-z])`, "i").test(name));
  for (const words of SIDE_WORDS) {
    const [parts, right] = words.map(withWord);
    if (
      parts.length === right.length &&
      new Set([...parts, ...right]).size === sources.length &&
      2 * parts.length === sources.length
    ) {
      return { parts, right };
    }
  }
  const [first, second, ...more] = sources.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  if (more.length === 0) return { parts: [first], right: [second] };
  throw new InputError(
    `${printable(first.name)} and the ${sources.length - 1} other files have one channel each, and their names do not say ` +
      'which coil; put "left" and "right" in them, or open the left coil\'s files and add the others with --right',
  );
}
