// The strips that draw traces.
import type uPlot from "uplot";
import { quantile } from "../../common/statistics.js";
import { SIDES, type Side, type Span } from "../../common/track.js";
import type { Capture, TraceName } from "../capture.js";
import { LOWEST_PHASE_DEG } from "../signal.js";
import { pointsIn, valueAt } from "../trace.js";
import { element } from "./dom.js";
import { type Box, drawLane } from "./lanes.js";
import { axis, COLOURS, line, type Panel, paint } from "./plot.js";

interface Line {
  trace: TraceName;
  /** Needed where a panel has more than one. */
  name?: string;
  colour: string;
  dash?: number[];
}

interface Threshold {
  name: string;
  value: number;
  dash: number[];
}

interface Strip extends Pick<Panel, "name" | "title" | "height" | "under"> {
  /** Drawn above the lines. */
  lane?: Box[];
  unit: string;
  decimals: number;
  lines: Line[];
  thresholds?: Threshold[];
  range(view: Span, pixels: number): [number, number];
  ticks?: uPlot.Axis;
}

const [RAIL_PX, RAIL_LANE_PX] = [92, 16];
const [DASHED, DOTTED] = [
  [6, 4],
  [1.5, 3],
];

export function signalPanels(capture: Capture): Panel[] {
  const { phaseDeg, leftToneA } = capture.traces;
  const strips = [
    ...SIDES.map((side) => rail(capture, side)),
    ...(phaseDeg ? [phase(capture)] : []),
    ...(leftToneA ? [testTone(capture)] : []),
  ];
  return strips.map((strip) => panelOf(capture, strip));
}

export function speedPanels(capture: Capture): Panel[] {
  if (!capture.supervision) return [];
  const curve: Line[] = [{ trace: "curveKmh", name: "ATBVv curve", colour: COLOURS.right, dash: DOTTED }];
  const lines: Line[] = [
    { trace: "speedKmh", name: "speed", colour: COLOURS.ink },
    { trace: "limitKmh", name: "limit", colour: COLOURS.purple, dash: DASHED },
    ...(capture.traces.curveKmh ? curve : []),
  ];
  const range = fromZero(capture, ["speedKmh", "limitKmh"], 50);
  return [
    panelOf(capture, {
      name: "speed",
      title: "Speed",
      height: 76,
      ticks: { space: 14 },
      unit: "km/h",
      decimals: 1,
      lines,
      range,
    }),
  ];
}

function rail(capture: Capture, side: Side): Strip {
  const { minHighA, maxLowA } = capture.result.settings.profile.rail;
  return {
    name: side,
    title: `${side === "left" ? "Left" : "Right"} rail: its own code, and its 75 Hz level`,
    height: RAIL_PX,
    lane: capture.result.rails[side].map(({ startS, endS, code }) => ({
      startS,
      endS,
      kind: "gap",
      code: code ?? undefined,
      label: String(code ?? "none"),
    })),
    unit: capture.result.settings.scaleFrom === "estimate" ? "A (uncal.)" : "A",
    decimals: 2,
    lines: [{ trace: `${side}A`, colour: COLOURS[side] }],
    thresholds: [
      { name: `high needs ${minHighA} A`, value: minHighA, dash: DASHED },
      { name: `low allows ${maxLowA} A + stray`, value: maxLowA, dash: DOTTED },
    ],
    // One scale for both rails, so that a weak one looks weak.
    range: fromZero(capture, ["leftA", "rightA"], 1.4 * Math.max(minHighA, maxLowA)),
  };
}

function phase(capture: Capture): Strip {
  const toleranceDeg = capture.result.settings.profile.vote.phaseToleranceDeg;
  return {
    name: "phase",
    title: `Phase, right against left (shaded: 180° ± ${toleranceDeg}°)`,
    height: 64,
    unit: "degrees",
    decimals: 0,
    lines: [{ trace: "phaseDeg", colour: COLOURS.ink }],
    range: () => [LOWEST_PHASE_DEG, LOWEST_PHASE_DEG + 360],
    ticks: { splits: [0, 180], space: 10 },
    under: (plot) =>
      paint(plot, (ctx, width) => {
        ctx.fillStyle = COLOURS.accepted;
        for (const centreDeg of [180, -180]) {
          const [top, bottom] = [centreDeg + toleranceDeg, centreDeg - toleranceDeg].map((deg) =>
            plot.valToPos(deg, "y"),
          );
          ctx.fillRect(0, top, width, bottom - top);
        }
      }),
  };
}

function testTone(capture: Capture): Strip {
  const { levelA, tolerance, frequencyHz } = capture.result.settings.profile.testTone;
  const limitsA = typeof levelA === "number" ? [levelA * (1 - tolerance), levelA * (1 + tolerance)] : [];
  return {
    name: "tone",
    title: `Test tone, ${frequencyHz.toFixed(1)} Hz`,
    height: 64,
    unit: "A",
    decimals: 2,
    lines: SIDES.map((side) => ({ trace: `${side}ToneA`, name: side, colour: COLOURS[side] })),
    thresholds: limitsA.map((value) => ({ name: `limit ${value.toFixed(2)} A`, value, dash: DASHED })),
    range: fromZero(capture, ["leftToneA", "rightToneA"], Math.max(0.5, ...limitsA)),
  };
}

/** Up to what is in view, but a click of a hundred amperes does not flatten the pulses. */
function fromZero(capture: Capture, names: TraceName[], least: number): Strip["range"] {
  return (view, pixels) => {
    const values = names.flatMap((name) => pointsOf(capture, name, view, pixels)[1].filter((value) => value !== null));
    const top = values.length > 0 ? Math.min(quantile(values, 1), 1.5 * quantile(values, 0.96)) : 0;
    return [0, 1.12 * Math.max(least, top)];
  };
}

function pointsOf({ traces }: Capture, name: TraceName, view: Span, pixels: number): ReturnType<typeof pointsIn> {
  const trace = traces[name];
  return trace ? pointsIn(trace, view, pixels) : [[], []];
}

function panelOf(
  capture: Capture,
  { unit, decimals, lines, thresholds = [], range, ticks, lane, ...rest }: Strip,
): Panel {
  const keys = [...lines, ...thresholds.map((threshold) => ({ ...threshold, colour: COLOURS.ink }))];
  return {
    ...rest,
    extras: keys.flatMap(({ name, colour, dash }) => (name ? [key(name, colour, dash)] : [])),
    axis: axis(unit, ticks),
    series: lines.map(({ colour, dash }) => ({ stroke: colour, dash, width: 1.3, points: { show: false } })),
    frame(view, pixels) {
      const points = lines.map(({ trace }) => pointsOf(capture, trace, view, pixels));
      const data =
        points[0][0].length > 1
          ? ([points[0][0], ...points.map(([, values]) => values)] as uPlot.AlignedData)
          : undefined;
      const [bottom, top] = range(view, pixels);
      return { range: [bottom, lane ? top / (1 - RAIL_LANE_PX / rest.height) : top], data };
    },
    over: (plot, view) =>
      paint(plot, (ctx, width) => {
        if (lane) drawLane(ctx, lane, view, width, -1, RAIL_LANE_PX);
        for (const { value, dash } of thresholds) {
          const y = plot.valToPos(value, "y");
          line(ctx, [0, y], [width, y], COLOURS.ink, dash);
        }
      }),
    readout: (timeS) =>
      lines
        .map(({ trace, name }) => ({ name, value: valueAt(capture.traces[trace], timeS) }))
        .filter(({ value }) => !Number.isNaN(value))
        .map(({ name = "", value }) => `${name} ${value.toFixed(decimals)} ${unit}`)
        .join(", "),
  };
}

function key(name: string, colour: string, dash: number[] | undefined): HTMLElement {
  const sample = element("i");
  sample.style.borderTop = `2px ${dash === DASHED ? "dashed" : dash ? "dotted" : "solid"} ${colour}`;
  return element("span", { className: "key" }, sample, name);
}
