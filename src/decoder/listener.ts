import { round } from "../common/text.js";
import { type Code, CYCLES_PER_SECOND, SIDES, type Span } from "../common/track.js";
import type { Kernels, Listener } from "./kernels.js";
import { noMeasurement, rounded } from "./measurement.js";
import { describe, type RejectionName } from "./rejections.js";
import type { Timeline } from "./timeline.js";
import type { KernelTrace } from "./trace.js";
import type { Channel, DecoderEvent, FaultKind, PipelineOptions } from "./types.js";
import { type WarningName, warning } from "./warnings.js";

const CHANNELS: readonly Channel[] = ["left", "right", "both"];

/** A code this near to in phase suggests a coil that is wired the other way. */
const IN_PHASE_DEG = 30;

/** Turns the kernels' calls, in cycles and addresses, into seconds and names. `delayS` is the carrier filter's. */
export function createListener(
  { startS = 0, onCycle, onSamples, onAssessment }: PipelineOptions,
  delayS: number,
  { text, exports: { memory } }: Kernels,
  trace: KernelTrace,
  timeline: Timeline,
  emit: (event: DecoderEvent) => void,
): Listener {
  const at = (cycle: number): number => round(startS + cycle / CYCLES_PER_SECOND, 6);
  const evidence = (start: number, end: number): Span => ({ startS: at(start) - delayS, endS: at(end) - delayS });
  const measured = noMeasurement();
  let rejected: [name: RejectionName, channel: Channel, value: number, limit: number];
  let hasWarnedOfPhase = false;

  return {
    onCycle() {
      onCycle?.(trace.newest());
    },
    onSamples(isLow, left, right, count) {
      const { buffer } = memory;
      onSamples?.(
        isLow ? "low" : "middle",
        new Float32Array(buffer, left, count),
        new Float32Array(buffer, right, count),
      );
    },
    onLevels(channel, highA, lowA, stepA) {
      const levels = channel === 0 ? measured.left : measured.right;
      levels.highA = highA;
      levels.lowA = lowA;
      levels.stepA = stepA;
    },
    onKeying(ratePerMin, dutyCycle, carrierHz, phaseDeg) {
      measured.ratePerMin = ratePerMin;
      measured.dutyCycle = dutyCycle;
      measured.carrierHz = carrierHz;
      measured.phaseDeg = phaseDeg;
    },
    onReading(cycle, code, start, end, margin, marginName) {
      if (!hasWarnedOfPhase && margin < 0 && rejected[0] === "phase" && rejected[2] >= 180 - IN_PHASE_DEG) {
        hasWarnedOfPhase = true;
        emit(warning("in-phase", "both"));
      }
      onAssessment?.({
        timeS: at(cycle),
        evidence: evidence(start, end),
        code: code as Code,
        measured: rounded(measured),
        rejection: margin < 0 ? { name: rejected[0], ...describe(...rejected) } : null,
        margin,
        marginName: text(marginName) as RejectionName,
      });
    },
    onRejection(cycle, name, channel, value, limit) {
      rejected = [text(name) as RejectionName, CHANNELS[channel], value, limit];
      timeline.reject(at(cycle), ...rejected);
    },
    onCode(cycle, code, start, end) {
      timeline.confirm(at(cycle), code as Code, evidence(start, end), measured);
    },
    onRail(cycle, channel, code) {
      timeline.changeRail(at(cycle), SIDES[channel], (code as Code) || null);
    },
    onLoss(cycle) {
      timeline.lose(at(cycle));
    },
    onFaultStart(cycle, kind, channel, value, limit) {
      timeline.startFault(at(cycle), text(kind) as FaultKind, CHANNELS[channel], value, limit);
    },
    onFaultEnd(cycle, kind, channel) {
      timeline.endFault(at(cycle), text(kind) as FaultKind, CHANNELS[channel]);
    },
    onBeacon(start, end, frequencyHz, measuredHz, levelA) {
      const span = { startS: at(Math.max(0, start)), endS: at(end) };
      emit({ type: "beacon", ...span, frequencyHz, measuredHz: round(measuredHz, 1), levelA: round(levelA, 2) });
    },
    onWarning(name, channel) {
      emit(warning(text(name) as WarningName, CHANNELS[channel]));
    },
  };
}
