import { InputError } from "../common/errors.js";
import { frameBytes } from "../common/samples.js";
import { printable, round } from "../common/text.js";
import { channelOf } from "../recording/floats.js";
import type { Recording } from "../recording/recording.js";
import { skipBytes } from "../recording/skip.js";
import { type ChannelChoice, findChannel } from "./channels.js";
import { bare, type Signal, SPEED_UNITS, type TrainLog } from "./train-log.js";

/** The speed is the mean over this long (ours). */
const MEAN_S = 0.1;
/** No train on these lines is faster (ours). */
export const MAX_SPEED_KMH = 400;

export interface SpeedChannel {
  /** The recording, in which this channel no longer passes for a coil. */
  recording: Recording;
  /** From 0. */
  channel: number;
  /** Whole for a file. For a pipe it grows as the frames are read. */
  log: TrainLog;
}

/** Takes the train's speed from a spare channel, whose value is proportional to it. */
export async function readSpeedChannel(
  recording: Recording,
  choice: ChannelChoice,
  givenKmh: number | undefined,
  repeatable: boolean,
): Promise<SpeedChannel> {
  const { layout, sampleRateHz, warnings } = recording;
  const channel = findChannel(recording, choice, "--speed-channel");
  const scaleKmh = givenKmh ?? SPEED_UNITS[bare(recording.channels[channel].unit)];
  if (!scaleKmh || !Number.isFinite(scaleKmh)) {
    throw new InputError(
      `${printable(recording.name)}: its speed channel is not in km/h or m/s; give the km/h per 1.0 of sample with --speed-scale`,
    );
  }
  const log = { timeS: [] as number[], speedKmh: [] as number[] };
  const perMean = Math.round(MEAN_S * sampleRateHz);
  let [frames, sum] = [0, 0];
  const take = (block: Uint8Array): void => {
    for (const speedKmh of channelOf(block, layout, channel, scaleKmh)) {
      sum += speedKmh;
      if (++frames % perMean > 0) continue;
      const [timeS, meanKmh] = [round((frames - perMean) / sampleRateHz, 6), round(sum / perMean, 3)];
      if (!Number.isFinite(meanKmh)) warnings.add("the speed channel has missing samples; the last speed holds there");
      else if (Math.abs(meanKmh) > MAX_SPEED_KMH) {
        throw new InputError(
          `${printable(recording.name)}: its speed channel gives ${round(meanKmh, 0)} km/h at ${timeS} s; check --speed-channel and --speed-scale`,
        );
      }
      log.timeS.push(timeS);
      log.speedKmh.push(Number.isFinite(meanKmh) ? meanKmh : Number.NaN);
      sum = 0;
    }
  };
  async function* listened(): AsyncGenerator<Uint8Array> {
    for await (const block of recording.frames()) {
      take(block);
      yield block;
    }
  }
  const piped: Recording["frames"] = (first = 0) => skipBytes(first * frameBytes(layout), listened());
  if (repeatable) for await (const block of recording.frames()) take(block);
  const channels = recording.channels.with(channel, { ...recording.channels[channel], unit: "km/h" });
  return { recording: { ...recording, channels, frames: repeatable ? recording.frames : piped }, channel, log };
}

/** The rows of both in the order of time. The channel's speed replaces the log's. */
export function withSpeed({ speedKmh: _, ...log }: TrainLog, speed: TrainLog): TrainLog {
  const times = [...Array.from(log.timeS), ...Array.from(speed.timeS)];
  const order = [...times.keys()].sort((a, b) => times[a] - times[b]);
  const columns = (from: TrainLog, firstRow: number): [string, Float64Array][] =>
    (Object.keys(from) as Signal[]).map((name) => [
      name,
      Float64Array.from(order, (row) => from[name]?.[row - firstRow] ?? Number.NaN),
    ]);
  return {
    ...Object.fromEntries([...columns(log, 0), ...columns(speed, log.timeS.length)]),
    timeS: Float64Array.from(order, (row) => times[row]),
  };
}
