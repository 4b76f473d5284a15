// The clock, the kilometres and the seconds, each as a row of figures over the strips.
import type { Span } from "../../common/track.js";
import type { Ruler, Tick } from "../rulers.js";
import { element } from "./dom.js";

/** The room that a figure needs. */
const TICK_PX: Record<Ruler["name"], number> = { clock: 78, km: 64, seconds: 60 };
const DIGIT_PX = 7;

/** A tick too near the right edge for its figure has none. */
export function ticksOf(ruler: Ruler, view: Span, pixels: number): Tick[] {
  const roomPx = (timeS: number): number => (pixels * (view.endS - timeS)) / (view.endS - view.startS);
  return ruler
    .ticks(view, Math.max(2, pixels / TICK_PX[ruler.name]))
    .map(({ timeS, label }) => ({ timeS, label: roomPx(timeS) < DIGIT_PX * label.length ? "" : label }));
}

export function axisRow({ name }: Ruler, ticks: readonly Tick[], { startS, endS }: Span): HTMLElement {
  const figures = ticks.map(({ timeS, label }) => {
    const figure = element("span", {}, label);
    figure.style.setProperty("--at", String((timeS - startS) / (endS - startS)));
    return figure;
  });
  return element(
    "div",
    { className: name },
    element("b", {}, name),
    element("div", { className: "figures" }, ...figures),
  );
}
