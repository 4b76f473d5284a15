import { LEGAL } from "../causes/limits.js";
import { quantile } from "../common/statistics.js";
import { round } from "../common/text.js";
import type { Code, Span } from "../common/track.js";
import type { Assessment, Measurement } from "../decoder/types.js";
import type { Profile } from "../profile/profile.js";
import type { Placed } from "../replay/place.js";

/** "borderline" is past a legal limit by less than the error of measuring. "unknown" is a level with no calibration. */
export type Legality = "within" | "borderline" | "outside" | "unknown";
type Range = [min: number | null, max: number | null];

/** One quantity over a stretch with a code, against the decoder's limits and the legal ones. */
export interface Margin {
  quantity: string;
  unit: string;
  measured: [min: number, max: number];
  accepted: Range;
  /** How far the measured range stays within the accepted one. Null where the decoder has no limit. */
  margin: number | null;
  legalLimits: Range;
  legal: Legality;
}

interface Stretch extends Placed<Span> {
  code: Code;
  /** The gaps in its pulses that the hold bridged. */
  breaks: Span[];
}

export interface CodeMargins extends Stretch {
  /** The condition that came nearest to failing, and its distance as a share of its limit. */
  tightest: { name: string; share: number };
  margins: Margin[];
  /** The worst of the margins' verdicts. */
  legal: Legality;
}

interface Quantity {
  name: string;
  unit: string;
  of(measured: Measurement): number;
  accepted: Range;
  legal: Range;
  /** The error of measuring, near the legal limits: the project's figure. */
  error: number;
}

/** Measurements that straddle a border are off, so this share is left out at either end. */
const OUTLIERS = 0.1;
const VERDICTS: Legality[] = ["outside", "borderline", "unknown", "within"];

/** The legal limits are those of RIS. It has none for the phase. */
function quantitiesOf(code: Code, stepA: number, { rail, vote, filter }: Profile): Quantity[] {
  const errorA = 0.2 + 0.02 * stepA;
  // The length of a pulse is known to about 10 ms.
  const dutyError = (0.01 * code) / 60;
  const around = (centre: number, distance: number): Range => [
    round(centre - distance, 2),
    round(centre + distance, 2),
  ];
  const quantity = (
    name: string,
    unit: string,
    of: Quantity["of"],
    accepted: Range,
    legal: Range,
    error: number,
  ): Quantity => ({ name, unit, of, accepted, legal, error });
  const legalHighA: Range = [LEGAL.minHighA, LEGAL.maxHighA];
  const rateTolerance = rail.rateTolerancePerMin + rail.rateAllowance * code;
  return [
    quantity(
      "rate",
      "/min",
      (it) => it.ratePerMin,
      around(code, rateTolerance),
      around(code, LEGAL.rateTolerancePerMin),
      1,
    ),
    quantity(
      "duty cycle",
      "",
      (it) => it.dutyCycle,
      [rail.minDutyCycle, rail.maxDutyCycle],
      [LEGAL.minDutyCycle, LEGAL.maxDutyCycle],
      dutyError,
    ),
    quantity(
      "carrier",
      "Hz",
      (it) => it.carrierHz,
      around(filter.carrierHz, rail.carrierToleranceHz),
      around(LEGAL.carrierHz, LEGAL.carrierToleranceHz),
      0.2,
    ),
    quantity("left high level", "A", (it) => it.left.highA, [rail.minHighA, null], legalHighA, errorA),
    quantity("right high level", "A", (it) => it.right.highA, [rail.minHighA, null], legalHighA, errorA),
    quantity(
      "low level",
      "A",
      (it) => Math.max(it.left.lowA, it.right.lowA),
      [null, rail.maxLowA],
      [null, LEGAL.maxLowA],
      errorA,
    ),
    quantity(
      "left against right",
      "A",
      (it) => Math.abs(it.left.highA - it.right.highA),
      [null, null],
      [null, LEGAL.maxImbalanceA],
      0.3,
    ),
    quantity("phase", "°", (it) => it.phaseDeg, around(180, vote.phaseToleranceDeg), [null, null], 0),
  ];
}

/** The margins of a stretch with a code, from the assessments that confirmed it. */
export function marginsOf(
  stretch: Stretch,
  assessments: readonly Assessment[],
  profile: Profile,
  calibrated: boolean,
): CodeMargins {
  const stepA = quantile(
    assessments.map(({ measured }) => measured.left.stepA),
    0.5,
  );
  const margins = quantitiesOf(stretch.code, stepA, profile).map(
    ({ name, unit, of, accepted, legal, error }): Margin => {
      const values = assessments.map(({ measured }) => of(measured));
      const [min, max] = [OUTLIERS, 1 - OUTLIERS].map((share) => round(quantile(values, share), 2));
      const room = ([low, high]: Range): number => Math.min(min - (low ?? -Infinity), (high ?? Infinity) - max);
      const verdict = room(legal) >= 0 ? "within" : room(legal) >= -error ? "borderline" : "outside";
      return {
        quantity: name,
        unit,
        measured: [min, max],
        accepted,
        margin: room(accepted) < Infinity ? round(room(accepted), 2) : null,
        legalLimits: legal,
        legal: unit === "A" && !calibrated ? "unknown" : verdict,
      };
    },
  );
  const byMargin = assessments.toSorted((a, b) => a.margin - b.margin);
  const { marginName, margin } = byMargin[Math.floor(OUTLIERS * byMargin.length)];
  return {
    ...stretch,
    tightest: { name: marginName, share: round(margin, 3) },
    margins,
    legal: VERDICTS.find((verdict) => margins.some(({ legal }) => legal === verdict)) ?? "within",
  };
}
