import type { Channel, DecoderEvent, WarningKind } from "./types.js";

/** By the names that the kernels use. {coil} is left or right. */
const WARNINGS = {
  "test-tone-rate": ["not-monitored", "the 2133.3 Hz test tone was not monitored: the sample rate is too low for it"],
  "test-tone-absent": ["not-monitored", "the 2133.3 Hz test tone was not monitored: neither coil shows it"],
  "beacon-rate": ["not-monitored", "not all ATBVv tones were monitored: the sample rate is too low for them"],
  "dead-channel": ["dead-channel", "the {coil} channel is dead: it has none of the other's 75 Hz current"],
  "in-phase": [
    "in-phase",
    "both channels carry a code in phase: if they come from two coils, of which one is wired the other way, use " +
      "--invert left or --invert right; if they come from one coil, that would show a false code",
  ],
} satisfies Record<string, [WarningKind, string]>;
export type WarningName = keyof typeof WARNINGS;

export function warning(name: WarningName, channel: Channel): DecoderEvent {
  const [kind, text] = WARNINGS[name];
  return { type: "warning", kind, text: text.replace("{coil}", channel) };
}
