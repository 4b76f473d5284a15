import { InputError } from "../common/errors.js";
import { quantile } from "../common/statistics.js";
import { isIndexName, isTimeName } from "./channel-names.js";
import { isRamp } from "./spacing.js";
import type { Column } from "./table/header.js";
import type { Table } from "./table/table.js";

/** A speed or a distance may run on like a row number, and is a channel all the same. */
const SLOW_UNIT = /^(k?m(\/[hus])?|°C|bar)$/i;

/** Which columns (from 0) hold what. */
export interface Roles {
  /** The column that tells where each row belongs, if one does: the times, or else a row number. */
  axis?: { column: number; isTime: boolean };
  signals: number[];
}

/** Time and index columns are known by their heading, or by running on as no coil signal does. */
export function rolesOf({ columns, preview, notes }: Table): Roles {
  const times: number[] = [];
  const ramps: number[] = [];
  const signals: number[] = [];
  columns.forEach((column, at) => {
    const electric = column.unit === "V" || column.unit === "A";
    // A channel may have no values at first.
    const isChannel = electric || /^(left|right|links|rechts|ch\d|channel|kanaal)/i.test(column.name);
    if (column.kind === "text" || (column.kind === "empty" && !isChannel)) return;
    const ramp = !electric && isRamp(preview[at]);
    if (isTime(column, ramp)) times.push(at);
    else if (ramp && !SLOW_UNIT.test(column.unit)) ramps.push(at);
    else if (electric || !isIndexName(column.name) || column.name === "I") signals.push(at);
  });
  refuseDecibels(
    signals.map((at) => [columns[at], preview[at]]),
    notes,
  );
  // Of a time of day in whole seconds and the seconds elapsed beside it, the finer one serves.
  // Beside either, a column of just "ms" counts within each second.
  const detail = (at: number): number => (/^.s$/.test(columns[at].name) ? 0 : new Set(preview[at]).size);
  const [time] = times.sort((a, b) => detail(b) - detail(a));
  if (time !== undefined) return { axis: { column: time, isTime: true }, signals };
  const unnamed = ramps.find((at) => columns[at].name === "" && !preview[at].every(isWholeOrMissing));
  if (unnamed !== undefined) return { axis: { column: unnamed, isTime: true }, signals };
  const index = ramps.find((at) => preview[at][1] - preview[at][0] === 1);
  if (index !== undefined) return { axis: { column: index, isTime: false }, signals };
  const first = ramps.find((at) => at < signals[0]);
  return { axis: first === undefined ? undefined : { column: first, isTime: true }, signals };
}

function isTime({ name, unit, kind }: Column, ramp: boolean): boolean {
  if (kind === "clock" || unit === "s") return true;
  // One letter may as well name a signal.
  return isTimeName(name) && !/^seq/i.test(unit) && (ramp || /^t$|../.test(name));
}

function isWholeOrMissing(value: number): boolean {
  return Number.isInteger(value) || Number.isNaN(value);
}

/** Levels in decibels are never above 0, and crowd below their top with a long tail towards each zero crossing. */
function refuseDecibels(signals: [Column, number[]][], notes: string[][]): void {
  const looksLogarithmic = ([{ unit }, values]: [Column, number[]]): boolean => {
    if (unit !== "" || values.length < 200) return /^db/i.test(unit);
    if (values.some((value) => value > 0)) return false;
    const present = values.filter((value) => !Number.isNaN(value));
    const at = (share: number): number => quantile(present, share);
    const tail = at(0.1) - at(0.01);
    return at(0.99) > -120 && (at(0.01) === -Infinity || (tail > 10 && tail < 80 && at(0.99) - at(0.9) < tail / 3));
  };
  const stated = notes.some((cells) => /values on dB scale/i.test(cells.join(" ")));
  if (stated || (signals.length > 0 && signals.every(looksLogarithmic))) {
    throw new InputError(
      "its samples are in dB, which has lost their sign, so the carrier's phase is gone; " +
        "export it as WAV, or with the measurement scale set to Linear",
    );
  }
}
