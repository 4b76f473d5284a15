import { significant } from "../../common/text.js";
import { SIDES, type Side, type Span } from "../../common/track.js";
import { type Band, CEILING_DB, FLOOR_DB, type Spectrogram } from "../spectrogram.js";
import { element, select } from "./dom.js";
import { axis, type Panel, paint } from "./plot.js";

const HEIGHT_PX = 190;
const TICKS_HZ = [25, 50, 75, 150, 300, 600, 1200, 2400];
/** From light to dark, so that it reads without colour too. */
const RAMP = [
  [255, 255, 255],
  [160, 204, 234],
  [46, 124, 190],
  [38, 48, 136],
  [24, 4, 40],
];
const COLOURS = Array.from({ length: CEILING_DB - FLOOR_DB + 1 }, (_, level) => {
  const place = (level / (CEILING_DB - FLOOR_DB)) * (RAMP.length - 1);
  const [from, to] = [RAMP[Math.floor(place)], RAMP[Math.ceil(place)]];
  return [...from.map((value, at) => value + (to[at] - value) * (place % 1)), 255];
});
/** A whole pixel for each level. */
const PALETTE = new Uint32Array(Uint8Array.from(COLOURS.flat()).buffer);

/** The choice outlives a new decode. */
const coil = select(["both coils", "left coil", "right coil"]);
coil.ariaLabel = "Coil of the spectrogram";

/** None for a recording that is shorter than a window. */
export function spectrogramPanel(spectrogram: Spectrogram, redraw: () => void): Panel[] {
  const bands = Object.values(spectrogram).filter((band) => band.left.length > 0);
  if (bands.length === 0) return [];
  coil.onchange = redraw;
  const ramp = element("i", { className: "ramp" });
  ramp.style.background = `linear-gradient(to right, ${RAMP.map((rgb) => `rgb(${rgb})`)})`;
  const edgesHz = bands.flatMap((band) => band.edgesHz);
  const range: [number, number] = [Math.log(Math.min(...edgesHz)), Math.log(Math.max(...edgesHz))];
  const ticksHz = TICKS_HZ.filter((hertz) => Math.log(hertz) > range[0] && Math.log(hertz) < range[1]);
  const amperes = (levelDb: number): string => `${significant(10 ** (levelDb / 20), 1)} A`;
  return [
    {
      name: "spectrogram",
      title: "Spectrogram",
      extras: [coil, element("span", { className: "key" }, amperes(FLOOR_DB), ramp, amperes(CEILING_DB))],
      height: HEIGHT_PX,
      axis: axis("Hz", { splits: ticksHz.map(Math.log), values: ticksHz.map(String), space: 8, grid: { show: false } }),
      frame: () => ({ range }),
      over: (plot, view) =>
        paint(plot, (ctx, width, height) => {
          const sides = SIDES.filter((side) => coil.value.startsWith(side) || coil.selectedIndex === 0);
          ctx.drawImage(picture(bands, sides, view, range, Math.max(1, Math.round(width))), 0, 0, width, height);
        }),
    },
  ];
}

/** Each pixel shows the strongest of the cells under it, so that a short tone stays visible in a long view. */
function picture(
  bands: Band[],
  sides: Side[],
  view: Span,
  [bottom, top]: [number, number],
  width: number,
): HTMLCanvasElement {
  const levels = new Uint8Array(width * HEIGHT_PX);
  for (const band of bands) {
    const rows = band.edgesHz.length - 1;
    const ys = band.edgesHz.map((hertz) =>
      Math.min(HEIGHT_PX - 1, Math.floor((HEIGHT_PX * (top - Math.log(hertz))) / (top - bottom))),
    );
    const columnAt = (x: number): number =>
      Math.floor((view.startS + ((view.endS - view.startS) * x) / width - band.startS) / band.columnS);
    for (const cells of sides.map((side) => band[side])) {
      for (let x = 0; x < width; x++) {
        const first = Math.max(0, Math.min(columnAt(x), cells.length / rows - 1));
        const end = Math.min(Math.max(columnAt(x + 1), first + 1), cells.length / rows);
        for (let row = 0; row < rows; row++) {
          let level = 0;
          for (let column = first; column < end; column++) level = Math.max(level, cells[column * rows + row]);
          for (let y = ys[row + 1]; y < Math.max(ys[row], ys[row + 1] + 1); y++)
            levels[y * width + x] = Math.max(levels[y * width + x], level);
        }
      }
    }
  }
  const image = new ImageData(width, HEIGHT_PX);
  const pixels = new Uint32Array(image.data.buffer);
  for (let at = 0; at < levels.length; at++) pixels[at] = PALETTE[levels[at]];
  const canvas = element("canvas", { width, height: HEIGHT_PX });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}
