// The three tabs beside the chart.
import { byId } from "./dom.js";

const tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];
const panelOf = (tab: HTMLElement): HTMLElement => byId(tab.getAttribute("aria-controls") ?? "");
for (const tab of tabs) tab.onclick = (): void => reveal(panelOf(tab));

/** Opens the tab and the folds that an element is in. */
export function reveal(target: HTMLElement): void {
  for (let fold = target.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null)
    fold.open = true;
  if (!target.closest("[role=tabpanel]")) return;
  for (const tab of tabs) {
    panelOf(tab).hidden = !panelOf(tab).contains(target);
    tab.ariaSelected = String(!panelOf(tab).hidden);
  }
}
