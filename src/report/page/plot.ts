// What all plots share. Colours come from Okabe and Ito's palette, and never carry a meaning alone.
import uPlot from "uplot";
import type { Span } from "../../common/track.js";

export const COLOURS = {
  left: "#0072b2",
  right: "#d55e00",
  ink: "#1c2430",
  soft: "#566173",
  grid: "#e9ecf1",
  accepted: "#e3f0f9",
  purple: "#a3478a",
};

const FONT = "system-ui, sans-serif";

export function axis(label: string, more: uPlot.Axis = {}): uPlot.Axis {
  const line = { stroke: COLOURS.grid, width: 1 };
  const text = { font: `11px ${FONT}`, labelFont: `11px ${FONT}`, stroke: COLOURS.soft };
  const values = (_: uPlot, splits: number[]): string[] => splits.map((value) => String(+value.toFixed(6)));
  return {
    label,
    labelSize: 16,
    labelGap: 0,
    size: 40,
    gap: 3,
    space: 22,
    grid: line,
    ticks: { ...line, size: 4 },
    values,
    ...text,
    ...more,
  };
}

/** A plot beside the chart, as wide as its holder. */
export function sidePlot(holder: HTMLElement, height: number, options: Omit<uPlot.Options, "width" | "height">): uPlot {
  const plot = new uPlot(
    { width: 280, height, padding: [6, 12, 0, 0], legend: { show: false }, cursor: { show: false }, ...options },
    [[], ...options.series.slice(1).map(() => [])],
    holder,
  );
  // A holder in a closed tab has no width.
  new ResizeObserver(() => holder.clientWidth > 0 && plot.setSize({ width: holder.clientWidth, height })).observe(
    holder,
  );
  return plot;
}

/** One strip on the time axis. */
export interface Panel {
  name: string;
  /** Above the plot. A panel without a title has none. */
  title?: string;
  /** Beside the title: a key or a control. */
  extras?: HTMLElement[];
  height: number;
  axis: uPlot.Axis;
  series?: uPlot.Series[];
  /** The range of the vertical axis, and the points of the series. */
  frame(view: Span, pixels: number): { range: [number, number]; data?: uPlot.AlignedData };
  under?(plot: uPlot, view: Span): void;
  over?(plot: uPlot, view: Span): void;
  /** The values at the cursor. */
  readout?(timeS: number): string;
}

/** Draws in CSS pixels from the corner of the plotting area, and clipped to it. */
export function paint(plot: uPlot, draw: (ctx: CanvasRenderingContext2D, width: number, height: number) => void): void {
  const { ctx, bbox } = plot;
  const ratio = ctx.canvas.width / plot.width;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.translate(bbox.left, bbox.top);
  ctx.scale(ratio, ratio);
  Object.assign(ctx, { font: `11px ${FONT}`, textAlign: "left", textBaseline: "middle", lineWidth: 1 });
  draw(ctx, bbox.width / ratio, bbox.height / ratio);
  ctx.restore();
}

type Point = [x: number, y: number];

export function line(ctx: CanvasRenderingContext2D, from: Point, to: Point, colour: string, dash: number[]): void {
  ctx.strokeStyle = colour;
  ctx.setLineDash(dash);
  ctx.beginPath();
  ctx.moveTo(...from);
  ctx.lineTo(...to);
  ctx.stroke();
}
