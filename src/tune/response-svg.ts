import { html, type Markup } from "../common/html.js";
import { multiples } from "../common/round-step.js";
import { round } from "../common/text.js";
import { profileText, responseFigures, type Settings } from "./format.js";
import type { Response } from "./response.js";

const WIDTH = 760;
const HEIGHT = 600;
const [LEFT, RIGHT] = [62, WIDTH - 22];
const MAX_CAPTION_LENGTH = 105;
const TOP_DB = 10;
const [INK, SOFT, GRID, CURVE, MARK, BAND] = ["#1c2430", "#566173", "#e0e4ea", "#0072b2", "#b84e00", "#e3f0f9"];

interface Panel {
  top: number;
  bottom: number;
  fromHz: number;
  toHz: number;
  stepHz: number;
  floorDb: number;
}

const NEAR: Panel = { top: 84, bottom: 334, fromHz: 40, toHz: 110, stepHz: 5, floorDb: -80 };
const WIDE: Panel = { top: 410, bottom: 550, fromHz: 0, toHz: 620, stepHz: 50, floorDb: -120 };

/** The gain near the carrier, and over all the traction lines. */
export function responseSvg(response: Response & Settings): string {
  const figures = responseFigures(response).map(([name, value]) => `${name} ${value}.`);
  const profile = profileText(response);
  const caption = profile.length > MAX_CAPTION_LENGTH ? `${profile.slice(0, MAX_CAPTION_LENGTH)}…` : profile;
  const parts = [
    html`<title>The carrier filter's response. Profile: ${profile}</title>`,
    html`<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    text(LEFT, 22, `Carrier filter: ${caption}`, html`text-anchor="start" font-weight="bold"`),
    text(LEFT, 42, `${figures.join(" ")} Dashed: traction lines, with their attenuation.`, html`text-anchor="start"`),
    ...panel(response, NEAR, 0),
    ...panel(response, WIDE, NEAR.toHz),
  ];
  const frame = html`width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}"`;
  const style = html`font-family="sans-serif" font-size="12" text-anchor="middle" fill="${INK}"`;
  const rows = parts.map((part) => html`${part}\n`);
  return html`<svg xmlns="http://www.w3.org/2000/svg" role="img" ${frame} ${style}>\n${rows}</svg>\n`.text;
}

/** The lines above `labelAboveHz` are labelled. */
function panel({ frequenciesHz, gainsDb, passbandHz, lines }: Response, view: Panel, labelAboveHz: number): Markup[] {
  const { top, bottom, fromHz, toHz, stepHz, floorDb } = view;
  const x = (hertz: number): number => round(LEFT + ((hertz - fromHz) / (toHz - fromHz)) * (RIGHT - LEFT), 1);
  const y = (db: number): number =>
    round(top + ((TOP_DB - Math.max(db, floorDb)) / (TOP_DB - floorDb)) * (bottom - top), 1);
  const shown = (hertz: number): boolean => hertz >= fromHz && hertz <= toHz;
  // A notch is narrower than the bins, so the lines' own figures join the curve.
  const curve = frequenciesHz
    .map((hertz, at) => [hertz, gainsDb[at]])
    .concat(lines.map((it) => [it.frequencyHz, -it.attenuationDb]))
    .filter(([hertz]) => shown(hertz))
    .sort(([a], [b]) => a - b)
    .map(([hertz, db]) => `${x(hertz)},${y(db)}`);
  const box = (from: number, to: number, style: Markup): Markup =>
    html`<rect x="${from}" y="${top}" width="${round(to - from, 1)}" height="${bottom - top}" ${style}/>`;

  // Lines that lie too close for a label each share one, with the least attenuation among them.
  const groups: Response["lines"][] = [];
  for (const line of lines.filter(({ frequencyHz }) => shown(frequencyHz) && frequencyHz > labelAboveHz)) {
    const group = groups.at(-1);
    if (group && line.frequencyHz - group[0].frequencyHz < 1) group.push(line);
    else groups.push([line]);
  }
  const labels = groups.map((group, at) => {
    const [before, here, after] = [at - 1, at, at + 1].map((it) => x(groups[it]?.[0].frequencyHz ?? Number.NaN));
    const anchor = after - here < 40 ? "end" : here - before < 40 ? "start" : "middle";
    const leastDb = Math.round(Math.min(...group.map((it) => it.attenuationDb)));
    return text(here, top - 6, `${leastDb} dB`, html`text-anchor="${anchor}" fill="${MARK}"`);
  });

  return [
    box(x(passbandHz[0]), x(passbandHz[1]), html`fill="${BAND}"`),
    ...multiples(stepHz, fromHz, toHz).flatMap((hertz) => [
      html`<path d="M${x(hertz)} ${top}V${bottom}" stroke="${GRID}"/>`,
      text(x(hertz), bottom + 16, hertz),
    ]),
    ...multiples(20, floorDb, 0).flatMap((db) => [
      html`<path d="M${LEFT} ${y(db)}H${RIGHT}" stroke="${GRID}"/>`,
      text(LEFT - 6, y(db) + 4, db, html`text-anchor="end"`),
    ]),
    ...lines
      .filter(({ frequencyHz }) => shown(frequencyHz))
      .map((it) => html`<path d="M${x(it.frequencyHz)} ${top}V${bottom}" stroke="${MARK}" stroke-dasharray="3 4"/>`),
    html`<polyline fill="none" stroke="${CURVE}" stroke-width="1.5" stroke-linejoin="round" points="${curve.join(" ")}"/>`,
    box(LEFT, RIGHT, html`fill="none" stroke="${SOFT}"`),
    ...labels,
    text((LEFT + RIGHT) / 2, bottom + 36, "frequency (Hz)"),
    text(0, 0, "gain (dB)", html`transform="translate(18 ${(top + bottom) / 2}) rotate(-90)"`),
  ];
}

function text(x: number, y: number, content: string | number, attributes?: Markup): Markup {
  return html`<text x="${x}" y="${y}"${attributes && [" ", attributes]}>${content}</text>`;
}
