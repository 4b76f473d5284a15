import { InputError } from "../common/errors.js";
import { printable, quoted } from "../common/text.js";
import { SIDES, type Side } from "../common/track.js";
import { sideOf } from "../recording/channel-names.js";
import type { Recording } from "../recording/recording.js";

/** A channel by its number, counting signal channels from 1, or by the name of its column. */
export type ChannelChoice = number | string;

/** Where a coil's signal is. The channel counts from 0. */
export interface Tap {
  recording: Recording;
  channel: number;
}

/** The choice that was made; else the columns that are named left and right; else the first that can be coils. */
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
  const channels = choice
    ? [findChannel(left, choice[0]), findChannel(right, choice[1])]
    : together
      ? likeliest(left, SIDES)
      : [...likeliest(left, ["left"]), ...likeliest(right, ["right"])];
  if (together && channels[0] === channels[1]) {
    throw new InputError("--channels names one channel for both coils; each rail must confirm a code by itself");
  }
  const [one, other] = channels.map((at) => left.channels[at]?.copyOf ?? at);
  if (together && one === other && choice) {
    left.warnings.add(
      "one of the chosen channels is a copy of the other: this is one coil twice, and a code proves nothing",
    );
  }
  return { left: { recording: left, channel: channels[0] }, right: { recording: right, channel: channels[1] } };
}

/** A channel for each of `sides`. A choice among equals gets a warning. */
function likeliest(recording: Recording, sides: readonly Side[]): number[] {
  const byName = sides.map((side) => named(recording, side));
  if (new Set(byName.filter((at) => at >= 0)).size === sides.length) return byName;
  const { channels } = recording;
  const all = [...channels.keys()];
  // A column of speeds or distances is no coil.
  const inUnits = (units: string[]): number[] => all.filter((at) => units.includes(channels[at].unit));
  const originals = (list: number[]): number[] => list.filter((at) => channels[at].copyOf === undefined);
  const candidates = [inUnits(["V", "A"]), inUnits(["V", "A", ""]), all].find(
    (it) => originals(it).length >= sides.length,
  );
  if (!candidates) {
    throw new InputError(
      `${printable(recording.name)}: its channels (${listOf(recording)}) are all copies of one, and a code needs both ` +
        "coils; name the other's file with --right FILE",
    );
  }
  // One name settles the channel of its own coil.
  const spare = originals(candidates).filter((at) => !byName.includes(at));
  const first = byName.map((at) => (candidates.includes(at) ? at : (spare.shift() ?? at)));
  if (candidates.length > sides.length) {
    const used = `${first.map((at) => at + 1).join(" and ")} ${first.length > 1 ? "are" : "is"} used`;
    recording.warnings.add(`of its channels (${listOf(recording)}), ${used}; choose with --channels L,R`);
  }
  return first;
}

function named({ channels }: Recording, side: Side): number {
  const all = channels.filter(({ name, aliases = [] }) => [name, ...aliases].map(sideOf).find(Boolean) === side);
  const matches = all.length > 1 ? all.filter(({ copyOf }) => copyOf === undefined) : all;
  return matches.length === 1 ? channels.indexOf(matches[0]) : -1;
}

/** The channel (from 0) that `flag` names. */
export function findChannel(recording: Recording, choice: ChannelChoice, flag = "--channels"): number {
  const plain = (text: string): string => text.toLowerCase().replace(/\s/g, "");
  const wanted = plain(String(choice));
  const found = recording.channels.flatMap(({ name, aliases = [], writtenUnit: unit }, at) => {
    const spellings = /^\d+$/.test(wanted)
      ? [String(at + 1)]
      : [name, ...aliases, `${name}(${unit})`, `${name}[${unit}]`, `${name}_${unit}`];
    return spellings.map(plain).includes(wanted) ? [at] : [];
  });
  if (found.length === 1) return found[0];
  const count = found.length === 0 ? "no" : "more than one";
  throw new InputError(
    `${printable(recording.name)}: it has ${count} channel ${quoted(String(choice))}; ${flag} can take ${listOf(recording)}`,
  );
}

function listOf({ channels }: Recording): string {
  if (channels.every(({ name }) => name === "")) return channels.length > 1 ? `1 to ${channels.length}` : "1";
  return channels.map(({ name }, at) => `${at + 1} ${quoted(name)}`).join(", ");
}
