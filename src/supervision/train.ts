import type { Profile } from "../profile/profile.js";
import type { Signal, TrainLog } from "../replay/train-log.js";
import { digitalReading, pressureReading, type Reading } from "./brakes.js";
import { seconds } from "./cycles.js";
import type { Controls } from "./inputs.js";

/** What the log says of one cycle. */
export interface Logged {
  /** The speed that ETCS sends in this cycle, if it sends one. Negative is reversing. */
  speedKmh: number | undefined;
  reverseSelected: boolean;
  /** One for each of `PAIRS`. */
  readings: Reading[];
  controls: Controls;
  attentionKnown: boolean;
  /** What the real unit showed, as `TrainLog.cabSignal` has it; NaN if unknown. */
  cabSignal: number;
}

/** The pairs of brake inputs. */
export const PAIRS = ["brake", "brake2", "pressure"] as const;

/** Absorbs the rounding in a row's time, so that a row at 0.07 s belongs to cycle 7. */
const SLACK_S = 1e-6;

/** Plays a log on the unit's clock. Call the result once for each cycle, in order. A value holds until the next. */
export function playLog(log: TrainLog, offsetS: number, profile: Profile): (cycle: number) => Logged {
  const names = (Object.keys(log) as Signal[]).filter((name) => log[name] !== undefined);
  const speedHolds = notesSpeedChangesOnly(log, profile);
  const values: Partial<Record<Signal, number>> = {};
  const latest = (name: Signal): number => values[name] ?? NaN;
  const read = (speedKmh: number | undefined): Logged => ({
    speedKmh,
    reverseSelected: latest("direction") < 0,
    readings: [
      digitalReading(latest("brake"), log.brakeInverse && latest("brakeInverse")),
      digitalReading(latest("brake2"), log.brake2Inverse && latest("brake2Inverse")),
      pressureReading(latest("pressure1Bar"), latest(log.pressure2Bar ? "pressure2Bar" : "pressure1Bar"), profile),
    ],
    controls: {
      powered: latest("power") !== 0,
      cabManned: latest("cab") !== 0,
      attentionButton: latest("attention") === 1,
      unlockButton: latest("unlock") === 1,
      bdButton: latest("bd") === 1,
    },
    attentionKnown: log.attention !== undefined,
    cabSignal: latest("cabSignal"),
  });
  let row = 0;
  let held: Logged | undefined;

  return (cycle) => {
    const nowS = seconds(cycle) - offsetS + SLACK_S;
    if (held && !(log.timeS[row] <= nowS)) return held;
    let hasSpeed = speedHolds;
    for (; log.timeS[row] <= nowS; row++) {
      for (const name of names) if (Number.isFinite(log[name]?.[row])) values[name] = log[name]?.[row];
      hasSpeed ||= Number.isFinite(log.speedKmh?.[row]);
    }
    const logged = read(hasSpeed ? values.speedKmh : undefined);
    held = speedHolds ? logged : { ...logged, speedKmh: undefined };
    return logged;
  };
}

/** A log that has long gaps in its speed, and never repeats one, leaves the speed out while it stays the same. */
export function notesSpeedChangesOnly({ timeS, speedKmh = [] }: TrainLog, { trainInputs }: Profile): boolean {
  let before = -1;
  let hasGap = false;
  for (let row = 0; row < timeS.length; row++) {
    hasGap ||= timeS[row] - timeS[before] > trainInputs.staleS;
    if (!Number.isFinite(speedKmh[row])) continue;
    // A last row that closes the log may repeat it.
    if (speedKmh[row] === speedKmh[before] && row + 1 < timeS.length) return false;
    before = row;
  }
  return hasGap;
}
