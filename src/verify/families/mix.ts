// Every parameter of every current that may flow together is an axis, so that the search can climb along it.
import { CODES, type Code } from "../../common/track.js";
import { anyAngleDeg, between, leaning, oneOf, type Point, phaseShare } from "../axes.js";
import { carrierHz, code, side } from "../family.js";

// A decoder has the least to go on where the code is weak and the disturbance is strong, so draws lean that way.
export const highA = leaning(6.5, between(10, 6.5, 25));
const lowA = leaning(3, between(0, 0, 3));
const duty = between(0.5, 0.2, 0.8);
const offset = between(0, -3, 3);

export const TRACK = { code, offset, duty, phase: phaseShare, highA, lowA };
export const ENTRY = { entryS: leaning(0, between(0, 0, 2)) };
export const NEXT = {
  next: oneOf<Code | "none">([96, ...CODES.filter((it) => it !== 96), "none"]),
  nextOffset: offset,
  nextDuty: duty,
  nextPhase: phaseShare,
  nextHighA: highA,
  nextLowA: lowA,
  gapS: leaning(0, between(0, 0, 1.4), 2),
  turnDeg: oneOf([0, 180]),
  nextCarrier: oneOf(["same", "same", "own"]),
  nextHz: carrierHz,
};
export const STEADY = {
  strayA: leaning(3.5, between(3.5, 1, 3.5)),
  strayHz: carrierHz,
  strayDeg: anyAngleDeg,
  strayFromS: leaning(0, between(0, 0, 5), 8),
};
export const STRAY = {
  stray: oneOf<Code>([220, ...CODES.filter((it) => it !== 220)]),
  strayOffset: offset,
  strayDuty: duty,
  strayPhase: phaseShare,
  ...STEADY,
};
export const LINE = { lineA: leaning(2, between(2, 0.5, 2)), lineHz: between(77, 68, 82), lineDeg: anyAngleDeg };
export const CHOPPER = {
  chopperA: leaning(5, between(5, 0.5, 5), 0.5),
  chopperHz: between(66.67, 66.53, 66.8),
  chopperDeg: anyAngleDeg,
};

/** How the other rail differs from `side`, which has each current in full. A share of -1 is opposed. */
export const SHARING = {
  track: { strongerA: leaning(0, between(0, 0, 3.5)) },
  stray: { strayShare: leaning(-1, between(-1, -1, 1, 0), 2) },
  // Traction current is shared by the rails or flows in one, and that need not be the one with the stray code.
  line: { lineShare: between(0, 0, 1), lineIn: oneOf(["same rail", "other rail"]) },
};

/** The healthy rail's mirror image agrees with whatever that rail shows, so no forger is stronger. */
export const FORGER = {
  forger: oneOf(["mirror", "mirror", "mirror", "mirror", "replaced", "added"]),
  forged: oneOf<Code | "the stray's">(["the stray's", "the stray's", ...CODES]),
  forgedOffset: offset,
  forgedDuty: duty,
  forgedPhase: phaseShare,
  forgedA: between(20, 5, 25),
  forgedHz: carrierHz,
  forgedDeg: anyAngleDeg,
};

/** Frequencies as whole numbers of one code rate from the track's carrier, give or take a slip. */
export const COMB = {
  code,
  offset,
  stray: STRAY.stray,
  strayOffset: offset,
  spacedBy: oneOf(["code", "stray", "next"]),
  strayOrder: oneOf([0, 0, 1, -1, 2, -2]),
  lineOrder: oneOf([1, -1, 1, -1, 2, -2, 0, 3, -3]),
  slipHz: leaning(0, between(0, -0.2, 0.2)),
  /** The stray code's rate against the track's, where that is a legal rate. */
  strayRatio: oneOf(["own", 1, 2, 0.5, 1 / 3]),
};

const EVERY = {
  side,
  carrierHz,
  ...{ ...TRACK, ...ENTRY, ...NEXT, ...STRAY, ...LINE, ...CHOPPER, ...FORGER, ...COMB },
  ...{ ...SHARING.track, ...SHARING.stray, ...SHARING.line },
};
export type Mix = Point<typeof EVERY>;

/** What a family has no axis for is at its plainest. */
export const PLAIN = Object.fromEntries(Object.entries(EVERY).map(([name, axis]) => [name, axis.grid[0]])) as Mix;
