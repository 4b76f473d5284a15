// The spectrum of the span that the reader looks at.
import { significant } from "../../common/text.js";
import { SIDES, type Span } from "../../common/track.js";
import { durationText, unbroken } from "../finding.js";
import { peaksOf, spectrumOf } from "../span-spectrum.js";
import { CEILING_DB, FLOOR_DB, SEAM_HZ, type Spectrogram } from "../spectrogram.js";
import { byId, element, swatch } from "./dom.js";
import { axis, COLOURS, sidePlot } from "./plot.js";

const RANGES: Record<string, { hertz: [number, number]; ticksHz: number[] }> = {
  near: { hertz: [42, 112], ticksHz: [50, 60, 66.7, 75, 83.3, 100] },
  all: { hertz: [20, 3200], ticksHz: [25, 75, 150, 300, 700, 2000] },
};
const TICKS_A = [0.1, 1, 10, 100];
const MAX_PEAKS = 4;

/** Sets the plot up, and returns the function that shows a span in it. `which` says how the span was chosen. */
export function createSpectrumPlot(): (spectrogram: Spectrogram, span: Span, which: string) => void {
  const choice = byId<HTMLSelectElement>("spectrum-range");
  const range = (): (typeof RANGES)[string] => RANGES[choice.value];
  const plot = sidePlot(byId("spectrum-plot"), 140, {
    scales: {
      x: { time: false, range: () => range().hertz.map(Math.log) as [number, number] },
      y: { range: [FLOOR_DB, CEILING_DB] },
    },
    axes: [
      axis("Hz", {
        label: undefined,
        size: 20,
        space: 1,
        splits: () => range().ticksHz.map(Math.log),
        values: () => range().ticksHz.map((hertz, at, all) => (at === all.length - 1 ? `${hertz} Hz` : hertz)),
      }),
      axis("A", {
        label: undefined,
        size: 44,
        space: 1,
        splits: TICKS_A.map((levelA) => 20 * Math.log10(levelA)),
        values: TICKS_A.map((levelA) => `${levelA} A`),
      }),
    ],
    series: [
      {},
      ...SIDES.map((side) => ({
        stroke: COLOURS[side],
        width: side === "left" ? 2 : 1.1,
        pxAlign: false,
        points: { show: false },
      })),
    ],
  });

  return function show(spectrogram, span, which): void {
    const spectrum = spectrumOf(spectrogram, span);
    const [lowestHz, highestHz] = range().hertz;
    choice.onchange = (): void => show(spectrogram, span, which);
    byId("spectrum-span").textContent = `${which}, ${durationText(span)}`;
    plot.setData([spectrum.frequenciesHz.map(Math.log), spectrum.left, spectrum.right]);
    const rows = SIDES.map((side) => {
      const peaks = peaksOf(spectrum, side)
        .filter(({ frequencyHz }) => frequencyHz >= lowestHz && frequencyHz <= highestHz)
        .slice(0, MAX_PEAKS)
        .sort((a, b) => a.frequencyHz - b.frequencyHz)
        .map(({ frequencyHz, levelA }) =>
          unbroken(
            `${significant(levelA, 2)} A ${frequencyHz < SEAM_HZ ? "at" : "near"} ${significant(frequencyHz, 3)} Hz`,
          ),
        );
      return element(
        "p",
        {},
        element("span", {}, swatch(COLOURS[side]), `${side} `),
        element("span", {}, peaks.join(", ") || "no line stands out"),
      );
    });
    byId("peaks").replaceChildren(...rows);
  };
}
