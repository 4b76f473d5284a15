import { InputError } from "../common/errors.js";
import { printable, quoted } from "../common/text.js";
import type { Side } from "../common/track.js";
import type { Recording } from "../recording/recording.js";

/** A channel by its number, counting signal channels from 1, or by the name of its column. */
export type ChannelChoice = number | string;

/** Where a coil's signal is. The channel counts from 0. */
export interface Tap {
  recording: Recording;
  channel: number;
}

const NAMES: Record<Side, RegExp> = {
  left: /(?<![a-z])(left|links|linker)|^l$|[-_ ]l$/i,
  right: /(?<![a-z])(right|rechts|rechter)|^r$|[-_ ]r$/i,
};

/** The choice that was made; else the columns that are named left and right; else the first that there are. */
export function chooseTaps(
  left: Recording,
  right: Recording,
  choice: readonly [ChannelChoice, ChannelChoice] | undefined,
): Record<Side, Tap> {
  const together = left === right;
  if (together && left.channels.length < 2) {
    throw new InputError(
      `${printable(left.name)}: it has one channel, and a code needs both coils; name the other's file with --right FILE`,
    );
  }
  let channels = choice
    ? [find(left, choice[0]), find(right, choice[1])]
    : [named(left, "left"), named(right, "right")];
  if (channels.includes(-1) || (!choice && together && channels[0] === channels[1])) {
    // With two channels, one name settles both.
    const swapped = together && left.channels.length === 2 && (channels[0] === 1 || channels[1] === 0);
    channels = swapped ? [1, 0] : [0, together ? 1 : 0];
    for (const recording of [left, right].filter((it) => it.channels.length > (together ? 2 : 1))) {
      const used = together ? "1 and 2 are" : "1 is";
      recording.warnings.add(`of its channels (${listOf(recording)}), ${used} used; choose with --channels L,R`);
    }
  }
  if (together && channels[0] === channels[1]) {
    throw new InputError("--channels names one channel for both coils; each rail must confirm a code by itself");
  }
  return { left: { recording: left, channel: channels[0] }, right: { recording: right, channel: channels[1] } };
}

function named({ channels }: Recording, side: Side): number {
  const matches = channels.filter(({ name }) => NAMES[side].test(name));
  return matches.length === 1 ? channels.indexOf(matches[0]) : -1;
}

function find(recording: Recording, choice: ChannelChoice): number {
  const plain = (text: string): string => text.toLowerCase().replace(/\s/g, "");
  const wanted = plain(String(choice));
  const found = recording.channels.flatMap(({ name, writtenUnit: unit }, at) => {
    const spellings = /^\d+$/.test(wanted)
      ? [String(at + 1)]
      : [name, `${name}(${unit})`, `${name}[${unit}]`, `${name}_${unit}`];
    return spellings.map(plain).includes(wanted) ? [at] : [];
  });
  if (found.length === 1) return found[0];
  const count = found.length === 0 ? "no" : "more than one";
  throw new InputError(
    `${printable(recording.name)}: it has ${count} channel ${quoted(String(choice))}; --channels can take ${listOf(recording)}`,
  );
}

function listOf({ channels }: Recording): string {
  if (channels.every(({ name }) => name === "")) return channels.length > 1 ? `1 to ${channels.length}` : "1";
  return channels.map(({ name }, at) => `${at + 1} ${quoted(name)}`).join(", ");
}
