import { LEGAL } from "../causes/limits.js";
import { quantile } from "../common/statistics.js";
import { round } from "../common/text.js";
import { type Code, SIDES, type Side, type Span } from "../common/track.js";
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
function quantitiesOf(code: Code, stepA: number, lowsApartA: number, { rail, vote, filter }: Profile): Quantity[] {
  const errorA = 0.2 + 0.02 * stepA;
  // The length of a pulse is known to about 10 ms.
  const dutyError = (0.01 * code) / 60;
  const around = (centre: number, distance: number): Range => [
    round(centre - distance, 2),
    round(centre + distance, 2),
  ];
  const highLevel = (side: Side): Quantity => ({
    name: `${side} high level`,
    unit: "A",
    of: (it) => it[side].highA,
    accepted: [rail.minHighA, null],
    legal: [LEGAL.minHighA, LEGAL.maxHighA],
    error: errorA,
  });
  return [
    {
      name: "rate",
      unit: "/min",
      of: (it) => it.ratePerMin,
      accepted: around(code, rail.rateTolerancePerMin + rail.rateAllowance * code),
      legal: around(code, LEGAL.rateTolerancePerMin),
      error: 1,
    },
    {
      name: "duty cycle",
      unit: "",
      of: (it) => it.dutyCycle,
      accepted: [rail.minDutyCycle, rail.maxDutyCycle],
      legal: [LEGAL.minDutyCycle, LEGAL.maxDutyCycle],
      error: dutyError,
    },
    {
      name: "carrier",
      unit: "Hz",
      of: (it) => it.carrierHz,
      accepted: around(filter.carrierHz, rail.carrierToleranceHz),
      legal: around(LEGAL.carrierHz, LEGAL.carrierToleranceHz),
      error: 0.2,
    },
    ...SIDES.map(highLevel),
    {
      name: "low level",
      unit: "A",
      of: (it) => Math.max(it.left.lowA, it.right.lowA),
      // The vote allows the rails' mean half a stray current more, and each rail allows itself a whole one.
      accepted: [null, round(rail.maxLowA + Math.min(rail.strayA, (rail.strayA + lowsApartA) / 2), 2)],
      legal: [null, LEGAL.maxLowA],
      error: errorA,
    },
    {
      name: "left against right",
      unit: "A",
      of: (it) => Math.abs(it.left.highA - it.right.highA),
      accepted: [null, null],
      legal: [null, LEGAL.maxImbalanceA],
      error: 0.3,
    },
    {
      name: "phase",
      unit: "°",
      of: (it) => it.phaseDeg,
      accepted: around(180, vote.phaseToleranceDeg),
      legal: [null, null],
      error: 0,
    },
  ];
}

/** The margins of a stretch with a code, from the assessments that confirmed it. */
export function marginsOf(
  stretch: Stretch,
  assessments: readonly Assessment[],
  profile: Profile,
  calibrated: boolean,
): CodeMargins {
  const median = (of: (it: Measurement) => number): number =>
    quantile(
      assessments.map(({ measured }) => of(measured)),
      0.5,
    );
  const stepA = median(({ left }) => left.stepA);
  const lowsApartA = median(({ left, right }) => Math.abs(left.lowA - right.lowA));
  const margins = quantitiesOf(stretch.code, stepA, lowsApartA, profile).map(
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
