// The chart with its list of findings, its explanation and its spectrum, and the buttons and keys that move them.
import { InputError } from "../../common/errors.js";
import { overlaps, type Span } from "../../common/track.js";
import type { Capture } from "../capture.js";
import { extentOf, type Finding, type FindingKind } from "../finding.js";
import { findingIn, findingsOf, summaryOf } from "../findings.js";
import { momentsOf, type Ruler, rulersOf } from "../rulers.js";
import { Chart } from "./chart.js";
import { byId, element } from "./dom.js";
import { explanation, listRow } from "./explanation.js";
import { messageNodes } from "./messages.js";
import { createSpectrumPlot } from "./spectrum.js";

const LISTED_ON_REQUEST: FindingKind[] = ["code", "gap", "bell", "driver-brake"];
/** Shown before and after a finding. */
const CONTEXT_S = 2.5;
/** Of a longer finding the beginning is shown, where single pulses still tell what went wrong. */
const MAX_ZOOM_S = 12;
/** Shown before and after a moment that was typed. */
const GO_TO_S = 10;

export class Explorer {
  private readonly chart = new Chart(
    (finding) => this.choose(finding),
    () => this.onMove(),
  );
  private readonly showSpectrum = createSpectrumPlot();
  private readonly hint = [...byId("detail").childNodes];
  private readonly rows = new Map<Finding, HTMLButtonElement>();
  private capture: Capture | undefined;
  private rulers: Ruler[] = [];
  private findings: Finding[] = [];
  /** The one that the reader picked. It is explained for as long as it is in view. */
  private chosen: Finding | undefined;
  private explained: Finding | undefined;

  constructor() {
    const { chart } = this;
    const goTo = byId<HTMLInputElement>("go-to");
    const actions: Record<string, [keys: string[], act: () => void]> = {
      previous: [["p"], () => this.step(-1)],
      next: [["n"], () => this.step(1)],
      "zoom-in": [["+", "="], () => chart.zoom(0.5)],
      "zoom-out": [["-"], () => chart.zoom(2)],
      earlier: [["ArrowLeft"], () => chart.pan(-0.2)],
      later: [["ArrowRight"], () => chart.pan(0.2)],
      whole: [["0"], () => chart.moveTo()],
      "go-to": [["g"], () => goTo.select()],
    };
    for (const [id, [, act]] of Object.entries(actions)) if (id !== goTo.id) byId(id).onclick = act;
    document.addEventListener("keydown", (event) => {
      const isTaken =
        event.ctrlKey ||
        event.metaKey ||
        event.altKey ||
        (event.target as Element).matches("input:not([type=checkbox]), select");
      const action = Object.values(actions).find(([keys]) => keys.includes(event.key));
      if (event.target === goTo && event.key === "Enter") this.goTo(goTo.value);
      if (event.target === goTo && event.key === "Escape") goTo.blur();
      if (isTaken || !action || !this.capture) return;
      event.preventDefault();
      action[1]();
      chart.point(0.5);
    });
    byId("list-all").onchange = (): void => this.list();
  }

  show(capture: Capture): void {
    this.capture = capture;
    this.rulers = rulersOf(capture);
    this.findings = findingsOf(capture);
    this.chosen = undefined;
    byId("summary").textContent = summaryOf(capture, this.findings);
    const middleS = Math.round((capture.startS + capture.endS) / 2);
    const examples = this.rulers.map((ruler) => ruler.textAt(middleS).replace(/(:\d\d)\.\d$|(\.\d)\d\d$|\.00/, "$1$2"));
    byId<HTMLInputElement>("go-to").placeholder = examples.filter(Boolean).slice(0, 2).join(" or ");
    this.list();
    this.chart.show(capture, this.findings, this.rulers);
    this.onMove();
  }

  private choose(finding: Finding): void {
    const { startS, endS } = extentOf(finding);
    const untilS = finding.kind === "code" ? endS : Math.min(endS, finding.startS + MAX_ZOOM_S);
    this.chart.moveTo({ startS: startS - CONTEXT_S, endS: untilS + CONTEXT_S });
    this.chosen = finding;
    this.explain(finding, shadedOf(finding));
  }

  /** Keeps the explanation and the spectrum on what is in view. */
  private onMove(): void {
    const { view, isWhole } = this.chart;
    if (isWhole || (this.chosen && !overlaps(extentOf(this.chosen), view))) this.chosen = undefined;
    byId("go-to-note").replaceChildren();
    this.explain(isWhole ? undefined : (this.chosen ?? findingIn(this.findings, view)), view);
  }

  private explain(finding: Finding | undefined, spectrumSpan: Span): void {
    if (this.capture)
      this.showSpectrum(
        this.capture.spectrogram,
        spectrumSpan,
        spectrumSpan === this.chart.view ? "in view" : "shaded",
      );
    this.chart.shade(finding && shadedOf(finding));
    if (finding === this.explained) return;
    byId("detail").replaceChildren(...(finding ? explanation(finding, this.rulers) : this.hint));
    if (this.explained) this.rows.get(this.explained)?.removeAttribute("aria-current");
    this.explained = finding;
    this.markRow();
  }

  private markRow(): void {
    const [list, row] = [byId("found"), this.explained && this.rows.get(this.explained)];
    if (!row) return;
    row.ariaCurrent = "true";
    // Not scrollIntoView, which would move the page too.
    list.scrollTop = Math.min(
      row.offsetTop,
      Math.max(list.scrollTop, row.offsetTop + row.offsetHeight - list.clientHeight),
    );
  }

  private list(): void {
    const listsAll = byId<HTMLInputElement>("list-all").checked;
    const items = document.createDocumentFragment();
    this.rows.clear();
    for (const finding of this.findings.filter(({ kind }) => listsAll || !LISTED_ON_REQUEST.includes(kind))) {
      const row = listRow(finding, this.rulers, () => {
        this.choose(finding);
        if (byId("chart").getBoundingClientRect().bottom < innerHeight) byId("chart").scrollIntoView();
      });
      this.rows.set(finding, row);
      items.append(element("li", {}, row));
    }
    byId("findings").replaceChildren(items);
    this.markRow();
  }

  private step(by: 1 | -1): void {
    const { explained } = this;
    const listed = this.findings.filter((finding) => this.rows.has(finding) || finding === explained);
    const next = explained ? listed[listed.indexOf(explained) + by] : listed.at(by > 0 ? 0 : -1);
    if (next) this.choose(next);
  }

  /** Where the train passed a kilometre more than once, each Enter leads to the next passage. */
  private goTo(typed: string): void {
    const { capture, chart } = this;
    if (!capture || typed.trim() === "") return;
    const note = byId("go-to-note");
    try {
      const moments = momentsOf(typed, capture);
      const at = (moments.indexOf(chart.pinS) + 1) % moments.length;
      this.chosen = undefined;
      chart.moveTo({ startS: moments[at] - GO_TO_S, endS: moments[at] + GO_TO_S });
      chart.pin(moments[at]);
      if (moments.length > 1) note.append(`Passage ${at + 1} of ${moments.length}; press Enter for the next.`);
      note.className = "";
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      note.replaceChildren(...messageNodes(error.message));
      note.className = "problem";
    }
  }
}

function shadedOf(finding: Finding): Span {
  return finding.origin ?? finding;
}
