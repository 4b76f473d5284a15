// AssemblyScript, for kernels.ts. Each stage does its work for one second of signal, on a decoder that has just run.
import { Decoder } from "../assembly/decoder";
import { decoder } from "../assembly/index";

export { blockBytes, blockFrames, create, finish, process } from "../assembly/index";

const CYCLES: i32 = 100;
/** Six blocks make a second at 48 kHz. */
const BLOCKS: i32 = 6;
const FRAMES: i32 = 8000;

export function input(): void {
  const d = decoder as Decoder;
  for (let block = 0; block < BLOCKS; block++) {
    d.left.input.take(FRAMES);
    d.right.input.take(FRAMES);
  }
}

export function secondDecimation(): void {
  const d = decoder as Decoder;
  for (let block = 0; block < BLOCKS; block++) {
    d.left.demodulator.middle.append(FRAMES / BLOCKS);
    d.right.demodulator.middle.append(FRAMES / BLOCKS);
    d.left.demodulator.decimate();
    d.right.demodulator.decimate();
    d.sum.take(d.left.demodulator, d.right.demodulator);
  }
}

export function carrier(): void {
  const d = decoder as Decoder;
  const end = d.left.demodulator.low.end;
  for (let cycle = 0; cycle < CYCLES; cycle++) {
    const left = d.left.demodulator.carrier.measure(end);
    const right = d.right.demodulator.carrier.measure(end);
    d.sum.check(cycle, end, left, right);
    d.left.notches.clean(left);
    d.right.notches.clean(right);
  }
}

export function testTones(): void {
  const d = decoder as Decoder;
  const coil = d.left.demodulator;
  for (let cycle = 0; cycle < CYCLES; cycle++) d.tones.push(CYCLES + cycle, coil.middle.end, coil.low.end, 0, false);
}

export function beacons(): void {
  const d = decoder as Decoder;
  for (let cycle = 0; cycle < CYCLES; cycle++) d.beacons.push(cycle, d.right.demodulator.middle.end);
}

let now: i32 = 10_000;

/** A clean code 120 that goes on, with edges 50 ms long. */
export function rails(): void {
  const d = decoder as Decoder;
  const phasor = d.left.notches.phasor;
  for (let cycle = 0; cycle < CYCLES; cycle++) {
    const fromMiddle = Math.abs((++now % 50) - 25);
    phasor.set(10 * Math.max(0, Math.min(1, (15 - fromMiddle) / 5)), 0);
    d.left.rail.push(now, phasor);
    d.right.rail.push(now, phasor);
  }
}
