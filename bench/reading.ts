// How fast each form of recording becomes frames, from memory and without decoding. The signal is synthetic.
import { Bench } from "tinybench";
import { table } from "../src/common/text.js";
import { openRecording } from "../src/recording/open.js";
import { sourceOf } from "../src/recording/source.js";
import { render } from "../src/synth/render.js";

const RATE_HZ = 10_000;
const TARGET_MB_PER_S = 100;
const [left, right] = render({
  sampleRateHz: RATE_HZ,
  noiseA: 0.2,
  sections: [{ code: 120, durationS: 100 }],
}).channelData;

type Row = (timeS: number, leftV: number, rightV: number) => string;

const plain: Row = (t, l, r) => `${t.toFixed(6)},${l.toFixed(5)},${r.toFixed(5)}`;
const clock = (timeS: number): string =>
  new Date(Math.floor(timeS) * 1000).toISOString().slice(0, 19) + (timeS % 1).toFixed(4).slice(1);

const FORMS: [name: string, head: string, row: Row, encoding?: BufferEncoding][] = [
  ["commas", "time,left,right", plain],
  [
    "semicolons, decimal commas",
    "t (s);A (V);B (V)",
    (...row) =>
      plain(...row)
        .replaceAll(",", ";")
        .replaceAll(".", ","),
  ],
  ["exponents", "x-axis,1,2", (...row) => row.map((value) => value.toExponential(6)).join()],
  ["quotes", "time,left,right", (...row) => `"${plain(...row).replaceAll(",", '","')}"`],
  ["no time column", `Sample rate: ${RATE_HZ} Hz`, (_, l, r) => `${l.toFixed(5)}\t${r.toFixed(5)}`],
  ["dates and times", "time,left,right", (t, l, r) => `${clock(t)},${l.toFixed(5)},${r.toFixed(5)}`],
  ["UTF-16", "\ufefftime,left,right", plain, "utf16le"],
];

async function countFrames(bytes: Uint8Array): Promise<number> {
  let count = 0;
  for await (const frames of (await openRecording(sourceOf(bytes, "bench"))).frames()) count += frames.length / 8;
  return count;
}

const rows = [["text", "MB", "MB/s", `target ${TARGET_MB_PER_S}`]];
for (const [name, head, row, encoding] of FORMS) {
  const parts = [Buffer.from(`${head}\r\n`, encoding)];
  for (let first = 0; first < left.length; first += RATE_HZ) {
    const second = left.subarray(first, first + RATE_HZ);
    const lines = Array.from(second, (amperes, at) =>
      row((first + at) / RATE_HZ, amperes / 25, right[first + at] / 25),
    );
    parts.push(Buffer.from(`${lines.join("\r\n")}\r\n`, encoding));
  }
  const bytes = new Uint8Array(Buffer.concat(parts));
  if ((await countFrames(bytes)) !== left.length) throw new Error(`${name}: not every row was read`);
  const [{ result }] = await new Bench({ time: 0, iterations: 5, warmup: false, throws: true })
    .add(name, () => countFrames(bytes), { async: true })
    .run();
  if (result.state !== "completed") throw new Error(`${name}: ${result.state}`);
  const speed = bytes.length / 1000 / result.latency.p50;
  rows.push([name, (bytes.length / 1e6).toFixed(0), speed.toFixed(0), speed >= TARGET_MB_PER_S ? "met" : "MISSED"]);
}
console.log(table(rows, [1, 2]));
