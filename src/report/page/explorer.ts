// The chart with its list of findings, its buttons and its keys.
import { spanText } from "../../replay/output/text.js";
import { type Finding, type FindingKind, findingsOf, summaryOf } from "../findings.js";
import type { Run } from "../run.js";
import { Chart } from "./chart.js";
import { byId, element } from "./dom.js";
import { lookOf } from "./lanes.js";

const ALWAYS_LISTED: FindingKind[] = ["dropout", "fault", "beacon", "intervention", "out-of-service"];
/** Shown before and after a finding. */
const CONTEXT_S = 2.5;
/** Of a longer finding the beginning is shown, where single pulses still tell what went wrong. */
const MAX_ZOOM_S = 12;

/** Sets the explorer up, and returns the function that gives it a run. */
export function createExplorer(): (run: Run) => void {
  const chart = new Chart(choose);
  const listAll = byId<HTMLInputElement>("list-all");
  const hint = [...byId("detail").childNodes];
  const rows = new Map<Finding, HTMLButtonElement>();
  let findings: Finding[] = [];
  let chosen: Finding | undefined;

  function choose(finding: Finding | undefined): void {
    for (const [listed, row] of rows) row.ariaCurrent = listed === finding ? "true" : null;
    chosen = finding;
    byId("detail").replaceChildren(...(finding ? explanation(finding) : hint));
    const startS = finding?.causeS ?? finding?.startS ?? 0;
    chart.mark(finding ? { startS, endS: finding.endS } : null);
    if (!finding) return;
    const endS = finding.kind === "code" ? finding.endS : Math.min(finding.endS, finding.startS + MAX_ZOOM_S);
    chart.zoomTo({ startS: startS - CONTEXT_S, endS: endS + CONTEXT_S });
    const [list, row] = [byId("findings"), rows.get(finding)];
    // Not scrollIntoView, which would move the page too.
    if (row)
      list.scrollTop = Math.max(
        Math.min(list.scrollTop, row.offsetTop),
        row.offsetTop + row.offsetHeight - list.clientHeight,
      );
  }

  function list(): void {
    rows.clear();
    const items = document.createDocumentFragment();
    for (const finding of findings.filter(({ kind }) => listAll.checked || ALWAYS_LISTED.includes(kind))) {
      const onclick = (): void => {
        choose(finding);
        if (byId("chart").getBoundingClientRect().bottom < innerHeight / 2) byId("chart").scrollIntoView();
      };
      const time = element("span", { className: "time" }, `${finding.startS.toFixed(2)} s`);
      const row = element(
        "button",
        { onclick },
        swatch(finding),
        element("b", {}, finding.title),
        time,
        element("small", {}, finding.details[0]),
      );
      rows.set(finding, row);
      items.append(element("li", {}, row));
    }
    byId("findings").replaceChildren(items);
  }

  function move(by: 1 | -1): void {
    const listed = findings.filter((finding) => rows.has(finding) || finding === chosen);
    const next = chosen ? listed[listed.indexOf(chosen) + by] : listed.at(by > 0 ? 0 : -1);
    if (next) choose(next);
  }

  const actions: Record<string, [keys: string[], act: () => void]> = {
    previous: [["p"], () => move(-1)],
    next: [["n"], () => move(1)],
    "zoom-in": [["+", "="], () => chart.zoom(0.5)],
    "zoom-out": [["-"], () => chart.zoom(2)],
    earlier: [["ArrowLeft"], () => chart.pan(-0.2)],
    later: [["ArrowRight"], () => chart.pan(0.2)],
    whole: [["0"], () => chart.zoomTo()],
  };
  for (const [id, [, act]] of Object.entries(actions)) byId(id).onclick = act;
  document.addEventListener("keydown", (event) => {
    const isTaken =
      event.ctrlKey || event.metaKey || event.altKey || (event.target as Element).matches("input, select");
    const action = Object.values(actions).find(([keys]) => keys.includes(event.key));
    if (isTaken || !action || findings.length === 0) return;
    event.preventDefault();
    action[1]();
    chart.point(0.5);
  });
  listAll.onchange = list;

  return (run) => {
    findings = findingsOf(run);
    byId("summary").textContent = summaryOf(run, findings);
    chart.show(run, findings);
    list();
    choose(undefined);
  };
}

function swatch(finding: Finding): HTMLElement {
  const box = element("i", { className: "swatch" });
  box.style.background = lookOf(finding)[0];
  return box;
}

function explanation(finding: Finding): Node[] {
  const [leading, ...others] = finding.details;
  const since =
    finding.kind === "dropout" && finding.causeS !== undefined ? `, last pulse at ${finding.causeS.toFixed(2)} s` : "";
  return [
    element("p", {}, swatch(finding), element("b", {}, `${finding.title}: `), leading),
    element("small", {}, [spanText(finding) + since, ...others].join(" · ")),
  ];
}
