import { choice, figure, figureOr, list } from "./setting.js";

export const train = {
  type: choice(["multiple-unit", "locomotive"], "RIS", "Decides the two margins"),
  marginKmh: figureOr(["auto"], "km/h", [0, 20], "RIS", "Allowed above the limit; auto is 5, or 3 for a locomotive"),
  releaseMarginKmh: figureOr(["auto"], "km/h", [0, 30], "RIS", "Where braking may end; auto is 5, or 12 (locomotive)"),
  maxSpeedKmh: figure(160, "km/h", [40, 400], "ours", "The train's own maximum: it is supervised, and shows green"),
  reversingKmh: figure(40, "km/h", [0, 200], "RIS", "The limit when reversing"),
  standstillKmh: figure(0.5, "km/h", [0, 5], "ours", "Up to this speed the train stands still"),
};

export const supervision = {
  overspeedS: figure(5, "s", [1.7, 20], "RIS", "Unbraked overspeed at a constant cab signal, to the emergency brake"),
  bellDelayS: figure(0.5, "s", [0.3, 0.7], "RIS", "From the gong to the bell; down to 0.3 s where time is short"),
  minWarningS: figure(1.7, "s", [1.7, 10], "RIS", "The bell rings at least this long before the emergency brake"),
  trackLostS: figure(4.6, "s", [1, 20], "RIS", "From the end of a code in the track to the emergency brake"),
  trackLoweredS: figure(7.75, "s", [1, 20], "ours", "The same from the start of a lower code: RIS allows 8.3 s"),
  codeLostS: figureOr(["auto"], "s", [1, 20], "ours", "A fixed time from the gong, in place of trackLostS"),
  codeLoweredS: figureOr(["auto"], "s", [1, 20], "ours", "A fixed time from the gong, in place of trackLoweredS"),
  settleS: figure(20, "s", [1, 120], "RIS", "This long within the release margin ends the braking state"),
  code75S: figure(6, "s", [3, 20], "ours", "Code 75 from its first edge to out of service: RIS's 6 ± 1 s of track"),
  switchOnS: figure(5, "s", [1, 20], "RIS", "Out of service: the time between the attention button and a code"),
  buttonS: figure(2, "s", [0.1, 10], "RIS", "How long a button is held to go out of service, or back, at standstill"),
  confirmS: figure(0.03, "s", [0, 0.5], "STMA-19927", "A less restrictive state must be due for this long"),
  recorderToleranceS: figure(2.5, "s", [0, 10], "ours", "The real unit may change its cab signal this much apart"),
};

export const trainInputs = {
  glitchS: figure(0.03, "s", [0, 0.5], "STMA-11346", "A shorter change of the brake inputs is ignored"),
  conflictS: figure(2, "s", [0.1, 60], "ours", "A pair that disagrees this long is ignored until switched off"),
  staleS: figure(2, "s", [0.1, 60], "STMA-11377", "No speed for this long is a fault, and brakes the train"),
  brakingBar: figure(4.6, "bar", [0, 10], "ours", "A brake pipe pressure below this means braking"),
  minBar: figure(-0.5, "bar", [-1, 10], "ours", "A lower pressure is out of range. A vented pipe reads 0"),
  maxBar: figure(6.5, "bar", [0, 20], "ours", "A higher pressure is out of range"),
  agreeBar: figure(0.3, "bar", [0, 5], "ours", "How far the two pressures may differ"),
};

export const link = {
  repeatS: {
    ...figureOr(["off"], "s", [0.01, 10], "ours", "The brake command is sent again this often (STMA-75097)"),
    default: 0.1 as number | "off",
  },
  recoveryS: figure(2, "s", [0.01, 3], "STMA-11377", "A message whose fault is detected arrives this much later"),
};

const tones = (about: string) => list([], "Hz", [500, 3000], "ours", about);

/** No source at hand confirms these figures, so they have no defaults and the curve is off. */
export const atbvv = {
  at120mHz: tones("Tones that mean a signal at danger in 120 m. With no tones the curve is not supervised"),
  at30mHz: tones("Tones that mean a signal at danger in 30 m"),
  at3mHz: tones("Tones that mean a signal at danger in 3 m"),
  releaseHz: tones("Tones that end the braking curve"),
  decelerationMps2: figureOr(["off"], "m/s²", [0.1, 3], "ours", "The deceleration of the braking curve"),
  releaseSpeedKmh: figureOr(["off"], "km/h", [0, 40], "ours", "The curve allows this much until the 3 m tone"),
};
