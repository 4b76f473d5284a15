// All strips on one time axis, and the ways to move along it.
import type { Span } from "../../common/track.js";
import { spanText } from "../../replay/output/text.js";
import type { Capture } from "../capture.js";
import type { Finding } from "../finding.js";
import { momentOn, type Ruler } from "../rulers.js";
import { axisRow, ticksOf } from "./axes.js";
import { byId } from "./dom.js";
import { type Lanes, lanesPanel } from "./lanes.js";
import { signalPanels, speedPanels } from "./panels.js";
import { spectrogramPanel } from "./spectrogram.js";
import { mountStrip, plotWidth, type Strip } from "./strips.js";

const MIN_VIEW_S = 0.2;
const MIN_DRAG_PX = 6;

export class Chart {
  private readonly root = byId("chart");
  private strips: Strip[] = [];
  private lanes: Lanes | undefined;
  private whole: Span = { startS: 0, endS: 1 };
  private rulers: readonly Ruler[] = [];
  private shaded: Span | undefined;
  private dragFromX: number | null = null;
  private isDue = false;
  view = this.whole;
  /** The moment that the reader went to. NaN if there is none. */
  pinS = NaN;

  constructor(
    private readonly onPick: (finding: Finding) => void,
    private readonly onMove: () => void,
  ) {
    new ResizeObserver(() => this.redraw()).observe(this.root);
    this.listen();
  }

  get isWhole(): boolean {
    return this.view.endS - this.view.startS > 0.999 * (this.whole.endS - this.whole.startS);
  }

  /** The view stays if the run covers the same time, as it does after a change of setting. */
  show(capture: Capture, findings: readonly Finding[], rulers: readonly Ruler[]): void {
    const { startS, endS, spectrogram } = capture;
    const old = this.strips;
    this.rulers = rulers;
    this.lanes = lanesPanel(capture, findings);
    const panels = [
      ...speedPanels(capture),
      ...signalPanels(capture),
      ...spectrogramPanel(spectrogram, () => this.redraw()),
    ];
    this.strips = [this.lanes, ...panels].map(mountStrip);
    byId("band").replaceChildren(this.strips[0].element);
    byId("strips").replaceChildren(...this.strips.slice(1).map((strip) => strip.element));
    for (const strip of old) strip.destroy();
    if (startS !== this.whole.startS || endS !== this.whole.endS) {
      this.view = this.whole = { startS, endS };
      this.pinS = NaN;
    }
    this.draw();
  }

  /** Shades a span in every strip. */
  shade(span: Span | undefined): void {
    this.shaded = span;
    this.redraw();
  }

  pin(timeS: number): void {
    this.pinS = timeS;
    this.redraw();
  }

  moveTo({ startS, endS }: Span = this.whole): void {
    const lengthS = Math.min(Math.max(endS - startS, MIN_VIEW_S), this.whole.endS - this.whole.startS);
    const fromS = Math.max(this.whole.startS, Math.min(startS, this.whole.endS - lengthS));
    this.view = { startS: fromS, endS: fromS + lengthS };
    this.redraw();
    this.onMove();
  }

  /** Scales the view's length, around a share of its width. */
  zoom(factor: number, around = 0.5): void {
    const scale = Math.max(factor, MIN_VIEW_S / (this.view.endS - this.view.startS));
    this.moveTo({ startS: this.timeAt(around * (1 - scale)), endS: this.timeAt(around + (1 - around) * scale) });
  }

  pan(share: number): void {
    this.moveTo({ startS: this.timeAt(share), endS: this.timeAt(1 + share) });
  }

  /** Puts the cursor at a share of the width, and shows the values there. */
  point(share: number | null): void {
    const timeS = share === null ? null : this.timeAt(share);
    this.place("cursor", share ?? -1, share ?? -1);
    byId("cursor-time").textContent = timeS === null ? "" : momentOn(this.rulers, timeS).join(" · ");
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
    const { view, shaded, pinS, rulers, root } = this;
    this.isDue = false;
    const width = root.clientWidth;
    if (width === 0 || rulers.length === 0) return;
    const ticks = rulers.map((ruler) => ticksOf(ruler, view, plotWidth(width)));
    // The grid follows the clock, or else the seconds: the kilometres are not evenly spaced.
    const leading = rulers.findIndex(({ name }) => name !== "km");
    byId("rulers").replaceChildren(...rulers.map((ruler, at) => axisRow(ruler, ticks[at], view)));
    byId("foot-ruler").replaceChildren(axisRow(rulers[leading], ticks[leading], view));
    for (const strip of this.strips)
      strip.draw(
        view,
        width,
        ticks[leading].map(({ timeS }) => timeS),
      );
    const shareOf = (timeS = NaN): number =>
      Number.isNaN(timeS) ? -1 : (timeS - view.startS) / (view.endS - view.startS);
    this.place("shaded", shareOf(shaded?.startS), shareOf(shaded?.endS));
    this.place("pin", shareOf(pinS), shareOf(pinS));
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
      if (Math.abs(clientX - fromX) >= MIN_DRAG_PX) this.moveTo({ startS, endS });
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
