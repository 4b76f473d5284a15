import uPlot from "uplot";
import type { Span } from "../../common/track.js";
import { element } from "./dom.js";
import { axis, type Panel } from "./plot.js";

/** The same for every strip, so that their times line up. */
const [GUTTER_PX, RIGHT_PX, PADDING_PX, TIME_AXIS_PX] = [56, 14, 5, 38];

export interface Strip {
  element: HTMLElement;
  /** The plotting area. */
  area: HTMLElement;
  draw(view: Span, width: number): void;
  read(timeS: number | null): void;
  destroy(): void;
}

/** A panel as a plot with its heading. The first and the last strip show the time axis. */
export function mountStrip(panel: Panel, timeAxis: "top" | "bottom" | null): Strip {
  const readout = element("span", { className: "readout" });
  const heading = panel.title
    ? [element("header", {}, element("h3", {}, panel.title), ...(panel.extras ?? []), readout)]
    : [];
  const holder = element("div", { role: "img", ariaLabel: `${panel.title ?? "Codes and findings"}, against time` });
  const height = panel.height + 2 * PADDING_PX + (timeAxis ? TIME_AXIS_PX : 0);
  const series = panel.series ?? [{}];
  let view: Span = { startS: 0, endS: 1 };
  let range: [number, number] = [0, 1];
  const nothing = (): uPlot.AlignedData => [[view.startS, view.endS], ...series.map(() => [null, null])];

  const time = timeAxis
    ? axis("time (s)", { side: timeAxis === "top" ? 0 : 2, size: TIME_AXIS_PX - 16, space: 70 })
    : axis("", { label: undefined, size: 0, space: 70, values: [], ticks: { show: false } });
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
  plot.over.append(...["chosen", "dragged", "cursor"].map((className) => element("div", { className })));

  return {
    element: element("section", { className: "strip", id: `strip-${panel.name}` }, ...heading, holder),
    area: plot.over,
    draw(next, width) {
      const frame = panel.frame(next, Math.max(1, width - GUTTER_PX - RIGHT_PX));
      [view, range] = [next, frame.range];
      if (width !== plot.width) plot.setSize({ width, height });
      plot.setData(frame.data ?? nothing());
    },
    read(timeS) {
      readout.textContent = timeS === null ? "" : (panel.readout?.(timeS) ?? "");
    },
    destroy: () => plot.destroy(),
  };
}
