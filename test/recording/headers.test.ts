import { expect, test } from "vitest";
import { openRecording } from "../../src/recording/open.js";
import { chooseTaps } from "../../src/replay/channels.js";
import { distance, lines, pipeOf, read, waves } from "./forms.js";

// The layouts follow the makers' manuals, or are variations on them; the samples are synthetic.
const SIGNAL = waves(500);
const table = (head, row) => `${lines(head, SIGNAL, row).join("\r\n")}\r\n`;
const mV = (volts) => (1000 * volts).toFixed(2);
/** The right coil comes first and in millivolts, so that a name or a unit that is lost shows. */
const timed = ({ t, l, r }) => `${t},${mV(r)},${l}`;
const untimed = ({ l, r }) => `${mV(r)},${l}`;
const SETTINGS = ["Coupling,AC,DC", "Range,500 mV,1 V", "Filter,L,H", "Probe,10X,1X", "Slope,rising,falling"];

const LAYOUTS = {
  "names high above settings": table(["Time,Right,Left", "s,mV,V", ...SETTINGS], timed),
  "names and units far apart": table(["Unit,mV,V", ...SETTINGS, "Name,Right,Left", ...SETTINGS], timed),
  catman: table(
    [
      "CHANNELS: 3",
      "Time 1\tRight CH=2\tLeft CH=3",
      "s\tmV\tV",
      "T0 =1.2.26\tT0 =1.2.26\tT0 =1.2.26",
      "-\tfg = 200 Hz\tfg = 100 Hz",
    ],
    (row) => timed(row).replaceAll(",", "\t"),
  ),
  "labels above the headings": table(
    ["Label,Right,Left", "Vertical Units,mV,V", "Horizontal Units,s,s", "TIME,CH1,CH2"],
    timed,
  ),
  "labels under the headings": table(["TIME,CH1,CH2", "Comment,Right rail,Left rail", "s,mV,V"], timed),
  "labels under an unknown key": table(["Position,R,L", "TIME,CH1 (mV),CH2 (V)"], timed),
  "blocks side by side": table(
    ["Channel,CH1,,Channel,CH2", "Vertical Units,mV,,Vertical Units,V", "Label,Right,,Label,Left", "TIME,CH1,CH2"],
    timed,
  ),
  "blocks without a blank": table(["Name,Right,Name,Left", "Unit,mV,Unit,V", "dt,0.0005,dt,0.0005"], untimed),
  "blocks of more channels than were exported": table(
    [
      "Channel,CH1,,Channel,CH2,,Channel,CH3",
      "Unit,A,,Unit,V,,Unit,mV",
      "Label,,,Label,Left,,Label,Right",
      "TIME,CH3,CH2",
    ],
    timed,
  ),
  "blocks with peak-detect columns": table(
    ["Channel,CH1,,Channel,CH2", "Vertical Units,V,,Vertical Units,mV", "TIME,CH1,CH1 Peak Detect,CH2,CH2 Peak Detect"],
    ({ i, t, l, r }) => `${t},${l},${+l + (i % 2) / 9},${mV(r)},${mV(+r + (i % 2) / 9)}`,
  ),
  "blocks one under another": table(
    ["Name,Right", "Unit,mV", "Gain,1", "Name,Left", "Unit,V", "Gain,1", "Time,a,b"],
    timed,
  ),
  "numbered settings in comments": table(
    ["# Channel 1: Right", "# Unit 1: mV", "# Channel 2: Left", "# Unit 2: V", "# Sample rate: 2000 Hz"],
    untimed,
  ),
  "lists in comments": table(["# columns: time, right, left", "# units: s, mV, V"], (row) =>
    timed(row).replaceAll(",", " "),
  ),
  "a line for each channel": table(
    ["CH,Signal name,Range,Unit", "CH1,Right,500mV,mV", "CH2,Left,1V,V", "Time,CH1,CH2"],
    timed,
  ),
  "wide brackets": table(["time,right（mV）,left［V］"], timed),
  "a remark after the last heading": table(["when,right (mV),left,remark"], timed),
  LabVIEW: table(
    ["Y_Unit_Label,mV,V,", "Delta_X,5E-4,5E-4,", "X_Value,Right,Left,Comment"],
    (row) => `,${untimed(row)}`,
  ),
  "one unit for all": table(["Vertical Units,mV", "TIME,right,left"], ({ t, l, r }) => `${t},${mV(r)},${mV(l)}`),
  Yokogawa: table(
    [
      '"Model","X"',
      '"TraceName","Right","Left",',
      '"BlockSize",500,500,',
      '"VUnit","mV","V",',
      '"HResolution",5.0e-004,5.0e-004,',
      '"HUnit","s","s",',
      '"Date","2026/02/01","2026/02/01",',
      '"Time","10:00:00.25","10:00:00.25",',
    ],
    (row) => `,${untimed(row)},`,
  ),
  "an interval in the unit of a later row": table(
    ["TraceName,Right,Left", "VUnit,mV,V", "HResolution,0.5,0.5", "HUnit,ms,ms", "HOffset,7,7"],
    (row) => `,${untimed(row)}`,
  ),
  Hioki: table(
    [
      '"NUM_SIGS",3',
      '"INTERVAL",5.000E-04',
      '"HORZ_UNITS","S"',
      '"VERT_UNITS","S","mV","V"',
      '"SIGNAL","TIME","Right","Left"',
      '"DATA"',
    ],
    timed,
  ),
  "an unknown key before all headings": table(["Kop,tijd,rechts,links", "Maat,s,mV,V"], timed),
  "keys and no time column": table(["Names,Right,Left", "Units,mV,V", "Interval,0.0005"], untimed),
  "keys above two leading columns": table(["Signal,Right,Left", "Unit,mV,V"], (row) => `${row.i},${timed(row)}`),
  "no heading above the row numbers": table(
    ['"time","right (mV)","left (V)"'],
    (row) => `"${row.i + 1}",${timed(row)}`,
  ),
  "minima and maxima": table(
    ["t,A min (V),A max (V),B min (V),B max (V)"],
    ({ t, l, r }) => `${t},${l},${+l + 0.1},${r},${+r + 0.1}`,
  ),
  "one coil named, and third": table(["t,a (V),b (V),right (V)"], ({ i, t, l, r }) => `${t},${l},${i % 3},${r}`),
};
const AUDACITY = [
  "a.txt   2 channels (stereo)",
  "Left and right channels on alternate lines.",
  "Sample Rate: 2000 Hz. Sample values on linear scale.",
  "Length processed: 500 samples 0.25000 seconds.",
  "",
];
LAYOUTS["Audacity, on alternate lines"] = table(AUDACITY, ({ l, r }) => `${l}\n${r}`);
LAYOUTS["Audacity, with an index"] = table(AUDACITY, ({ i, l, r }) => `${i + 1}\t${l}\n${i + 1}\t${r}`);
LAYOUTS["Audacity, with times"] = table(AUDACITY, ({ t, l, r }) => `${t.toFixed(5)}\t${l}\n${t.toFixed(5)}\t${r}`);

test.each(Object.keys(LAYOUTS))("%s: each coil is found, in its unit", async (name) => {
  const recording = await read(pipeOf(Buffer.from(LAYOUTS[name]), 333));
  const warnings = new Set();
  const opened = { ...recording, warnings };
  const { left, right } = chooseTaps(opened, opened, undefined);
  expect([recording.sampleRateHz, recording.warnings]).toEqual([2000, []]);
  expect(distance([recording.samples[left.channel], recording.samples[right.channel]], SIGNAL)).toBeLessThan(1e-5);
});

test("settings do not pass for names", async () => {
  const { channels } = await read(table(["TIME,CH1,CH2", ...SETTINGS]));
  expect(channels).toMatchObject([
    { name: "CH1", unit: "" },
    { name: "CH2", unit: "" },
  ]);
  expect(channels.flatMap(({ aliases }) => aliases ?? [])).toEqual([]);
});

test.each([
  [
    "units that fit no columns",
    table(["Unit,V", "Unit,mV", "Unit,A", "Unit,V", "t,a,b"]),
    /"Unit" 4 times for 2 channels/,
  ],
  [
    "one channel after the other",
    table(["Left channel first then right channel.", "Sample Rate: 2000 Hz."], ({ l }) => l),
    /Same Line/,
  ],
])("%s are refused", async (_, text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("a channel and its peak-detect column are not two coils", async () => {
  const recording = { ...(await read(table(["TIME,CH1,CH1 Peak Detect"]))), warnings: new Set() };
  expect(() => chooseTaps(recording, recording, undefined)).toThrow(/copies of one/);
  chooseTaps(recording, recording, [1, 2]);
  expect([...recording.warnings]).toEqual([expect.stringMatching(/one coil twice/)]);
});

test.each([
  [
    "2026-03-02 14:31:20.5",
    (t) => `2026-03-02 14:31:${(20.5 + t).toFixed(4)}`,
    { timeS: 52280.5, day: 20514, utc: false },
  ],
  ["a zone", (t) => `2026-03-02T00:31:${(20 + t).toFixed(4)}+01:00`, { timeS: 84680, day: 20513, utc: true }],
  [
    "a date in its own cell",
    (t) => `02-03-2026,14:31:${(20 + t).toFixed(4)}`,
    { timeS: 52280, day: 20514, utc: false },
  ],
  ["a date with two readings", (t) => `02/03/2026 14:31:${(20 + t).toFixed(4)}`, { timeS: 52280, utc: false }],
  ["Unix time", (t) => (20514 * 86400 + 52280 + t).toFixed(4), { timeS: 52280, day: 20514, utc: true }],
  ["seconds from the start", (t) => t, undefined],
])("the clock of times such as %s", async (_, write, clock) => {
  expect((await read(table([], ({ t, l, r }) => `${write(t)},${l},${r}`))).clock).toEqual(clock);
});

test.each([500, 2000, 8000])("a live pipe at %d Hz gives its first frames within 0.8 s of signal", async (rate) => {
  const signal = waves(rate, rate);
  const rows = lines(["time,left,right"], signal, undefined, rate);
  let sent = 0;
  async function* blocks() {
    for (; sent < rows.length; sent += 10) yield Buffer.from(`${rows.slice(sent, sent + 10).join("\n")}\n`);
  }
  const recording = await openRecording({ name: "live", size: null, blocks });
  await recording.frames().next();
  expect(recording.sampleRateHz).toBe(rate);
  expect(sent / rate).toBeLessThan(0.8);
});
