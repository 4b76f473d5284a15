// The other end of assembly/host.ts and assembly/index.ts.
import type { SettingValue } from "../profile/setting.js";
import { type Build, wasmBytes } from "./wasm.js";

/** Names come as addresses of strings, for `Kernels.text`. Times are in cycles, and channels 0, 1 or 2 for both. */
export interface Listener {
  onCycle(): void;
  onSamples(isLow: number, left: number, right: number, count: number): void;
  onLevels(channel: number, highA: number, lowA: number, stepA: number): void;
  onKeying(ratePerMin: number, dutyCycle: number, carrierHz: number, phaseDeg: number): void;
  onReading(cycle: number, code: number, start: number, end: number, margin: number, marginName: number): void;
  onRail(cycle: number, channel: number, code: number): void;
  onRejection(cycle: number, name: number, channel: number, value: number, limit: number): void;
  onCode(cycle: number, code: number, start: number, end: number): void;
  onLoss(cycle: number): void;
  onFaultStart(cycle: number, kind: number, channel: number, value: number, limit: number): void;
  onFaultEnd(cycle: number, kind: number, channel: number): void;
  onBeacon(start: number, end: number, frequencyHz: number, measuredHz: number, levelA: number): void;
  onWarning(name: number, channel: number): void;
}

interface Exports {
  memory: WebAssembly.Memory;
  blockFrames: WebAssembly.Global;
  blockBytes: WebAssembly.Global;
  traceCycles: WebAssembly.Global;
  create(): number;
  process(frames: number): void;
  finish(): void;
  traceRows(): number;
  traceCount(): number;
  carrierTaps(channel: number): number;
}

export interface Kernels {
  readonly exports: Exports;
  text(address: number): string;
  /** Starts a decoder, and returns the place for its blocks of samples. */
  start(settings: (key: string) => SettingValue, listener: Listener): Uint8Array;
  /** Leaves the instance to the next decoder: a campaign starts many thousands. */
  release(): void;
}

const MAX_IDLE = 4;
const modules: Partial<Record<Build, WebAssembly.Module>> = {};
const idle: Record<Build, Kernels[]> = { simd: [], scalar: [] };

export function acquireKernels(build: Build): Kernels {
  modules[build] ??= new WebAssembly.Module(wasmBytes(build));
  return idle[build].pop() ?? instantiate(modules[build], idle[build]);
}

export function instantiate(module: WebAssembly.Module, pool: Kernels[]): Kernels {
  let settings: (key: string) => SettingValue;
  let to: Listener;
  const host: Listener & { lookUp(key: number, index: number): number } = {
    lookUp(key, index) {
      const value = settings(text(key));
      if (typeof value === "string") return Number.NaN;
      return typeof value === "number" ? value : (value[index] ?? Number.NaN);
    },
    onCycle: () => to.onCycle(),
    onSamples: (...args) => to.onSamples(...args),
    onLevels: (...args) => to.onLevels(...args),
    onKeying: (...args) => to.onKeying(...args),
    onReading: (...args) => to.onReading(...args),
    onRail: (...args) => to.onRail(...args),
    onRejection: (...args) => to.onRejection(...args),
    onCode: (...args) => to.onCode(...args),
    onLoss: (...args) => to.onLoss(...args),
    onFaultStart: (...args) => to.onFaultStart(...args),
    onFaultEnd: (...args) => to.onFaultEnd(...args),
    onBeacon: (...args) => to.onBeacon(...args),
    onWarning: (...args) => to.onWarning(...args),
  };
  const exports = new WebAssembly.Instance(module, { host: { ...host } }).exports as unknown as Exports;

  // Literals lie below the heap and never change.
  const literals = new Map<number, string>();
  let heapStart = 0;

  /** An AssemblyScript string is UTF-16, with its length in bytes just before it. */
  function text(address: number): string {
    const known = literals.get(address);
    if (known !== undefined) return known;
    const { buffer } = exports.memory;
    const found = String.fromCharCode(...new Uint16Array(buffer, address, new Uint32Array(buffer, address - 4)[0] / 2));
    if (address < heapStart) literals.set(address, found);
    return found;
  }

  const kernels: Kernels = {
    exports,
    text,
    start(newSettings, listener) {
      settings = newSettings;
      to = listener;
      heapStart = exports.create();
      return new Uint8Array(exports.memory.buffer, heapStart, exports.blockBytes.value);
    },
    release() {
      if (pool.length < MAX_IDLE) pool.push(kernels);
    },
  };
  return kernels;
}
