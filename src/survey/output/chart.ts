// One track as a picture: a row for each run over a common kilometre axis, coloured by margin.
import { causeLabel } from "../../causes/cause.js";
import { html, type Markup } from "../../common/html.js";
import { multiples, roundStep } from "../../common/round-step.js";
import { round } from "../../common/text.js";
import { SIDES, type Side } from "../../common/track.js";
import { groupBy } from "../collections.js";
import { type Finding, kmText } from "../finding.js";
import { across, type Limits, mayBeLevel, type Run, stretchOfLegs } from "../passes.js";
import { kmOf, type Leg, type Stretch } from "../summary.js";

const [WIDTH, PLOT_LEFT, PLOT_RIGHT] = [1200, 230, 1130];
const PLOT_TOP = 52;
/** Rows are as high as these allow. Below `LABELLED`, a run's name shows on hovering only. */
const [MAX_ROW, LABELLED, MIN_ROW, USUAL_HEIGHT] = [34, 14, 4, 900];

interface Shade {
  belowA: number;
  colour: string;
  label: string;
}

/** From red through yellow to blue, which readers who confuse red and green can tell apart. */
export function shadesOf({ minHighA, smallA }: Limits): Shade[] {
  const limits = [minHighA, smallA, smallA + 0.3 * minHighA, smallA + 0.7 * minHighA];
  const margin = (levelA: number): string => `${Math.round(100 * (levelA / minHighA - 1))} % (${levelA.toFixed(1)} A)`;
  return [
    ...["#c62828", "#f58b4c", "#fbdf8b", "#d5e8f2"].map((colour, at) => ({
      belowA: limits[at],
      colour,
      label: `under ${margin(limits[at])}`,
    })),
    { belowA: Infinity, colour: "#8dbbdc", label: "more" },
  ];
}

/** For a loss of code that the level does not explain. */
export const OTHER_LOSS = "#5e3c99";

export type Numbered = Finding & { number: number };

export function chartOf(runs: readonly Run[], findings: readonly Numbered[], limits: Limits): Markup {
  const whole = stretchOfLegs(runs.flatMap(({ legs }) => legs));
  const x = (km: number): number =>
    round(PLOT_LEFT + ((km - whole.fromKm) / (whole.toKm - whole.fromKm)) * (PLOT_RIGHT - PLOT_LEFT), 1);
  const pitch = Math.max(MIN_ROW, Math.min(MAX_ROW, Math.floor(USUAL_HEIGHT / runs.length)));
  const height = pitch - Math.floor(pitch / 5);
  const bottom = PLOT_TOP + runs.length * pitch;
  const shades = shadesOf(limits);
  const box = ({ fromKm, toKm }: Stretch, y: number, boxHeight: number): Markup =>
    html`x="${x(fromKm)}" width="${round(Math.max(1, x(toKm) - x(fromKm)), 1)}" y="${y}" height="${boxHeight}"`;
  const badge = ({ number, text }: Numbered, left: number, top: number): Markup =>
    html`<a class="badge" href="#finding-${number}"><title>${text}</title><circle cx="${left}" cy="${top}" r="9"/><text x="${left}" y="${top + 4}">${number}</text></a>`;

  const row = (run: Run, at: number): Markup => {
    const own = findings.filter(({ where, runsFor }) => where !== "track" && runsFor.includes(run.recording));
    const losses = run.legs.flatMap((leg) =>
      leg.losses.map((loss) => {
        const about = `${run.recording}, ${kmText(loss)}: ${causeLabel({ name: loss.cause })}: ${loss.text}`;
        return html`<rect class="loss" ${box(loss, 0, height)} fill="${mayBeLevel(loss) ? "transparent" : OTHER_LOSS}"><title>${about}</title></rect>`;
      }),
    );
    const name = [`train ${run.train}`, run.date, run.recording].filter(Boolean).join(", ");
    const labels = html`${labelOf(run, height)}${own.slice(0, 3).map((finding, place) => badge(finding, PLOT_RIGHT + 16 + 21 * place, height / 2))}`;
    return html`<g transform="translate(0 ${PLOT_TOP + at * pitch})"><title>${name}</title>
${run.legs.map((leg) => SIDES.map((rail) => laneOf(leg, rail, shades, x, height)))}${losses}${pitch >= LABELLED && labels}</g>
`;
  };
  const columns = findings.flatMap((finding) => {
    const { where, fromKm, toKm, track = "" } = finding;
    if (where !== "track" || track !== runs[0].track || fromKm === undefined || toKm === undefined) return [];
    return html`<rect class="column" ${box({ fromKm, toKm }, PLOT_TOP - 4, bottom - PLOT_TOP + 2)}/>${badge(finding, x((fromKm + toKm) / 2), PLOT_TOP - 15)}`;
  });
  const ticks = ticksOf(whole).map(
    (km) => html`<path class="tick" d="M${x(km)} 20V${bottom}"/><text class="km" x="${x(km)}" y="14">km ${km}</text>`,
  );
  return html`<svg class="${pitch < LABELLED && "dense"}" viewBox="0 0 ${WIDTH} ${bottom + 4}" role="img" aria-label="The margin of each run by kilometre">
${ticks}
${runs.map(row)}${columns}</svg>`;
}

function labelOf({ train, date, recording, legs }: Run, height: number): Markup {
  const short = (text: string, most: number): string => (text.length > most ? `…${text.slice(1 - most)}` : text);
  const arrow = html`<text class="way" x="${PLOT_LEFT - 8}" y="${height / 2 + 5}">${legs[0].toward === "rising" ? "→" : "←"}</text>`;
  const heading = html`<tspan class="train">${short(train, 14)}</tspan> <tspan dx="4">${date}</tspan>`;
  if (height < MAX_ROW * 0.7) return html`<text y="${height / 2 + 4}">${heading}</text>${arrow}`;
  return html`<text y="11">${heading}</text><text class="file" y="25">${short(recording, 32)}</text>${arrow}`;
}

/** One rail of one leg. Where several bins share a pixel, the weakest shows. */
function laneOf(leg: Leg, rail: Side, shades: readonly Shade[], x: (km: number) => number, height: number): Markup[] {
  const levels = leg[`${across(rail, leg.toward)}A`];
  const perPixel = Math.ceil(
    1 / Math.max(0.001, (x(kmOf(leg.firstBin + levels.length)) - x(kmOf(leg.firstBin))) / levels.length),
  );
  const pieces: { shade?: Shade; from: number; to: number }[] = [];
  for (let from = 0; from < levels.length; from += perPixel) {
    const to = Math.min(levels.length, from + perPixel);
    const levelA = Math.min(...levels.slice(from, to));
    const shade = shades.find(({ belowA }) => levelA < belowA);
    const open = pieces.at(-1);
    if (open && open.shade === shade) open.to = to;
    else pieces.push({ shade, from, to });
  }
  const laneHeight = height / 2 - (height >= LABELLED ? 0.5 : 0);
  const top = rail === "left" ? 0 : height - laneHeight;
  return [...groupBy(pieces, ({ shade }) => shade)].map(([shade, own]) => {
    const edges = own.map(({ from, to }) => [from, to].map((bin) => x(kmOf(leg.firstBin + bin))));
    return html`<path fill="${shade?.colour}" d="${edges.map(([from, to]) => `M${from} ${top}H${to}v${laneHeight}H${from}z`)}"/>`;
  });
}

/** At most twelve round kilometres. */
function ticksOf({ fromKm, toKm }: Stretch): number[] {
  return multiples(roundStep((toKm - fromKm) / 11), fromKm, toKm).map((km) => round(km, 3));
}
