import { type Content, html, type Markup, staticPage } from "../../common/html.js";
import { counted } from "../../common/text.js";
import { groupBy } from "../collections.js";
import type { Survey } from "../survey.js";
import { chartOf, type Numbered, OTHER_LOSS, shadesOf } from "./chart.js";
import { blindSpotsOf, headingOf, leftOutText, NOTHING_FOUND, overviewOf, STATE_TEXTS, verdictOf } from "./words.js";

const STYLE = `
body { display: grid; grid-template-columns: minmax(0, 1fr); gap: 10px; max-width: 1280px; padding: 12px; margin: auto; overflow-wrap: anywhere; }
header { display: flex; gap: 14px; align-items: center; }
h1 { font-size: 16px; }
h2, h3 { font-size: 14px; }
.brand { flex: none; }
.card { padding: 10px 14px; }
.chart { overflow-x: auto; }
svg { display: block; width: 100%; min-width: 800px; margin: 4px 0 8px; fill: var(--ink); }
svg path { shape-rendering: crispEdges; }
.tick { stroke: var(--line); }
.km { text-anchor: middle; fill: var(--soft); }
.way { font-size: 16px; text-anchor: end; }
.train { font-weight: 700; }
.file { font-size: 11px; fill: var(--soft); }
.loss { stroke: #000; stroke-width: 2; }
.dense .loss { stroke: none; }
.column { fill: none; stroke: var(--ink); stroke-dasharray: 4 3; }
.badge text { font-size: 12px; font-weight: 700; text-anchor: middle; fill: #fff; }
.badge circle { fill: var(--navy); }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; font-size: 12px; }
.findings { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 460px), 1fr)); gap: 10px; }
.findings .card { border-left: 5px solid var(--caution); }
.findings .lost { border-left-color: #c62828; }
.findings :target { outline: 2px solid var(--accent); }
.number { display: inline-block; min-width: 20px; margin-right: 4px; color: #fff; text-align: center; background: var(--navy); border-radius: 10px; }
.state { margin-left: 6px; font-weight: 400; color: var(--soft); }
.note { background: var(--caution-paper); }
details { font-size: 12px; color: var(--soft); }
`;

/** A longer picture would push a few findings out of sight. */
const MAX_RUNS_FIRST = 30;

/** One file with no script, which loads nothing. */
export function surveyPage(survey: Survey): string {
  const { runs, limits, unreadable, version } = survey;
  const findings = survey.findings.map((finding, at): Numbered => ({ ...finding, number: at + 1 }));
  const swatch = (style: string, label: string): Markup =>
    html`<span><span class="swatch" style="${style}"></span>${label}</span>`;
  const legend = html`<p class="legend"><b>Margin</b>${shadesOf(limits).map(({ colour, label }) => swatch(`background: ${colour}`, label))}
${swatch("border: 2px solid #000", "code lost")}${swatch(`background: ${OTHER_LOSS}`, "lost by another cause than the level")}</p>
<small>The upper half of a row is the left rail and the lower half the right rail, as seen toward rising kilometres.
A fault of the track stands out as a column, and one of a train as its rows.</small>`;
  const charts = [...groupBy(runs, ({ track }) => track)].map(
    ([track, own]) =>
      html`<section class="card chart">${track !== "" && html`<h2>Track ${track}</h2>`}${chartOf(own, findings, limits)}${legend}</section>`,
  );
  const notes = [...blindSpotsOf(survey), ...unreadable.map(leftOutText)];
  const cards = html`<section class="findings">${findings.map(findingCard)}</section>`;
  const body = html`<header><span class="brand">atbeg</span><div><h1>Track or train?</h1><small>${overviewOf(survey)}</small></div></header>
${notes.length > 0 && html`<section class="card note">${notes.map((note) => html`<p>${note}</p>`)}</section>`}
${runs.length > MAX_RUNS_FIRST && findings.length < MAX_RUNS_FIRST ? [cards, charts] : [charts, cards]}
${findings.length === 0 && runs.length > 0 && html`<p class="card">${NOTHING_FOUND}</p>`}
<footer>Made by atbeg ${version}, an engineering tool and not certified equipment.</footer>`;
  return staticPage({ title: "atbeg survey", style: STYLE, body });
}

function findingCard(finding: Numbered): Markup {
  const { number, state, text, runsFor, runsAgainst } = finding;
  const listed = (label: string, names: string[]): Content =>
    names.length > 0 && html`<p>${label}: ${names.join(", ")}</p>`;
  return html`<article class="card ${state}" id="finding-${number}">
<h3><span class="number">${number}</span> ${verdictOf(finding).toUpperCase()} ${headingOf(finding)} <span class="state">${STATE_TEXTS[state]}</span></h3>
<p>${text}</p>
<details><summary>${counted(runsFor.length, "run")} for, ${runsAgainst.length} against</summary>${listed("For", runsFor)}${listed("Against", runsAgainst)}</details>
</article>
`;
}
