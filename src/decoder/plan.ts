import { InputError } from "../common/errors.js";
import { frameBytes, MAX_CHANNELS, MAX_SAMPLE_RATE_HZ, MIN_SAMPLE_RATE_HZ, SAMPLE_BYTES } from "../common/samples.js";
import { CODES, SIDES } from "../common/track.js";
import { designFilter, type FilterDesign } from "../profile/filter-design.js";
import { type Profile, settingValue } from "../profile/profile.js";
import type { SettingValue } from "../profile/setting.js";
import type { PipelineOptions } from "./types.js";

export function checkOptions(options: PipelineOptions): void {
  const { sampleRateHz, scaleA = 1, rightScaleA = scaleA, startS = 0, invert, input } = options;
  if (!(typeof sampleRateHz === "number" && sampleRateHz >= MIN_SAMPLE_RATE_HZ && sampleRateHz <= MAX_SAMPLE_RATE_HZ)) {
    throw new InputError(`the sample rate must be 500 Hz to 1 MHz, not ${sampleRateHz} Hz`);
  }
  for (const scale of [scaleA, rightScaleA]) {
    if (!(Number.isFinite(scale) && scale > 0)) throw new InputError(`the scale must be above 0 A, not ${scale}`);
  }
  if (!Number.isFinite(startS)) throw new InputError(`startS must be a number, not ${startS}`);
  if (invert !== undefined && !SIDES.includes(invert)) throw new InputError('invert must be "left" or "right"');
  if (!input) return;
  const exists = (channel: number): boolean =>
    Number.isInteger(channel) && channel >= 0 && channel < input.channelCount;
  if (!(input.channelCount <= MAX_CHANNELS && exists(input.left) && exists(input.right))) {
    throw new InputError(`the coils must be two of the input's channels, of which there are at most ${MAX_CHANNELS}`);
  }
}

export interface Plan {
  design: FilterDesign;
  /** What the kernels look up: the profile's settings, and under "plan." what follows from the options. */
  lookUp(key: string): SettingValue;
}

/** Without `input`, each coil's samples are f32 and fill one half of the block. */
export function makePlan(options: PipelineOptions, profile: Profile, blockBytes: number): Plan {
  const { sampleRateHz, scaleA = 1, rightScaleA = scaleA, invert, input } = options;
  const design = designFilter(profile.filter, sampleRateHz);
  const encoding = input?.encoding ?? "f32le";
  const sampleBytes = SAMPLE_BYTES[encoding];
  const plan: Record<string, SettingValue> = {
    ...design,
    sampleRateHz,
    codes: CODES,
    sampleBytes,
    isFloat: +encoding.startsWith("f"),
    isBigEndian: +encoding.endsWith("be"),
    stride: input ? frameBytes(input) : sampleBytes,
    leftOffset: input ? input.left * sampleBytes : 0,
    rightOffset: input ? input.right * sampleBytes : blockBytes / 2,
    leftScaleA: invert === "left" ? -scaleA : scaleA,
    rightScaleA: invert === "right" ? -rightScaleA : rightScaleA,
    testToneIsOn: +(profile.testTone.levelA !== "off"),
    slowToneIsOn: +(profile.slowTone.levelA !== "off"),
    showsSamples: +(options.onSamples !== undefined),
    showsCycles: +(options.onCycle !== undefined),
    traces: +(options.onCycle !== undefined || !options.skipCauses),
  };
  return { design, lookUp: (key) => (key.startsWith("plan.") ? plan[key.slice(5)] : settingValue(profile, key)) };
}
