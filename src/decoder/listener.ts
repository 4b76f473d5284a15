import { round } from "../common/text.js";
import { type Code, CYCLES_PER_SECOND, SIDES, type Span } from "../common/track.js";
import type { Kernels, Listener } from "./kernels.js";
import { noMeasurement, rounded } from "./measurement.js";
import { describe, type RejectionName } from "./rejections.js";
import type { Timeline } from "./timeline.js";
import type { Channel, Cycle, DecoderEvent, FaultKind, PipelineOptions } from "./types.js";
import { type WarningName, warning } from "./warnings.js";

const CHANNELS: readonly Channel[] = ["left", "right", "both"];

/** A code this near to in phase suggests a coil that is wired the other way. */
const IN_PHASE_DEG = 30;

/** Turns the kernels' calls, in cycles and addresses, into seconds and names. `delayS` is the carrier filter's. */
export function createListener(
  { startS = 0, onCycle, onSamples, onAssessment }: PipelineOptions,
  delayS: number,
  { text, exports: { memory } }: Kernels,
  timeline: Timeline,
  emit: (event: DecoderEvent) => void,
): Listener {
  const at = (cycle: number): number => round(startS + cycle / CYCLES_PER_SECOND, 6);
  const evidence = (start: number, end: number): Span => ({ startS: at(start) - delayS, endS: at(end) - delayS });
  const cycleView: Cycle = {
    timeS: 0,
    leftRe: 0,
    leftIm: 0,
    rightRe: 0,
    rightIm: 0,
    leftToneA: 0,
    rightToneA: 0,
    leftRawRe: 0,
    leftRawIm: 0,
    rightRawRe: 0,
    rightRawIm: 0,
  };
  let trace: Float64Array | undefined;
  const measured = noMeasurement();
  let rejected: [name: RejectionName, channel: Channel, value: number, limit: number];
  let hasWarnedOfPhase = false;

  return {
    onCycle(cycle, address) {
      // The memory does not grow while a signal runs, so one view serves.
      trace ??= new Float64Array(memory.buffer, address, 10);
      cycleView.timeS = startS + cycle / CYCLES_PER_SECOND - delayS;
      cycleView.leftRe = trace[0];
      cycleView.leftIm = trace[1];
      cycleView.rightRe = trace[2];
      cycleView.rightIm = trace[3];
      cycleView.leftToneA = trace[4] < Infinity ? trace[4] : 0;
      cycleView.rightToneA = trace[5] < Infinity ? trace[5] : 0;
      cycleView.leftRawRe = trace[6];
      cycleView.leftRawIm = trace[7];
      cycleView.rightRawRe = trace[8];
      cycleView.rightRawIm = trace[9];
      onCycle?.(cycleView);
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
