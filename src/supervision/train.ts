import type { Profile } from "../profile/profile.js";
import { digitalReading, nextBrakes, pressureReading, RELEASED } from "./brakes.js";
import { seconds } from "./clock.js";
import type { TrainInputs } from "./inputs.js";

type Column = ArrayLike<number>;

/** What the train did, a column for each signal. Switches are 0 or 1. NaN is a cell without a value. */
export interface TrainLog {
  /** Never runs backwards. */
  timeS: Column;
  /** A negative speed is reversing. */
  speedKmh: Column;
  brake: Column;
  /** The antivalent partner of `brake`. */
  brakeInverse?: Column;
  /** A second pair of brake inputs. */
  brake2?: Column;
  brake2Inverse?: Column;
  /** Two measurements of the brake pipe. */
  pressure1Bar?: Column;
  pressure2Bar?: Column;
  /** 1 forward, 0 neutral, -1 reversing. */
  direction?: Column;
  /** A cab is manned. Default 1. */
  cab?: Column;
  /** The unit is switched on. Default 1. */
  power?: Column;
  attention?: Column;
  unlock?: Column;
  /** The button that puts the unit out of service. */
  bd?: Column;
}

/** The brake input pairs, in the order in which they are read. */
const PAIRS = ["brake", "brake2", "pressure"] as const;

export interface TrainCycle extends TrainInputs {
  ignoredPairs: string[];
}

/** Absorbs the rounding in a row's time, so that a row at 0.07 s belongs to cycle 7. */
const SLACK_S = 1e-6;

/** Plays a log on the unit's clock. Call the result once for each cycle, in order. A value holds until the next. */
export function playLog(log: TrainLog, offsetS: number, profile: Profile): (cycle: number) => TrainCycle {
  const limits = profile.trainInputs;
  const names = (Object.keys(log) as (keyof TrainLog)[]).filter((name) => log[name] !== undefined);
  const latestRow: Partial<Record<keyof TrainLog, number>> = {};
  let row = 0;
  let brakes = RELEASED;

  return (cycle) => {
    const nowS = seconds(cycle) - offsetS + SLACK_S;
    for (; row < log.timeS.length && log.timeS[row] <= nowS; row++) {
      for (const name of names) if (Number.isFinite(log[name]?.[row])) latestRow[name] = row;
    }
    const latest = (name: keyof TrainLog): number => log[name]?.[latestRow[name] ?? -1] ?? NaN;
    const stale = (name: keyof TrainLog): boolean => nowS - log.timeS[latestRow[name] ?? 0] >= limits.staleS;
    const fresh = (name: keyof TrainLog): number => (stale(name) ? NaN : latest(name));

    const powered = latest("power") !== 0;
    const readings = [
      digitalReading(fresh("brake"), log.brakeInverse && fresh("brakeInverse")),
      digitalReading(fresh("brake2"), log.brake2Inverse && fresh("brake2Inverse")),
      pressureReading(fresh("pressure1Bar"), fresh("pressure2Bar"), limits),
    ];
    brakes = powered ? nextBrakes(brakes, readings, cycle, limits) : RELEASED;
    const speedKmh = fresh("speedKmh");
    return {
      speedKmh: Number.isNaN(speedKmh) ? null : Math.abs(speedKmh),
      braking: brakes.braking,
      reversing: latest("direction") < 0 || speedKmh < -profile.train.standstillKmh,
      powered,
      cabManned: latest("cab") !== 0,
      attentionButton: latest("attention") === 1,
      unlockButton: latest("unlock") === 1,
      bdButton: latest("bd") === 1,
      ignoredPairs: PAIRS.filter((_, index) => brakes.pairs.at(index)?.ignored),
    };
  };
}
