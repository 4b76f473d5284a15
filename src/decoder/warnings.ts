import type { Channel, DecoderEvent, WarningKind } from "./types.js";

/** By the names that the kernels use. {coil} is left or right. */
const WARNINGS = {
  "test-tone-rate": ["not-monitored", "the 2133.3 Hz test tone was not monitored: the sample rate is too low for it"],
  "test-tone-absent": ["not-monitored", "the 2133.3 Hz test tone was not monitored: neither coil shows it"],
  "beacon-rate": ["not-monitored", "not all ATBVv tones were monitored: the sample rate is too low for them"],
  clipping: ["clipping", "the {coil} channel reaches full scale: it is probably clipping"],
  "dead-channel": ["dead-channel", "the {coil} channel is dead: it has none of the other's 75 Hz current"],
  "identical-channels": [
    "identical-channels",
    "the channels are identical: this is one coil twice, so the rails cannot check each other",
  ],
  "in-phase": [
    "in-phase",
    "both rails carry a code in phase: if one coil is wired the other way, use --invert left or --invert right",
  ],
} satisfies Record<string, [WarningKind, string]>;
export type WarningName = keyof typeof WARNINGS;

export function warning(name: WarningName, channel: Channel): DecoderEvent {
  const [kind, text] = WARNINGS[name];
  return { type: "warning", kind, text: text.replace("{coil}", channel) };
}
