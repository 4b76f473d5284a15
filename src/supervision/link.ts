// The link to ETCS, as messages. The standards for its safety layers are not at hand, so there are no bytes here.
import type { Profile } from "../profile/profile.js";
import { cycles } from "./cycles.js";
import type { UnitFault } from "./faults.js";

interface Message {
  value: number;
  /** The cycle in which it was sent, which is also its sequence number. */
  sent: number;
  /** When the receiver believes that it was sent. */
  stamp: number;
  arrives: number;
}

/** One kind of message, in one direction. */
export interface Channel {
  received: Message;
  underWay: readonly Message[];
}

/** What an undetected corrupt message says, unless the fault states it: the permissive thing. */
const CORRUPT: Partial<Record<UnitFault["target"], number>> = { "cab-signal": 140 };

export function openChannel(value: number, cycle: number): Channel {
  return { received: { value, sent: cycle, stamp: cycle, arrives: cycle }, underWay: [] };
}

/** One cycle of a channel. `value` is what is sent in it, if anything. A message that is overtaken is dropped. */
export function transmit(
  channel: Channel,
  value: number | undefined,
  cycle: number,
  fault: UnitFault | undefined,
  profile: Profile,
): Channel {
  if (value === undefined && channel.underWay.length === 0) return channel;
  const sound = value === undefined ? undefined : { value, sent: cycle, stamp: cycle, arrives: cycle };
  const message = sound && fault ? spoilt(sound, fault, channel, profile) : sound;
  const all = message ? [...channel.underWay, message] : channel.underWay;
  const received = all.findLast(({ arrives }) => arrives <= cycle) ?? channel.received;
  return { received, underWay: all.filter(({ sent, arrives }) => sent > received.sent && arrives > cycle) };
}

function spoilt(message: Message, fault: UnitFault, { received }: Channel, { link }: Profile): Message | undefined {
  const { kind, target, detected, delayS = 1, valueKmh } = fault;
  const after = (laterS: number): number => message.sent + cycles(laterS);
  // STMA-72921: whatever the safety layers detect shows as a delay.
  if (detected) return { ...message, arrives: after(Math.min(kind === "late" ? delayS : Infinity, link.recoveryS)) };
  switch (kind) {
    case "lost":
      return undefined;
    case "late":
      return { ...message, stamp: after(delayS), arrives: after(delayS) };
    case "repeated":
      return { ...message, value: received.value };
    case "corrupt":
      return { ...message, value: target === "brake-command" ? 0 : (valueKmh ?? CORRUPT[target] ?? 0) };
  }
}
