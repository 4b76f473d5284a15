import uPlot from "uplot";
import type { Span } from "../../common/track.js";
import { element } from "./dom.js";
import { axis, type Panel } from "./plot.js";

/** The same for every strip, so that their times line up. */
const [GUTTER_PX, RIGHT_PX, PADDING_PX] = [56, 14, 5];

/** The width of the plotting area in a strip of this width. */
export function plotWidth(width: number): number {
  return Math.max(1, width - GUTTER_PX - RIGHT_PX);
}

export interface Strip {
  element: HTMLElement;
  /** The plotting area. */
  area: HTMLElement;
  /** The grid has a line at each of `gridS`. */
  draw(view: Span, width: number, gridS: number[]): void;
  read(timeS: number | null): void;
  destroy(): void;
}

/** A panel as a plot with its heading. */
export function mountStrip(panel: Panel): Strip {
  const readout = element("span", { className: "readout" });
  const heading = panel.title
    ? [element("header", {}, element("h3", {}, panel.title), ...(panel.extras ?? []), readout)]
    : [];
  const holder = element("div", { role: "img", ariaLabel: `${panel.title ?? "Codes and findings"}, against time` });
  const height = panel.height + 2 * PADDING_PX;
  const series = panel.series ?? [{}];
  let view: Span = { startS: 0, endS: 1 };
  let range: [number, number] = [0, 1];
  let gridS: number[] = [];
  const nothing = (): uPlot.AlignedData => [[view.startS, view.endS], ...series.map(() => [null, null])];

  const time = axis("", {
    label: undefined,
    size: 0,
    space: 1,
    splits: () => gridS,
    values: [],
    ticks: { show: false },
  });
  const options: uPlot.Options = {
    width: 600,
    height,
    padding: [PADDING_PX, RIGHT_PX, PADDING_PX, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, range: () => [view.startS, view.endS] }, y: { range: () => range } },
    axes: [time, panel.axis],
    series: [{}, ...series.map((line) => ({ ...line, pxAlign: false }))],
    hooks: { drawClear: [(plot) => panel.under?.(plot, view)], draw: [(plot) => panel.over?.(plot, view)] },
  };
  const plot = new uPlot(options, nothing(), holder);
  plot.over.append(...["shaded", "dragged", "pin", "cursor"].map((className) => element("div", { className })));

  return {
    element: element("section", { className: "strip", id: `strip-${panel.name}` }, ...heading, holder),
    area: plot.over,
    draw(next, width, nextGridS) {
      const frame = panel.frame(next, plotWidth(width));
      [view, range, gridS] = [next, frame.range, nextGridS];
      if (width !== plot.width) plot.setSize({ width, height });
      plot.setData(frame.data ?? nothing());
    },
    read(timeS) {
      readout.textContent = timeS === null ? "" : (panel.readout?.(timeS) ?? "");
    },
    destroy: () => plot.destroy(),
  };
}
