import { scalar, simd } from "./wasm.generated.js";

export type Build = "simd" | "scalar";

const bytes: Partial<Record<Build, Uint8Array<ArrayBuffer>>> = {};
let preferred: Build | undefined;

/** SIMD where the runtime has it. */
export function defaultBuild(): Build {
  preferred ??= WebAssembly.validate(wasmBytes("simd")) ? "simd" : "scalar";
  return preferred;
}

export function wasmBytes(build: Build = defaultBuild()): Uint8Array<ArrayBuffer> {
  bytes[build] ??= fromBase64(build === "simd" ? simd : scalar);
  return bytes[build];
}

function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  // Node has a quicker way.
  if (typeof Buffer === "function") return Buffer.from(base64, "base64");
  const text = atob(base64);
  const decoded = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) decoded[at] = text.charCodeAt(at);
  return decoded;
}
