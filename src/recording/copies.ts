import { InputError } from "../common/errors.js";
import { frameBytes } from "../common/samples.js";
import { CopyWatch } from "../wiring/copy.js";
import { laneIn } from "../wiring/sampler.js";
import { stepOf } from "../wiring/watch.js";
import type { Recording } from "./recording.js";

/** The samples of this many channels are compared, over this long. Both figures are ours. */
const [COMPARED_CHANNELS, COMPARED_S] = [6, 3];

/** For each of the first channels, the place of an earlier one whose samples it repeats at the start. */
export async function copiesIn(recording: Recording): Promise<(number | undefined)[]> {
  const { layout, sampleRateHz } = recording;
  const channels = [...recording.channels.keys()].slice(0, COMPARED_CHANNELS);
  const watches = channels.map((count) =>
    channels.slice(0, count).map(() => new CopyWatch(sampleRateHz, stepOf(layout))),
  );
  let first = 0;
  try {
    for await (const block of recording.frames()) {
      const count = Math.min(block.length / frameBytes(layout), Math.ceil(COMPARED_S * sampleRateHz) - first);
      const lanes = channels.map((channel) => laneIn(block, layout, channel));
      for (const at of channels)
        for (const [earlier, watch] of watches[at].entries())
          watch.sampler.push(first, count, lanes[earlier], lanes[at]);
      first += count;
      if (first >= COMPARED_S * sampleRateHz) break;
    }
  } catch (error) {
    // Damage is reported when the frames are read in earnest.
    if (!(error instanceof InputError)) throw error;
  }
  const originals = watches.map((row) => row.findIndex(({ likeness }) => likeness));
  return originals.map((original) => (original < 0 ? undefined : original));
}
