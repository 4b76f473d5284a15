import type uPlot from "uplot";
import type { Response } from "../../tune/response.js";
import { unbroken } from "../finding.js";
import { byId } from "./dom.js";
import { axis, COLOURS, line, paint, sidePlot } from "./plot.js";

const HEIGHT_PX = 150;
const RANGE_HZ: [number, number] = [35, 115];
const RANGE_DB: [number, number] = [-80, 5];

/** Sets the filter's plot up, and returns the function that gives it a response. */
export function createResponsePlot(): (response: Response) => void {
  let linesHz: number[] = [];
  const markLines = (plot: uPlot): void =>
    paint(plot, (ctx, _, height) => {
      for (const x of linesHz.map((hertz) => plot.valToPos(hertz, "x")))
        line(ctx, [x, 0], [x, height], COLOURS.right, [3, 3]);
    });
  const plot = sidePlot(byId("response"), HEIGHT_PX, {
    scales: { x: { time: false, range: RANGE_HZ }, y: { range: RANGE_DB } },
    axes: [axis("frequency (Hz); dashed: traction lines", { size: 20, space: 30 }), axis("gain (dB)", { size: 30 })],
    series: [{}, { stroke: COLOURS.left, width: 1.5, pxAlign: false, points: { show: false } }],
    hooks: { draw: [markLines] },
  });

  return ({ frequenciesHz, gainsDb, passbandHz, riseTimeS, delayS, lines }) => {
    const near = lines.filter(({ frequencyHz }) => frequencyHz > RANGE_HZ[0] && frequencyHz < RANGE_HZ[1]);
    linesHz = near.map(({ frequencyHz }) => frequencyHz);
    // The mains come as three lines, a fraction of a hertz apart. The least attenuation stands for them.
    const worst = new Map<number, number>();
    for (const { frequencyHz, attenuationDb } of near) {
      const hertz = Math.round(frequencyHz);
      worst.set(hertz, Math.min(worst.get(hertz) ?? Infinity, Math.round(attenuationDb)));
    }
    plot.setData([frequenciesHz, gainsDb]);
    const ms = (timeS: number): string => unbroken(`${Math.round(timeS * 1000)} ms`);
    byId("response-figures").textContent =
      `Passes ${passbandHz.map((hertz) => hertz.toFixed(1)).join(" to ")} Hz, rises in ${ms(riseTimeS)}, delays ${ms(delayS)}. ` +
      `Takes off ${[...worst].map(([hertz, db]) => unbroken(`${db} dB at ${hertz} Hz`)).join(", ")}.`;
  };
}
