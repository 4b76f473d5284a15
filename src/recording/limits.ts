import { InputError } from "../common/errors.js";
import { MAX_CHANNELS, MAX_SAMPLE_RATE_HZ, MIN_SAMPLE_RATE_HZ } from "../common/samples.js";
import { significant } from "../common/text.js";

export function checkRate(rateHz: number, remedy: string): void {
  if (rateHz >= MIN_SAMPLE_RATE_HZ && rateHz <= MAX_SAMPLE_RATE_HZ) return;
  throw new InputError(`the sample rate is ${significant(rateHz, 7)} Hz, outside 500 Hz to 1 MHz; ${remedy}`);
}

export function checkChannelCount(count: number): void {
  if (Number.isInteger(count) && count >= 1 && count <= MAX_CHANNELS) return;
  throw new InputError(`it has ${count} channels, and atbeg reads 1 to ${MAX_CHANNELS}; save the two coils alone`);
}
