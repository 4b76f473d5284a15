// The band at the top: a lane for the code, and one for each other kind of finding that the run has.
import { type Code, overlaps, type Side, type Span } from "../../common/track.js";
import { type Lamp, lampSpans } from "../cab.js";
import type { Capture } from "../capture.js";
import type { Finding, FindingKind } from "../finding.js";
import { axis, COLOURS, type Panel, paint } from "./plot.js";

const LANE_PX = 19;
/** However short a finding is, it is drawn this wide, and a click this near to it counts. */
const MIN_PX = 3;

const LANES: [name: string, kinds: FindingKind[], side?: Side][] = [
  ["code", ["code", "loss", "gap"]],
  ["recorder", ["difference"]],
  ["scale", ["scale-doubt"]],
  ["fault L", ["fault"], "left"],
  ["fault R", ["fault"], "right"],
  ["beacon", ["beacon"]],
  ["unit", ["bell", "intervention", "out-of-service"]],
  ["driver", ["driver-brake"]],
];

type Look = [fill: string, text: string];
/** The faster the code allows, the darker. */
const CODE_LOOKS: Record<Code, Look> = {
  270: ["#e1ecf5", COLOURS.ink],
  220: ["#c1ddf1", COLOURS.ink],
  180: ["#8cc1e6", COLOURS.ink],
  147: ["#62a6d8", COLOURS.ink],
  120: ["#1f6fb0", "#fff"],
  96: ["#123f73", "#fff"],
  75: [COLOURS.purple, "#fff"],
};
const LOOKS: Record<FindingKind, Look> = {
  code: CODE_LOOKS[120],
  loss: ["#f6c453", COLOURS.ink],
  gap: ["#e4e7ec", COLOURS.soft],
  difference: ["#007a5a", "#fff"],
  "scale-doubt": ["#e7c6dd", COLOURS.ink],
  fault: ["#b84a00", "#fff"],
  beacon: [COLOURS.ink, "#fff"],
  intervention: [COLOURS.ink, "#fff"],
  bell: ["#f0e442", COLOURS.ink],
  "driver-brake": ["#cfd5de", COLOURS.ink],
  "out-of-service": CODE_LOOKS[75],
};

/** Each has a row of its own in the lane, so the colour is not all that tells them apart. */
const LAMPS: [Lamp, fill: string][] = [
  ["white", "#fff"],
  ["red", "#d1242f"],
  ["blue", "#1f6fe0"],
];

/** What a lane needs to know of a finding. */
export type Box = Pick<Finding, "kind" | "code" | "label" | "startS" | "endS">;

export function lookOf({ kind, code }: Box): Look {
  return code ? CODE_LOOKS[code] : LOOKS[kind];
}

export interface Lanes extends Panel {
  /** The finding at a time, `y` pixels from the top of the band; that of the code's lane if `y` is outside it. */
  findingAt(timeS: number, y: number, secondsPerPixel: number): Finding | undefined;
}

export function lanesPanel({ supervision }: Capture, findings: readonly Finding[]): Lanes {
  const lanes = LANES.map(([name, kinds, side]) => ({
    name,
    findings: findings.filter(({ kind, channel }) => kinds.includes(kind) && (channel === side || channel === "both")),
  })).filter((lane) => lane.findings.length > 0);
  const lamps = supervision ? lampSpans(supervision) : [];
  const names = [...lanes.map(({ name }) => name), ...(lamps.length > 0 ? ["lamps"] : [])];
  const splits = names.map((_, index) => names.length - index - 0.5);
  return {
    name: "lanes",
    height: names.length * LANE_PX,
    axis: axis("", {
      label: undefined,
      size: 56,
      space: 1,
      splits,
      values: names,
      gap: 1,
      grid: { show: false },
    }),
    frame: () => ({ range: [0, names.length] }),
    over: (plot, view) =>
      paint(plot, (ctx, width) => {
        for (const [index, lane] of lanes.entries()) drawLane(ctx, lane.findings, view, width, index * LANE_PX);
        drawLamps(ctx, lamps, view, width, lanes.length * LANE_PX);
      }),
    findingAt(timeS, y, secondsPerPixel) {
      const distance = ({ startS, endS }: Finding): number =>
        Math.max(0, startS - timeS, timeS - endS) / secondsPerPixel;
      const near = (lanes[Math.floor(y / LANE_PX)] ?? lanes[0]).findings.filter(
        (finding) => distance(finding) <= MIN_PX,
      );
      // The shortest is the hardest to hit.
      return near.sort((a, b) => a.endS - a.startS - (b.endS - b.startS))[0];
    },
  };
}

/** Where a span lies in a plot of `width` pixels. */
function placed(span: Span, view: Span, width: number): { left: number; right: number } {
  const [left, right] = [span.startS, span.endS].map((timeS) =>
    Math.max(0, Math.min(width, ((timeS - view.startS) / (view.endS - view.startS)) * width)),
  );
  return { left, right: Math.max(right, left + MIN_PX) };
}

function drawLamps(
  ctx: CanvasRenderingContext2D,
  lamps: ReturnType<typeof lampSpans>,
  view: Span,
  width: number,
  top: number,
): void {
  ctx.strokeStyle = COLOURS.soft;
  for (const span of lamps.filter((lit) => overlaps(lit, view))) {
    const row = LAMPS.findIndex(([lamp]) => lamp === span.lamp);
    const { left, right } = placed(span, view, width);
    const box = [left, top + 1.5 + 6 * row, right - left, 4] as const;
    ctx.fillStyle = LAMPS[row][1];
    ctx.fillRect(...box);
    if (span.lamp === "white") ctx.strokeRect(...box);
  }
}

export function drawLane(
  ctx: CanvasRenderingContext2D,
  findings: readonly Box[],
  view: Span,
  width: number,
  top: number,
  height = LANE_PX,
): void {
  const boxes = findings
    .filter((finding) => overlaps(finding, view))
    .map((finding) => ({ finding, ...placed(finding, view, width) }));
  // Losses go on top: a short one must show among hours of code.
  for (const { finding, left, right } of boxes.toSorted(
    (a, b) => +(a.finding.kind === "loss") - +(b.finding.kind === "loss"),
  )) {
    ctx.fillStyle = lookOf(finding)[0];
    ctx.fillRect(left, top + 1, right - left - (right - left > 20 ? 1 : 0), height - 2);
  }
  // A label goes inside its box, shortened if need be, or else beside it. Faults may overlap; their labels may not.
  let [labelledTo, coveredTo] = [0, 0];
  for (const [index, { finding, left, right }] of boxes.entries()) {
    const widthOf = (label: string): number => ctx.measureText(label).width + 10;
    const inside = [finding.label, finding.label.split(" · ")[0]].find((label) => left + widthOf(label) <= right);
    const hasRoom = right >= coveredTo && right + widthOf(finding.label) <= (boxes[index + 1]?.left ?? width);
    const [label, x] = inside ? [inside, left] : [finding.label, right];
    coveredTo = Math.max(coveredTo, right);
    if (!(inside || hasRoom) || x < labelledTo) continue;
    ctx.fillStyle = inside ? lookOf(finding)[1] : COLOURS.ink;
    ctx.fillText(label, x + 5, top + height / 2 + 0.5);
    labelledTo = x + widthOf(label);
  }
}
