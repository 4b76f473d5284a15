import { round } from "../common/text.js";
import { type Code, SIDES, type Side, type Span } from "../common/track.js";
import { type Profile, speedOf } from "../profile/profile.js";
import { guard } from "./guard.js";
import { addToMean, noMeasurement, rounded } from "./measurement.js";
import { Reasons } from "./reasons.js";
import { describe, REJECTIONS, type RejectionName } from "./rejections.js";
import type { Channel, DecoderEvent, Fault, FaultKind, Measurement, RailSpan } from "./types.js";

type OpenFault = Omit<Fault, "endS">;

/** A fault blocks the code if it is among the reasons for which a code is withheld. */
const blocks = (kind: FaultKind): kind is FaultKind & RejectionName => kind in REJECTIONS;

const roundSpan = ({ startS, endS }: Span): Span => ({ startS: round(startS, 3), endS: round(endS, 3) });

/** From what the kernels find to events. Every new code passes the guard here. */
export class Timeline {
  private code: Code | null = null;
  private startS: number;
  private evidence: Span = { startS: 0, endS: 0 };
  private breaks: Span[] = [];
  private mean = noMeasurement();
  private confirmations = 0;
  private reasons: Reasons;
  /** No evidence counts from before the input began, or before the last fault that blocks. */
  private soundSinceS: number;
  private faults: OpenFault[] = [];
  private rails: Record<Side, Omit<RailSpan, "endS">>;

  constructor(
    private profile: Profile,
    originS: number,
    private emit: (event: DecoderEvent) => void,
  ) {
    this.startS = originS;
    this.soundSinceS = originS;
    this.reasons = new Reasons(originS);
    this.rails = { left: { startS: originS, code: null }, right: { startS: originS, code: null } };
  }

  confirm(timeS: number, code: Code, evidence: Span, measured: Measurement): void {
    if (code !== this.code) {
      const refusal = guard(
        evidence,
        this.faults.some((fault) => fault.blocking) ? timeS : this.soundSinceS,
        timeS,
        this.profile.timing.minDecodeS,
      );
      if (refusal) {
        this.lose(timeS);
        this.reject(timeS, "guard", "both", refusal.value, refusal.limit);
        return;
      }
      this.change(timeS, code);
      this.evidence = { ...evidence };
    }
    addToMean(this.mean, measured, ++this.confirmations);
    const { endS } = this.evidence;
    if (evidence.startS > endS) this.breaks.push(roundSpan({ startS: endS, endS: evidence.startS }));
    this.evidence.endS = Math.max(endS, evidence.endS);
    this.reasons.restart(timeS);
  }

  changeRail(timeS: number, side: Side, code: Code | null): void {
    this.closeRail(timeS, side);
    this.rails[side] = { startS: timeS, code };
    this.emit({ type: "rail-code", timeS, side, code });
  }

  lose(timeS: number): void {
    if (this.code !== null) this.change(timeS, null);
  }

  /** While a fault blocks, that is the reason, whatever else is wrong. */
  reject(timeS: number, name: RejectionName, channel: Channel, value: number, limit: number): void {
    if (!this.blameFault(timeS)) this.reasons.add(timeS, name, channel, value, limit);
  }

  startFault(timeS: number, kind: FaultKind, channel: Channel, value: number, limit: number): void {
    const fault = { startS: timeS, kind, blocking: blocks(kind), ...describe(kind, channel, value, limit) };
    this.faults.push(fault);
    if (fault.blocking) this.soundSinceS = timeS;
    this.emit({ type: "fault-start", timeS, kind, channel, text: fault.text });
  }

  endFault(timeS: number, kind: FaultKind, channel: Channel): void {
    this.blameFault(timeS);
    const at = this.faults.findIndex((fault) => fault.kind === kind && fault.channel === channel);
    const [{ startS, ...rest }] = this.faults.splice(at, 1);
    this.emit({ type: "fault", startS, endS: timeS, ...rest });
  }

  end(timeS: number): void {
    for (const { kind, channel } of [...this.faults]) this.endFault(timeS, kind, channel);
    for (const side of SIDES) this.closeRail(timeS, side);
    this.closeSegment(timeS);
  }

  private closeRail(endS: number, side: Side): void {
    const { startS, code } = this.rails[side];
    if (endS > startS) this.emit({ type: "rail", side, startS, endS, code });
  }

  private blameFault(timeS: number): boolean {
    for (const { kind, channel, value, limit } of this.faults) {
      if (!blocks(kind)) continue;
      const isInBoth = this.faults.some((other) => other.kind === kind && other.channel !== channel);
      this.reasons.add(timeS, kind, isInBoth ? "both" : channel, value, limit);
      return true;
    }
    return false;
  }

  private change(timeS: number, code: Code | null): void {
    this.closeSegment(timeS);
    this.code = code;
    this.startS = timeS;
    this.mean = noMeasurement();
    this.confirmations = 0;
    this.breaks = [];
    this.emit({ type: "code", timeS, code, speedKmh: speedOf(this.profile, code) });
  }

  private closeSegment(endS: number): void {
    const { startS, code, evidence } = this;
    if (endS <= startS) return;
    this.emit({
      type: "segment",
      startS,
      endS,
      code,
      speedKmh: speedOf(this.profile, code),
      cause: null,
      measured: code === null ? null : rounded(this.mean),
      evidence: code === null ? null : roundSpan(evidence),
      breaks: this.breaks,
      reasons: code === null ? this.reasons.list() : [],
    });
  }
}
