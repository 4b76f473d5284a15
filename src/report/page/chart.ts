// All strips on one time axis, and the ways to move along it.
import type { Span } from "../../common/track.js";
import { spanText } from "../../replay/output/text.js";
import type { Finding } from "../findings.js";
import type { Run } from "../run.js";
import { byId } from "./dom.js";
import { type Lanes, lanesPanel } from "./lanes.js";
import { signalPanels, speedPanels } from "./panels.js";
import { spectrumPanel } from "./spectrum.js";
import { mountStrip, type Strip } from "./strips.js";

const MIN_VIEW_S = 0.2;
const MIN_DRAG_PX = 6;

export class Chart {
  private readonly root = byId("chart");
  private strips: Strip[] = [];
  private lanes: Lanes | undefined;
  private whole: Span = { startS: 0, endS: 1 };
  private view = this.whole;
  private chosen: Span | null = null;
  private dragFromX: number | null = null;
  private isDue = false;

  constructor(private readonly onPick: (finding: Finding) => void) {
    new ResizeObserver(() => this.redraw()).observe(this.root);
    this.listen();
  }

  /** The view stays if the run covers the same time, as it does after a change of setting. */
  show(run: Run, findings: readonly Finding[]): void {
    this.lanes = lanesPanel(findings);
    const panels = [...speedPanels(run), ...signalPanels(run), spectrumPanel(run.spectrogram, () => this.redraw())];
    const old = this.strips;
    const others = panels.map((panel) => mountStrip(panel, panel === panels.at(-1) ? "bottom" : null));
    this.strips = [mountStrip(this.lanes, "top"), ...others];
    byId("band").replaceChildren(this.strips[0].element);
    byId("strips").replaceChildren(...others.map((strip) => strip.element));
    for (const strip of old) strip.destroy();
    const isSame = run.startS === this.whole.startS && run.endS === this.whole.endS;
    this.whole = { startS: run.startS, endS: run.endS };
    if (!isSame) this.view = this.whole;
    this.draw();
  }

  /** Marks a span in every strip. */
  mark(span: Span | null): void {
    this.chosen = span;
    this.redraw();
  }

  zoomTo({ startS, endS }: Span = this.whole): void {
    const lengthS = Math.min(Math.max(endS - startS, MIN_VIEW_S), this.whole.endS - this.whole.startS);
    const fromS = Math.max(this.whole.startS, Math.min(startS, this.whole.endS - lengthS));
    this.view = { startS: fromS, endS: fromS + lengthS };
    this.redraw();
  }

  /** Scales the view's length, around a share of its width. */
  zoom(factor: number, around = 0.5): void {
    const scale = Math.max(factor, MIN_VIEW_S / (this.view.endS - this.view.startS));
    this.zoomTo({ startS: this.timeAt(around * (1 - scale)), endS: this.timeAt(around + (1 - around) * scale) });
  }

  pan(share: number): void {
    this.zoomTo({ startS: this.timeAt(share), endS: this.timeAt(1 + share) });
  }

  /** Puts the cursor at a share of the width, and shows the values there. */
  point(share: number | null): void {
    const timeS = share === null ? null : this.timeAt(share);
    this.place("cursor", share ?? -1, share ?? -1);
    byId("cursor-time").textContent = timeS === null ? "" : `cursor ${timeS.toFixed(2)} s`;
    for (const strip of this.strips) strip.read(timeS);
  }

  private timeAt(share: number): number {
    return this.view.startS + share * (this.view.endS - this.view.startS);
  }

  private shareAt(clientX: number): number {
    const { left, width } = this.strips[0].area.getBoundingClientRect();
    return Math.max(0, Math.min(1, (clientX - left) / width));
  }

  private place(name: string, from: number, to: number): void {
    const percent = (share: number): string => `${100 * Math.max(-0.1, Math.min(1.1, share))}%`;
    this.root.style.setProperty(`--${name}-from`, percent(Math.min(from, to)));
    this.root.style.setProperty(`--${name}-to`, percent(Math.max(from, to)));
  }

  private redraw(): void {
    if (!this.isDue) requestAnimationFrame(() => this.draw());
    this.isDue = true;
  }

  private draw(): void {
    const { view, chosen, root } = this;
    this.isDue = false;
    if (root.clientWidth === 0) return;
    for (const strip of this.strips) strip.draw(view, root.clientWidth);
    const shareOf = (timeS = -Infinity): number => (timeS - view.startS) / (view.endS - view.startS);
    this.place("chosen", shareOf(chosen?.startS), shareOf(chosen?.endS));
    byId("view").textContent = spanText(view);
  }

  private listen(): void {
    const { root } = this;
    const isOnPlot = ({ target }: Event): boolean => (target as Element).closest(".u-over") !== null;
    const endDrag = (): void => {
      this.dragFromX = null;
      this.place("dragged", -1, -1);
    };
    root.onpointerdown = (event): void => {
      if (event.button !== 0 || !isOnPlot(event)) return;
      this.dragFromX = event.clientX;
      (event.target as Element).setPointerCapture(event.pointerId);
    };
    root.onpointermove = (event): void => {
      this.point(isOnPlot(event) ? this.shareAt(event.clientX) : null);
      if (this.dragFromX !== null) this.place("dragged", this.shareAt(this.dragFromX), this.shareAt(event.clientX));
    };
    root.onpointerup = ({ clientX, clientY }): void => {
      const fromX = this.dragFromX;
      endDrag();
      if (fromX === null) return;
      const [startS, endS] = [Math.min(fromX, clientX), Math.max(fromX, clientX)].map((x) =>
        this.timeAt(this.shareAt(x)),
      );
      const { top, width } = this.strips[0].area.getBoundingClientRect();
      const finding = this.lanes?.findingAt(startS, clientY - top, (this.view.endS - this.view.startS) / width);
      if (Math.abs(clientX - fromX) >= MIN_DRAG_PX) this.zoomTo({ startS, endS });
      else if (finding) this.onPick(finding);
    };
    root.onpointercancel = endDrag;
    root.onpointerleave = (): void => this.point(null);
    const onWheel = (event: WheelEvent): void => {
      // The plain wheel scrolls the page. A pinch comes as the wheel with Ctrl.
      const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
      if (event.ctrlKey || event.metaKey) this.zoom(1.004 ** event.deltaY, this.shareAt(event.clientX));
      else if (sideways) this.pan((event.deltaX || event.deltaY) / root.clientWidth);
      else return;
      event.preventDefault();
    };
    root.addEventListener("wheel", onWheel, { passive: false });
  }
}
