import { figure, figureOr, list, safer } from "./setting.js";

export const filter = {
  carrierHz: figure(75, "Hz", [60, 90], "RIS", "The carrier, and the centre of the pass band"),
  bandwidthHz: figure(18, "Hz", [4, 30], "ours", "Width of the pass band at -3 dB. Narrower blurs short pulses"),
  stopbandDb: figure(40, "dB", [20, 70], "ours", "Attenuation outside the pass band and its slopes"),
  nullsHz: list([50, 100], "Hz", [1, 240], "ours", "Strong lines 15 Hz or more from the carrier, removed at once"),
  nullWidthHz: figure(0.3, "Hz", [0.05, 2], "ours", "How far a line may wander and stay in its null"),
  notchesHz: list([66.67], "Hz", [40, 110], "ours", "Steady lines near the carrier, tracked and subtracted"),
  notchWidthHz: figure(1.2, "Hz", [0.1, 4], "ours", "Width of a notch at -3 dB. Wider settles sooner and rings more"),
  notchAbove: figure(0.18, "", [0, 0.5], "ours", "A line below this share of the rail's peak level is left alone"),
  notchFromA: figure(
    5.5,
    "A",
    [0, 100],
    "ours",
    "A line below this level, after the filter, is left alone too: the decoder allows for it, up to rail.maxLineA",
  ),
};

export const pulses = {
  minSwingA: figure(1.2, "A", [0.1, 10], "ours", "The smallest jump in level after which a rail looks for a code"),
  minResumeA: safer(
    "higher",
    figure(
      5.9,
      "A",
      [0.5, 25],
      "ours",
      "Weaker pulses after a border do not keep a code: 3.5 A of stray code and a 2 A line reach 5.5 A",
    ),
  ),
  fallTo: safer("lower", figure(0.68, "", [0.3, 0.9], "ours", "Such a pulse must fall to this share of its peak")),
  periodTolerance: figure(
    0.14,
    "",
    [0.02, 0.3],
    "ours",
    "Periods that differ by more than this share are reported as irregular",
  ),
};

export const rail = {
  minHighA: safer(
    "higher",
    figure(4.7, "A", [0.5, 25], "ours", "Lowest high level or step: between a stray 3.5 A and the legal 6.5 A"),
  ),
  maxLowA: safer(
    "lower",
    figure(
      3.7,
      "A",
      [0.5, 25],
      "ours",
      "Highest low level, before a stray current is added: the legal 3 A and a margin",
    ),
  ),
  minStepA: figure(
    2.5,
    "A",
    [0.1, 25],
    "ours",
    "A smaller step from low to high is not looked into: the legal 3.5 A less a margin",
  ),
  strayA: safer(
    "higher",
    figure(3.5, "A", [0, 10], "RIS", "The strongest stray code. Only a larger step is surely the track's"),
  ),
  leftoverWeight: safer(
    "higher",
    figure(
      1.4,
      "",
      [0, 5],
      "ours",
      "The step must exceed a stray code by this many times the most that unexplained current could add to it",
    ),
  ),
  cleanHighA: safer(
    "higher",
    figure(
      6.3,
      "A",
      [0.5, 25],
      "ours",
      "A step as small as a stray code's needs this high level: the legal 6.5 A less 3 %",
    ),
  ),
  cleanLowA: safer(
    "lower",
    figure(
      3.2,
      "A",
      [0.5, 25],
      "ours",
      "A step as small as a stray code's needs this low level or less: the legal 3 A and a margin",
    ),
  ),
  cleanLeftover: safer(
    "lower",
    figure(
      0.1,
      "",
      [0, 0.5],
      "ours",
      "A step as small as a stray code's may have only this share of it, or of minHighA, beside it as unexplained current",
    ),
  ),
  maxStrayA: safer(
    "lower",
    figure(4.2, "A", [0, 25], "ours", "The strongest second code that is taken for a stray code: 3.5 A and a margin"),
  ),
  maxLineA: safer(
    "lower",
    figure(
      5.5,
      "A",
      [0, 100],
      "ours",
      "The strongest steady line that is allowed for, after the filter: a chopper's 3.8 A there, and a code's side band",
    ),
  ),
  carrierToleranceHz: safer(
    "lower",
    figure(3.8, "Hz", [0.5, 10], "ours", "How far the carrier may be from 75 Hz: the legal 3 Hz and a margin"),
  ),
  rateTolerancePerMin: safer(
    "lower",
    figure(3, "/min", [0, 15], "RIS", "How far the track's rate may be from its code"),
  ),
  rateAllowance: safer(
    "lower",
    figure(0.012, "", [0, 0.1], "ours", "Added to that for the error of measuring, as a share of the rate"),
  ),
  minDutyCycle: safer(
    "higher",
    figure(0.173, "", [0.02, 0.5], "ours", "The shortest pulse, as a share of the period: the legal 0.2 less a margin"),
  ),
  maxDutyCycle: safer(
    "lower",
    figure(0.827, "", [0.5, 0.98], "ours", "The longest pulse, as a share of the period: the legal 0.8 and a margin"),
  ),
  maxBeat: safer(
    "lower",
    figure(
      0.5,
      "",
      [0.1, 2],
      "ours",
      "The share of the step that edges do not show: 0 for keying, 1 for a beat of lines",
    ),
  ),
  maxCancelled: safer(
    "lower",
    figure(0.4, "", [0.05, 1], "ours", "The share of the step that lines and a stray code may cancel"),
  ),
  beatLineA: safer(
    "higher",
    figure(
      3.2,
      "A",
      [0, 100],
      "ours",
      "Pulses are checked for a beat if their carrier or a side band is weaker than this",
    ),
  ),
};

export const evidence = {
  shortLeftover: safer(
    "lower",
    figure(
      0.2,
      "",
      [0.02, 0.5],
      "ours",
      "The most unexplained current in three periods of a code, as a share of its step",
    ),
  ),
  mediumS: safer(
    "higher",
    figure(1.3, "s", [0.8, 5], "ours", "With this time and four periods, two steady lines may flow beside a code"),
  ),
  mediumLeftover: safer(
    "lower",
    figure(0.3, "", [0.02, 0.5], "ours", "The most unexplained current during mediumS, as a share of the step"),
  ),
  longS: safer(
    "higher",
    figure(3.2, "s", [0.8, 5], "ours", "With this time and five periods, a stray code may flow too"),
  ),
  longLeftover: safer(
    "lower",
    figure(0.35, "", [0.02, 0.5], "ours", "The most unexplained current during longS, as a share of the step"),
  ),
  renewalS: safer(
    "higher",
    figure(0.6, "s", [0, 1], "ours", "With this time and four edges, the code that is held is renewed after a border"),
  ),
  renewalLeftover: safer(
    "lower",
    figure(0.3, "", [0.02, 0.5], "ours", "The most unexplained current during renewalS, as a share of the step"),
  ),
  refitS: safer("lower", figure(1.5, "s", [0.1, 5], "ours", "A code that goes on is judged anew this often")),
};

export const vote = {
  phaseToleranceDeg: safer(
    "lower",
    figure(60, "°", [5, 180], "ours", "How far from opposite the carriers may be: between 30° and 90°"),
  ),
  maxCarrierGapHz: safer(
    "lower",
    figure(0.5, "Hz", [0.05, 10], "ours", "How far the two rails' carrier frequencies may differ"),
  ),
  maxOffsetS: safer("lower", figure(0.04, "s", [0.005, 0.4], "ours", "How far one rail's pulses may lag the other's")),
};

export const timing = {
  minDecodeS: safer(
    "higher",
    figure(0.8, "s", [0.8, 3], "STMA-19959", "The minimum decoding time: nothing shorter is a code"),
  ),
  edgeErrorS: safer(
    "higher",
    figure(0.015, "s", [0, 0.1], "ours", "Added to that time for the error of locating an edge"),
  ),
  holdS: safer(
    "lower",
    figure(2.36, "s", [1.3, 5], "ours", "A code is held this long after its last edge: RIS asks 1.3 s or more"),
  ),
  borderS: safer("lower", figure(1.4, "s", [0, 3], "RIS", "The longest time without code at a section border")),
  resumeS: safer(
    "lower",
    figure(3.4, "s", [1.3, 6], "ours", "The longest hold while pulses that resume after a silence show no rate yet"),
  ),
};

export const testTone = {
  levelA: figureOr(["auto", "off"], "A", [0.01, 1000], "ours", "The level due; auto learns it once a coil shows it"),
  frequencyHz: figure(6400 / 3, "Hz", [500, 3000], "STMA-25931", "The tone that checks each input circuit"),
  tolerance: figure(
    0.275,
    "",
    [0.05, 1],
    "ours",
    "Between the healthy 15 % and the faulty 40 %, as a share of the level",
  ),
  glitchS: figure(0.03, "s", [0.01, 0.5], "ours", "A shorter deviation is a click, and is ignored"),
  faultAfterS: figure(
    0.4,
    "s",
    [0.05, 5],
    "ours",
    "Deviations that span this time are a fault: more than one 0.3 s burst",
  ),
  recoveryS: figure(0.9, "s", [0.1, 10], "ours", "Healthy this long ends a fault: more than the slowest code's period"),
  autoMinA: figure(0.2, "A", [0.001, 100], "ours", "The weakest tone that auto takes for a test tone"),
  autoSteadyS: figure(0.5, "s", [0.1, 5], "ours", "How long auto must see a tone before it requires it"),
  autoToleranceHz: figure(5, "Hz", [0.1, 40], "ours", "How far from its frequency auto still recognises it"),
};

export const slowTone = {
  levelA: figureOr(["auto", "off"], "A", [0.01, 1000], "ours", "The level due; auto learns it once a coil shows it"),
  frequencyHz: figure(145, "Hz", [110, 200], "STMA-25931", "The tone near the carrier. Its faults are only reported"),
  tolerance: figure(0.25, "", [0.05, 1], "ours", "How far it may be from its level, as a share"),
  glitchS: figure(0.03, "s", [0.01, 0.5], "ours", "A shorter deviation is ignored"),
  faultAfterS: figure(0.6, "s", [0.05, 10], "ours", "With the filter's lag, a fault shows after about 1 s"),
  recoveryS: figure(0.9, "s", [0.1, 10], "ours", "Healthy this long ends a fault"),
  autoMinA: figure(0.5, "A", [0.001, 100], "ours", "The weakest tone that auto takes for a test tone"),
  autoSteadyS: figure(1.5, "s", [0.1, 10], "ours", "How long auto must see a tone before it requires it"),
  autoToleranceHz: figure(0.3, "Hz", [0.05, 2], "ours", "How far from its frequency auto still recognises it"),
};

export const diagnostics = {
  dcLevelA: figureOr(["off"], "A", [-10000, 10000], "ours", "The DC level of a connected coil"),
  dcTolerance: figure(0.4, "", [0.05, 1], "ours", "How far it may be from that level, as a share"),
  dcFaultAfterS: figure(
    59,
    "s",
    [1, 600],
    "STMA-25931",
    "With the filter's lag, a missing coil shows after about 60 s",
  ),
  sumToleranceA: figure(0.5, "A", [0.01, 100], "ours", "How far the sum path may be from left plus right (STMA-29047)"),
  recoveryS: figure(0.9, "s", [0.1, 10], "ours", "Healthy this long ends a fault of the DC level, sum path or skew"),
  maxSkewMs: figure(0.5, "ms", [0.05, 3], "STMA-9003", "A longer delay between the channels is reported"),
  skewToleranceDeg: figure(10, "°", [1, 90], "ours", "Test tones this near to in phase are taken to show no skew"),
};

export const beacons = {
  frequenciesHz: list([1145, 1445, 1744.5, 2353, 2670.5], "Hz", [500, 3000], "RIS", "The ATBVv tones"),
  tolerance: figure(
    0.003,
    "",
    [0.0005, 0.015],
    "ours",
    "How far a tone may be off, as a share of its frequency: the legal 0.2 % and a margin",
  ),
  minLevelA: figure(
    0.3,
    "A",
    [0.01, 100],
    "ours",
    "How much stronger the tone must be in the right coil than the left",
  ),
  minDurationS: figure(0.023, "s", [0.02, 1], "ours", "The shortest pass: 30 ms less a margin"),
  gapS: figure(0.05, "s", [0.01, 1], "ours", "A shorter dip does not split a pass in two"),
};

export const speedsKmh = {
  noCode: figure(40, "km/h", [0, 200], "RIS", "With no code: the safe state"),
  code270: figure(40, "km/h", [0, 200], "ours", "A listed rate with no speed assigned"),
  code220: figure(60, "km/h", [0, 200], "RIS", "Code 220"),
  code180: figure(80, "km/h", [0, 200], "RIS", "Code 180"),
  code147: figure(80, "km/h", [0, 200], "RIS", "Code 147, which is configurable"),
  code120: figure(130, "km/h", [0, 200], "RIS", "Code 120"),
  code96: figure(140, "km/h", [0, 200], "RIS", "Code 96: 140 or 160"),
};
