import { html, type Markup, staticPage } from "../../common/html.js";
import type { FamilyReport, Report } from "../campaign.js";
import { FAMILIES } from "../catalogue.js";
import { profileOf } from "../plan.js";
import { REQUIREMENTS, SINGLE_CHANNEL_REQUIREMENT } from "../requirements.js";
import { findings, limits, marginNote, type Part } from "./parts.js";
import { marginBar, nearestPlot } from "./plots.js";
import { factsOf, marginText, verdictOf, violationsOf } from "./sentences.js";

const STYLE = `
body { max-width: 60rem; margin: 0 auto; padding: 24px 32px; background: #fff; }
h1 { font-size: 22px; }
h2 { margin-top: 22px; padding-bottom: 3px; font-size: 16px; border-bottom: 2px solid var(--navy); }
p, ul, table, dl, .plots, footer { margin-top: 8px; }
ul { padding-left: 18px; }
li + li { margin-top: 3px; }
.verdict { padding: 10px 14px; font-size: 16px; font-weight: 600; border-left: 6px solid var(--accent); background: var(--paper); }
.verdict.failed { color: var(--alarm); border-color: var(--alarm); background: var(--caution-paper); }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 1px 14px; }
dt { color: var(--soft); }
dd, li { overflow-wrap: anywhere; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 3px 6px; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); }
tr, li, figure, footer { break-inside: avoid; }
h2, h2 + p, .requirement, tbody tr:first-child { break-after: avoid; }
.requirement { background: var(--paper); }
.figure { text-align: right; white-space: nowrap; }
.figure + :not(.figure) { padding-left: 16px; }
.failed { color: var(--alarm); font-weight: 600; }
.bar { width: 70px; height: 6px; fill: var(--line); }
.bar rect + rect { fill: var(--accent); }
.margin { white-space: nowrap; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(200px, 1fr)); gap: 10px 14px; }
figure svg { overflow: visible; }
figure text { font-size: 8px; fill: var(--soft); }
figure :is(path, polyline) { fill: none; stroke-width: 0.8; stroke-linejoin: round; }
.axis { stroke: var(--line); }
.moment { stroke: var(--ink); stroke-dasharray: 3 2; }
.left { stroke: #0072b2; color: #0072b2; }
.right { stroke: #d55e00; color: #d55e00; }
@page {
  size: A4; margin: 15mm; font: 9px system-ui, sans-serif;
  @bottom-left { content: "atbeg safety campaign"; }
  @bottom-right { content: "page " counter(page) " of " counter(pages); }
}
@media print { :root { font-size: 11px; } small, footer { font-size: 10px; } body { max-width: none; padding: 0; } }
`;

/** One page to hand to an assessor. It has no script, and loads nothing. */
export function formatDossier(report: Report): string {
  const body = html`<h1>atbeg safety campaign</h1>
<p class="verdict ${report.passed ? "" : "failed"}">${verdictOf(report)}</p>
<dl>${factsOf(report).map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>
${findings(report).map(render)}
<h2>Requirements</h2>
${render(marginNote(report))}
${requirementTable(report)}
${plots(report)}
${limits(report).map(render)}
<footer>atbeg is an engineering tool, not certified equipment. RIS is the Regeling indienststelling spoorvoertuigen, and
STMA-n an item of the STM ATB safety dossier.</footer>`;
  return staticPage({ title: `atbeg safety campaign, ${report.date}`, style: STYLE, body });
}

function render(part: Part): Markup {
  if ("heading" in part) return html`<h2>${part.heading}</h2>\n`;
  if ("text" in part) return html`<p>${part.text}</p>\n`;
  if ("items" in part) return html`<ul>${part.items.map((item) => html`<li>${item}</li>`)}</ul>\n`;
  const [head, ...body] = part.rows;
  const kind = (column: number): string => (part.figures.includes(column) ? "figure" : "");
  return html`<table><thead><tr>${head.map((cell, at) => html`<th class="${kind(at)}">${cell}</th>`)}</tr></thead>
${body.map((row) => html`<tr>${row.map((cell, at) => html`<td class="${kind(at)}">${cell}</td>`)}</tr>\n`)}</table>\n`;
}

/** The families of each requirement, in the order of the page. */
function byRequirement({ families }: Report): [requirement: string, families: FamilyReport[]][] {
  return [...new Set(families.map((it) => it.requirement))]
    .sort((a, b) => +(b === SINGLE_CHANNEL_REQUIREMENT) - +(a === SINGLE_CHANNEL_REQUIREMENT))
    .map((name) => [name, families.filter((it) => it.requirement === name)]);
}

function requirementTable(report: Report): Markup {
  const group = ([name, families]: [string, FamilyReport[]]): Markup => html`<tbody>
<tr class="requirement"><th colspan="5">${[name, REQUIREMENTS[name]].filter(Boolean).join(": ")}</th></tr>
${families.map(familyRow)}</tbody>`;
  return html`<table><thead><tr><th>family</th><th class="figure">trials</th><th>violations</th>
<th class="figure">naive</th><th>nearest margin</th></tr></thead>${byRequirement(report).map(group)}</table>`;
}

function familyRow(family: FamilyReport): Markup {
  const { name, about, trials, naiveUnsafe, worstMargin } = family;
  const violations = violationsOf([family]);
  return html`<tr><td>${name}<small>${about}</small></td><td class="figure">${trials}</td>
<td class="${violations && "failed"}">${violations || "none"}</td><td class="figure">${naiveUnsafe}</td>
<td class="margin">${worstMargin && marginBar(worstMargin.share)} ${marginText(family)}<small>${worstMargin?.name}</small></td></tr>\n`;
}

/** A scenario holds no recording, and a fault behind the decoder changes no sample: those have nothing to plot. */
function plots(report: Report): Markup | false {
  const families = byRequirement(report).flatMap(([, own]) => own);
  const figures = families.flatMap((it) => {
    const family = FAMILIES.find(({ name }) => name === it.name);
    if (!it.worstMargin || report.recording || family?.unit) return [];
    const { code, name } = it.worstMargin;
    return html`<figure><figcaption>${it.name}<small>${code && `code ${code}: `}${marginText(it)}, ${name}</small></figcaption>
${nearestPlot(it.worstMargin, profileOf(report, family))}</figure>\n`;
  });
  return (
    figures.length > 0 &&
    html`<h2>Where each family came nearest</h2>
<p>The 75 Hz level in the <span class="left">left coil (above)</span> and the <span class="right">right coil (below)</span>,
over seconds of the trial that came nearest. The dashed line is the moment of the margin.</p>
<div class="plots">${figures}</div>`
  );
}
