import { html, type Markup } from "../../common/html.js";
import { multiples } from "../../common/round-step.js";
import { round } from "../../common/text.js";
import { SIDES, type Side } from "../../common/track.js";
import { createPipeline } from "../../decoder/pipeline.js";
import type { Cycle } from "../../decoder/types.js";
import type { Profile } from "../../profile/profile.js";
import { durationOf, sampleRateOf } from "../../synth/layout.js";
import { renderBlocks } from "../../synth/render.js";
import type { Scenario } from "../../synth/scenario.js";
import type { Closest } from "../job.js";

const [WIDTH, HEIGHT, LEFT, LANE, GAP] = [240, 92, 30, 32, 7];
/** The last second's figure has room beside it. */
const SPAN = WIDTH - LEFT - 8;
/** A plot shows this much around the moment, so that the fastest pulses stay apart. */
const [BEFORE_S, SHOWN_S] = [4.5, 6];

/** The 75 Hz level of each coil around the moment at which a trial came nearest, one lane for each. */
export function nearestPlot({ scenario, timeS }: Closest, profile: Profile): Markup {
  const endS = Math.min(durationOf(scenario), Math.max(0, (timeS ?? 0) - BEFORE_S) + SHOWN_S);
  const startS = Math.max(0, endS - SHOWN_S);
  const cycles = cyclesOf(scenario, profile).filter((it, at) => at % 2 === 0 && it.timeS >= startS && it.timeS <= endS);
  const x = (atS: number): number => round(LEFT + (SPAN * (atS - startS)) / (endS - startS), 1);
  const lane = (side: Side, row: number): Markup => {
    const top = GAP + row * (LANE + GAP);
    const levelsA = cycles.map((it) => Math.hypot(it[`${side}Re`], it[`${side}Im`]) || 0);
    const topA = Math.max(5, Math.ceil(Math.max(...levelsA)));
    const points = levelsA.map((levelA, at) => `${x(cycles[at].timeS)},${round(top + LANE * (1 - levelA / topA), 1)}`);
    return html`<path class="axis" d="M${LEFT} ${top}v${LANE}h${SPAN}"/>
<text x="${LEFT - 3}" y="${top + 6}" text-anchor="end">${topA} A</text>
<text x="${LEFT - 3}" y="${top + LANE}" text-anchor="end">0</text>
<polyline class="${side}" points="${points.join(" ")}"/>`;
  };
  return html`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="The level of each coil over time">
${SIDES.map(lane)}
${multiples(1, startS, endS).map((it) => html`<text x="${x(it)}" y="${HEIGHT - 4}" text-anchor="middle">${it}</text>`)}
${timeS !== undefined && html`<path class="moment" d="M${x(timeS)} 0v${2 * (LANE + GAP) + 2}"/>`}
</svg>`;
}

function cyclesOf(scenario: Scenario, profile: Profile): Cycle[] {
  const cycles: Cycle[] = [];
  const onCycle = (cycle: Cycle): number => cycles.push({ ...cycle });
  const pipeline = createPipeline({ sampleRateHz: sampleRateOf(scenario), profile, skipCauses: true, onCycle });
  for (const { left, right } of renderBlocks(scenario)) pipeline.push(left, right);
  pipeline.end();
  return cycles;
}

/** A bar from no margin to 100 % or more. A trial with a violation has none left. */
export function marginBar(share: number): Markup {
  const width = round(100 * Math.max(0, Math.min(1, share)), 1);
  return html`<svg class="bar" viewBox="0 0 100 8" aria-hidden="true"><rect width="100" height="8"/><rect width="${width}" height="8"/></svg>`;
}
