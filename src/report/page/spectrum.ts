import type { Side, Span } from "../../common/track.js";
import { CEILING_DB, FLOOR_DB, ROWS, type Spectrogram } from "../spectrogram.js";
import { element, select } from "./dom.js";
import { axis, type Panel, paint } from "./plot.js";

const TICKS_HZ = [25, 50, 75, 150, 300, 600, 1200, 2400];
/** From light to dark, so that it reads without colour too. */
const RAMP = [
  [255, 255, 255],
  [160, 204, 234],
  [46, 124, 190],
  [38, 48, 136],
  [24, 4, 40],
];
const PALETTE = Array.from({ length: CEILING_DB - FLOOR_DB + 1 }, (_, level) => {
  const place = (level / (CEILING_DB - FLOOR_DB)) * (RAMP.length - 1);
  const [from, to] = [RAMP[Math.floor(place)], RAMP[Math.ceil(place)]];
  return [...from.map((value, at) => value + (to[at] - value) * (place % 1)), 255];
});

/** The choice outlives a new decode. ATBVv tones are in the right coil. */
const coil = select(["right", "left"]);
coil.ariaLabel = "Coil of the spectrogram";

export function spectrumPanel(spectrogram: Spectrogram, redraw: () => void): Panel {
  coil.onchange = redraw;
  const ramp = element("i", { className: "ramp" });
  ramp.style.background = `linear-gradient(to right, ${RAMP.map((rgb) => `rgb(${rgb})`)})`;
  const ticksHz = TICKS_HZ.filter((hertz) => hertz < spectrogram.highestHz);
  return {
    name: "spectrogram",
    title: "Spectrogram",
    extras: [
      element("span", {}, coil, " coil"),
      element("span", { className: "key" }, `${FLOOR_DB}`, ramp, `${CEILING_DB} dB re 1 A`),
    ],
    height: 190,
    axis: axis("Hz", { splits: ticksHz.map(Math.log), values: ticksHz.map(String), space: 8, grid: { show: false } }),
    frame: () => ({ range: [Math.log(spectrogram.lowestHz), Math.log(spectrogram.highestHz)] }),
    over: (plot, view) =>
      paint(plot, (ctx, width, height) => {
        ctx.drawImage(
          picture(spectrogram, coil.value as Side, view, Math.max(1, Math.round(width))),
          0,
          0,
          width,
          height,
        );
      }),
  };
}

/** Each pixel shows the strongest of the columns under it, so that a short tone stays visible in a long view. */
function picture(spectrogram: Spectrogram, side: Side, view: Span, width: number): HTMLCanvasElement {
  const { startS, columnS, [side]: cells } = spectrogram;
  const image = new ImageData(width, ROWS);
  const columnAt = (x: number): number =>
    Math.floor((view.startS + ((view.endS - view.startS) * x) / width - startS) / columnS);
  for (let x = 0; x < width; x++) {
    const [first, end] = [columnAt(x), Math.max(columnAt(x + 1), columnAt(x) + 1)];
    for (let row = 0; row < ROWS; row++) {
      let level = 0;
      for (let column = first; column < end; column++) level = Math.max(level, cells[column * ROWS + row] ?? 0);
      image.data.set(PALETTE[level], 4 * ((ROWS - 1 - row) * width + x));
    }
  }
  const canvas = element("canvas", { width, height: ROWS });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}
