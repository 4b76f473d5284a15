// The band at the top: a lane for the code, and one for each other kind of finding that the run has.
import type { Code, Side, Span } from "../../common/track.js";
import type { Finding, FindingKind } from "../findings.js";
import { axis, COLOURS, type Panel, paint } from "./plot.js";

const LANE_PX = 22;
/** However short a finding is, it is drawn this wide, and a click this near to it counts. */
const MIN_PX = 3;

const LANES: [name: string, kinds: FindingKind[], side?: Side][] = [
  ["code", ["code", "dropout"]],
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
  dropout: ["#f6c453", COLOURS.ink],
  fault: ["#b84a00", "#fff"],
  beacon: [COLOURS.ink, "#fff"],
  intervention: [COLOURS.ink, "#fff"],
  bell: ["#f0e442", COLOURS.ink],
  "driver-brake": ["#cfd5de", COLOURS.ink],
  "out-of-service": CODE_LOOKS[75],
};

export function lookOf({ kind, code }: Finding): Look {
  return code ? CODE_LOOKS[code] : LOOKS[kind];
}

export interface Lanes extends Panel {
  /** The finding at a time, `y` pixels from the top of the band; that of the code's lane if `y` is outside it. */
  findingAt(timeS: number, y: number, secondsPerPixel: number): Finding | undefined;
}

export function lanesPanel(findings: readonly Finding[]): Lanes {
  const lanes = LANES.map(([name, kinds, side]) => ({
    name,
    findings: findings.filter(({ kind, channel }) => kinds.includes(kind) && (channel === side || channel === "both")),
  })).filter((lane) => lane.findings.length > 0);
  const splits = lanes.map((_, index) => lanes.length - index - 0.5);
  return {
    name: "lanes",
    height: lanes.length * LANE_PX,
    axis: axis("", {
      label: undefined,
      size: 56,
      space: 1,
      splits,
      values: lanes.map(({ name }) => name),
      grid: { show: false },
    }),
    frame: () => ({ range: [0, lanes.length] }),
    over: (plot, view) =>
      paint(plot, (ctx, width) => {
        for (const [index, lane] of lanes.entries()) drawLane(ctx, lane.findings, view, width, index * LANE_PX);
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

function drawLane(
  ctx: CanvasRenderingContext2D,
  findings: readonly Finding[],
  view: Span,
  width: number,
  top: number,
): void {
  const xOf = (timeS: number): number => ((timeS - view.startS) / (view.endS - view.startS)) * width;
  const shown = findings.filter(({ startS, endS }) => endS >= view.startS && startS <= view.endS);
  const boxes = shown.map((finding) => {
    const [left, right] = [Math.max(0, xOf(finding.startS)), Math.min(width, xOf(finding.endS))];
    return { finding, left, right: Math.max(right, left + MIN_PX) };
  });
  // Dropouts go on top: a short one must show among hours of code.
  for (const { finding, left, right } of boxes.toSorted((a, b) => (b.finding.code ?? 0) - (a.finding.code ?? 0))) {
    ctx.fillStyle = lookOf(finding)[0];
    ctx.fillRect(left, top + 1, right - left - (right - left > 20 ? 1 : 0), LANE_PX - 2);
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
    ctx.fillText(label, x + 5, top + LANE_PX / 2 + 1);
    labelledTo = x + widthOf(label);
  }
}
