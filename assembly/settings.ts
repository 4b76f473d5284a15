import { lookUp } from "./host";

export const LEFT: i32 = 0;
export const RIGHT: i32 = 1;
export const BOTH: i32 = 2;

/** STMA-25931: decisions are made every 10 ms. */
export const CYCLE_RATE_HZ: f64 = 100;

export function setting(key: string): f64 {
  return lookUp(key, 0);
}

/** A setting in seconds, as a number of cycles. */
export function cycles(key: string): f64 {
  return setting(key) * CYCLE_RATE_HZ;
}

export function settingList(key: string): StaticArray<f64> {
  let length = 0;
  while (!Number.isNaN(lookUp(key, length))) length++;
  const list = new StaticArray<f64>(length);
  for (let i = 0; i < length; i++) list[i] = lookUp(key, i);
  return list;
}
