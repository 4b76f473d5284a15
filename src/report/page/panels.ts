// The strips that draw traces.
import type uPlot from "uplot";
import { quantile } from "../../common/statistics.js";
import { SIDES, type Side, type Span } from "../../common/track.js";
import { LOWEST_PHASE_DEG, type Run, type TraceName } from "../run.js";
import { pointsIn, valueAt } from "../trace.js";
import { element } from "./dom.js";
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
  unit: string;
  decimals: number;
  lines: Line[];
  thresholds?: Threshold[];
  range(view: Span, pixels: number): [number, number];
  ticks?: uPlot.Axis;
}

const [DASHED, DOTTED] = [
  [6, 4],
  [1.5, 3],
];

export function signalPanels(run: Run): Panel[] {
  const { sampleRateHz, settings } = run.result;
  const tone = sampleRateHz > 2 * settings.profile.testTone.frequencyHz ? [testTone(run)] : [];
  return [...SIDES.map((side) => rail(run, side)), phase(run), ...tone].map((strip) => panelOf(run, strip));
}

export function speedPanels(run: Run): Panel[] {
  if (!run.supervision) return [];
  const curve: Line[] = [{ trace: "curveKmh", name: "ATBVv curve", colour: COLOURS.right, dash: DOTTED }];
  const lines: Line[] = [
    { trace: "speedKmh", name: "speed", colour: COLOURS.ink },
    { trace: "limitKmh", name: "limit", colour: COLOURS.purple, dash: DASHED },
    ...(run.supervision.curveSupervised ? curve : []),
  ];
  const range = fromZero(run, ["speedKmh", "limitKmh"], 50);
  return [panelOf(run, { name: "speed", title: "Speed", height: 100, unit: "km/h", decimals: 1, lines, range })];
}

function rail(run: Run, side: Side): Strip {
  const { minHighA, maxLowA } = run.result.settings.profile.rail;
  return {
    name: side,
    title: `${side === "left" ? "Left" : "Right"} rail, 75 Hz`,
    height: 88,
    unit: run.result.settings.scaleFrom === "estimate" ? "A (uncal.)" : "A",
    decimals: 2,
    lines: [{ trace: `${side}A`, colour: COLOURS[side] }],
    thresholds: [
      { name: `high needs ${minHighA} A`, value: minHighA, dash: DASHED },
      { name: `low allows ${maxLowA} A`, value: maxLowA, dash: DOTTED },
    ],
    // One scale for both rails, so that a weak one looks weak.
    range: fromZero(run, ["leftA", "rightA"], 1.4 * Math.max(minHighA, maxLowA)),
  };
}

function phase(run: Run): Strip {
  const toleranceDeg = run.result.settings.profile.vote.phaseToleranceDeg;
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

function testTone(run: Run): Strip {
  const { levelA, tolerance, frequencyHz } = run.result.settings.profile.testTone;
  const limitsA = typeof levelA === "number" ? [levelA * (1 - tolerance), levelA * (1 + tolerance)] : [];
  return {
    name: "tone",
    title: `Test tone, ${frequencyHz.toFixed(1)} Hz`,
    height: 64,
    unit: "A",
    decimals: 2,
    lines: SIDES.map((side) => ({ trace: `${side}ToneA`, name: side, colour: COLOURS[side] })),
    thresholds: limitsA.map((value) => ({ name: `limit ${value.toFixed(2)} A`, value, dash: DASHED })),
    range: fromZero(run, ["leftToneA", "rightToneA"], Math.max(0.5, ...limitsA)),
  };
}

/** Up to what is in view, but a click of a hundred amperes does not flatten the pulses. */
function fromZero(run: Run, names: TraceName[], least: number): Strip["range"] {
  return (view, pixels) => {
    const values = names.flatMap((name) => pointsOf(run, name, view, pixels)[1].filter((value) => value !== null));
    const top = values.length > 0 ? Math.min(quantile(values, 1), 1.5 * quantile(values, 0.96)) : 0;
    return [0, 1.12 * Math.max(least, top)];
  };
}

function pointsOf({ traces }: Run, name: TraceName, view: Span, pixels: number): ReturnType<typeof pointsIn> {
  const trace = traces[name];
  return trace ? pointsIn(trace, view, pixels) : [[], []];
}

function panelOf(run: Run, { unit, decimals, lines, thresholds = [], range, ticks, ...rest }: Strip): Panel {
  const keys = [...lines, ...thresholds.map((threshold) => ({ ...threshold, colour: COLOURS.ink }))];
  return {
    ...rest,
    extras: keys.flatMap(({ name, colour, dash }) => (name ? [key(name, colour, dash)] : [])),
    axis: axis(unit, ticks),
    series: lines.map(({ colour, dash }) => ({ stroke: colour, dash, width: 1.3, points: { show: false } })),
    frame(view, pixels) {
      const points = lines.map(({ trace }) => pointsOf(run, trace, view, pixels));
      const data =
        points[0][0].length > 1
          ? ([points[0][0], ...points.map(([, values]) => values)] as uPlot.AlignedData)
          : undefined;
      return { range: range(view, pixels), data };
    },
    over: (plot) =>
      paint(plot, (ctx, width) => {
        for (const { value, dash } of thresholds) {
          const y = plot.valToPos(value, "y");
          line(
            ctx,
            [
              [0, y],
              [width, y],
            ],
            COLOURS.ink,
            dash,
          );
        }
      }),
    readout: (timeS) =>
      lines
        .map(({ trace, name }) => ({ name, value: run.traces[trace] ? valueAt(run.traces[trace], timeS) : NaN }))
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
