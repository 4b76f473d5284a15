import { describe, expect, test } from "vitest";
import { distance, lines, pipeOf, read, waves } from "./forms.js";

// The layouts follow the makers' manuals; the samples are synthetic.
const SIGNAL = waves(3000);
const PLAIN = ["time,left,right"];
const table = (head, row, end = "\n") => lines(head, SIGNAL, row).join(end) + end;
const commas = (row) => (frame) => row(frame).replaceAll(".", ",");
const semicolons = ({ t, l, r }) => `${t.toFixed(4)};${l};${r}`;
const tabs = ({ t, l, r }) => `${t}\t${l}\t${r}`;
const clock = (seconds) => new Date(seconds * 1000).toISOString().slice(0, 19) + (seconds % 1).toFixed(4).slice(1);
const LVM = [
  "Channels\t2\t",
  "Samples\t1000\t1000\t",
  "Y_Unit_Label\tVolts\tVolts\t",
  "Delta_X\t5,000000E-4\t5,000000E-4\t",
  "***End_of_Header***\t\t\t",
  "X_Value\tVoltage_0\tVoltage_1\tComment",
];
const BESIDE = [
  "Record Length,3.000000e+03",
  "Sample Interval,5.000000e-04",
  "Trigger Point,1.5e+03",
  ",",
  "Source,CH1",
  "Vertical Units,V",
];

const FORMS = {
  plain: table(PLAIN),
  "no header": table([]),
  "no last line end": table(PLAIN).trim(),
  "CR LF and a byte-order mark": `\ufeff${table(PLAIN, undefined, "\r\n")}`,
  "a byte-order mark and no header": `\ufeff${table([])}`,
  "CR alone": table(PLAIN, undefined, "\r"),
  "CR CR LF": table(PLAIN, undefined, "\r\r\n"),
  "UTF-16": Buffer.from(`\ufeff${table(["Tijd\tLinks\tRechts"], tabs)}`, "utf16le"),
  "UTF-16, big-endian, unmarked": Buffer.from(table(PLAIN), "utf16le").swap16(),
  "Windows-1252 and microseconds": Buffer.from(
    table(
      ["t (µs);U1 (V);U2 (V)"],
      commas(({ i, l, r }) => `${500 * i};${l};${r}`),
    ),
    "latin1",
  ),
  "titles with numbers": table(["Rit 12, spoor 3", "2024", "1,2,3", "Gemeten op 3 mei", "", ...PLAIN, "---,---,---"]),
  "a separator hint": table(["sep=;", "time;left;right"], semicolons),
  quotes: table(['"time","left, coil","right ""B"""'], ({ t, l, r }) => `"${t}","${l}","${r}"`),
  "decimal commas in quotes": table(PLAIN, ({ t, l, r }) =>
    [t, l, r].map((it) => `"${String(it).replace(".", ",")}"`).join(),
  ),
  "digit grouping": table(
    ["t (us);a;b"],
    ({ i, l, r }) =>
      `${(500 * i).toLocaleString("nl", { minimumFractionDigits: 1 })};${`${l};${r}`.replaceAll(".", ",")}`,
  ),
  "spaces after commas": table(["time, left, right"], ({ t, l, r }) => `${t}, ${l}, ${r} `),
  "aligned columns": table(["  Time (s)   Left (V)  Right (V)"], ({ t, l, r }) =>
    [t.toFixed(4), l, r].map((it) => it.padStart(11)).join(""),
  ),
  "a typographic minus": table(PLAIN).replaceAll("-", "−"),
  "comments and empty rows": table(
    ["# logger 4", ...PLAIN],
    ({ i, t, l, r }) => `${i % 700 === 1 ? "# mark,1,2\n\n,,\n" : ""}${t},${l},${r}`,
  ),
  "time last": table(["left,right,time"], ({ t, l, r }) => `${l},${r},${t}`),
  "time in the middle, unnamed": table([], ({ t, l, r }) => `${l},${t},${r}`),
  "an index before the time": table([",t,left,right"], ({ i, t, l, r }) => `${i},${t},${l},${r}`),
  "an index and a time, unnamed": table([], ({ i, t, l, r }) => `${i + 1},${t},${l},${r}`),
  "columns named 0, 1, 2": table(["0,1,2"]),
  "a time for each channel": table(["t1 (s),CH1,t2 (s),CH2"], ({ t, l, r }) => `${t},${l},${t},${r}`),
  "a column of text": table(
    ["site,time,left,right,remark"],
    ({ i, t, l, r }) => `Gouda,${t},${l},${r},${i % 999 ? "" : '"joint, km 12"'}`,
  ),
  "two columns of text first, under a title like them": table(
    ["Gouda", "site,train,time,left,right"],
    ({ t, l, r }) => `Gouda,IC 2841,${t},${l},${r}`,
  ),
  "remarks under the headings": table(
    ["t,a (mV),b", ...Array(6).fill("# a remark")],
    ({ t, l, r }) => `${t},${1000 * l},${r}`,
  ),
  "a setting named time, and no headings": table(["fs\t2000", "Time\t14:32:00"], ({ l, r }) => `${l}\t${r}`),
  "a month's name": table(["when,a,b"], ({ t, l, r }) => `3 May 2024 ${clock(t).slice(11)},${l},${r}`),
  "a unit as the name": table(["ms,left,right"], ({ i, l, r }) => `${i / 2},${l},${r}`),
  "units in the names": table(
    ["time_ms,left_mV,right in V"],
    ({ i, l, r }) => `${i / 2},${(1000 * l).toFixed(2)},${r}`,
  ),
  "a stated rate": table(["Sample rate: 2 kHz", "left,right"], ({ l, r }) => `${l},${r}`),
  "a stated interval, and times without a unit": table(
    ["dt [ms] = 0.5", ...PLAIN],
    ({ i, l, r }) => `${i / 2},${l},${r}`,
  ),
  "times rounded to milliseconds": table(PLAIN, ({ t, l, r }) => `${t.toFixed(3)},${l},${r}`),
  "a time for each buffer": table(PLAIN, ({ i, l, r }) => `${(Math.floor(i / 100) / 20).toFixed(4)},${l},${r}`),
  "seconds since 1970": table(["timestamp,a,b"], ({ t, l, r }) => `${(1.7e9 + t).toFixed(6)},${l},${r}`),
  "dates and times, across midnight": table(["when,a,b"], ({ t, l, r }) => `${clock(86399.5 + t)}Z,${l},${r}`),
  "a date beside a time of day": table(
    ["Datum;Tijd;A;B"],
    commas(({ t, l, r }) => `03-05-2024;${clock(52320 + t).slice(11)};${l};${r}`),
  ),
  NumPy: table(["# time, left, right"], ({ t, l, r }) => [t, l, r].map((it) => (+it).toExponential(18)).join(" ")),
  sox: table(["; Sample Rate 2000", "; Channels 2"], ({ t, l, r }) => `  ${t}   ${l}   ${r} `, "\r\n"),
  PicoScope: table(
    ["Time,Channel A,Channel B", "(ms),(V),(mV)", ""],
    ({ i, l, r }) => `${i / 2 - 750},${l},${(1000 * r).toFixed(2)}`,
  ),
  Rigol: table(
    ["X,CH1,CH2,Start,Increment,", "Sequence,Volt,Volt,-7.500000e-01,5.000000e-04,"],
    ({ i, l, r }) => `${i},${l},${r},`,
  ),
  "Tektronix, settings first": table(
    ["Model,DPO", "Sample Interval,0.0005,0.0005", "Vertical Units,V,mV", "Label,,", "TIME,CH1,CH2"],
    ({ t, l, r }) => `${(t - 1.2).toExponential(3)},${l},${(1000 * r).toFixed(2)}`,
  ),
  "Tektronix, settings beside the rows": table(
    [],
    ({ i, t, l, r }) => `${BESIDE[i] ?? ","},,  ${t.toFixed(9)},  ${l},  ${r},`,
  ),
  Keysight: table(
    ["x-axis,1,2", "second,Volt,Volt", "-1.0E-03,,", "-500.0E-06,,"],
    ({ t, l, r }) => `+${t.toExponential(6)},${l},${r}`,
  ),
  "LabVIEW, with its header before each block": table(
    ["LabVIEW Measurement\t", "Time\t14:32:00,5", "***End_of_Header***\t", "\t", ...LVM],
    ({ i, l, r }) =>
      `${i > 0 && i % 1000 === 0 ? `\t\r\n${LVM.join("\r\n")}\r\n` : ""}\t${`${l}\t${r}`.replaceAll(".", ",")}${i ? "" : "\tfirst run"}`,
    "\r\n",
  ),
  "Audacity, linear": table(
    [
      "run.txt   2 channels (stereo)",
      "Sample Rate: 2000 Hz. Sample values on linear scale.",
      "Length processed: 3000 samples, 1.50000 seconds.",
      "",
    ],
    ({ l, r }) => `${l}\t${r}`,
  ),
};

/** The forms in which it matters how the bytes are cut, or how few of them a pipe is opened on. */
const PIPED = /CR|UTF|mark|time|Tektronix|LabVIEW|Keysight|Rigol/;

test.each(Object.keys(FORMS))("%s gives the same samples and rate", async (name) => {
  for (const content of [FORMS[name], ...(PIPED.test(name) ? [pipeOf(Buffer.from(FORMS[name]), 333)] : [])]) {
    const { samples, sampleRateHz, warnings } = await read(content);
    expect([sampleRateHz, warnings]).toEqual([2000, []]);
    expect(distance(samples, SIGNAL)).toBeLessThan(1e-5);
  }
});

test("a file longer than the part that is searched for the header is read alike, however it is cut", async () => {
  const long = waves(40_000);
  const text = `\ufeff${lines(PLAIN, long).join("\r\n")}`;
  for (const content of [text, pipeOf(Buffer.from(text), 29), pipeOf(Buffer.from(text, "utf16le"), 4099)]) {
    expect(
      distance(
        (await read(content, {}, 7)).samples,
        long.map((channel) => channel.slice(7)),
      ),
    ).toBeLessThan(1e-5);
  }
});

test("one column with decimal commas is one channel", async () => {
  const { samples } = await read(
    table(
      ["left"],
      commas(({ l }) => l),
    ),
    { rateHz: 2000 },
  );
  expect(distance(samples, [SIGNAL[0]])).toBeLessThan(1e-5);
});

test("whole numbers between commas are not taken for decimals", async () => {
  const counts = SIGNAL.map((channel) => channel.map((value) => Math.round(512 + 500 * value)));
  const { samples } = await read(lines([], counts, ({ l, r }) => `${+l},${+r}`).join("\n"), { rateHz: 2000 });
  expect(distance(samples, counts)).toBe(0);
});

test.each([
  ["time,Left (A),Right [kA]", ["A", "A"]],
  ["time,left_A,right_A", ["A", "A"]],
  ["time,Channel A,Channel B", ["", ""]],
  ["time,coil_a,coil_b", ["", ""]],
  ["time,Spoel A,Spoel C", ["", ""]],
  ["time,A,right", ["", ""]],
  ["time,A,B", ["", ""]],
  ["time,L,R\ns,A,A", ["A", "A"]],
])("the units under %j are %j", async (head, units) => {
  expect((await read(table([head]))).channels.map(({ unit }) => unit)).toEqual(units);
});

describe("the rate", () => {
  test.each([
    [48000, (t) => t.toFixed(6)],
    [44100, (t) => t.toFixed(3)],
    [44100, (t) => (t + 9.9).toExponential(3)],
    [6400, (t) => Math.fround(t + 4000)],
    [1e6, (t) => t.toExponential(4)],
    [1e6 / 480, (t) => t.toFixed(5)],
    [999.7, (t) => t.toFixed(3)],
    [8000, (t) => (t + 0.0004 * Math.sin(1e7 * t) ** 2 * 0.25).toFixed(6)],
  ])("of %d Hz is found from times written as %s, without false gaps", async (rate, write) => {
    const signal = waves(30_000, rate);
    const { sampleRateHz, samples } = await read(
      lines(PLAIN, signal, ({ t, l, r }) => `${write(t)},${l},${r}`, rate).join("\n"),
    );
    expect(Math.abs(sampleRateHz / rate - 1)).toBeLessThan(Number.isInteger(rate) ? 1e-12 : 3e-5);
    expect(distance(samples, signal)).toBeLessThan(1e-5);
  });

  test("comes from the times where the header contradicts them, and from --rate before both", async () => {
    const thinned = table(["Sample rate,10000", ...PLAIN]);
    expect(await read(thinned)).toMatchObject({
      sampleRateHz: 2000,
      warnings: [expect.stringMatching(/10000 Hz.*2000 Hz/)],
    });
    expect(await read(thinned, { rateHz: 4000 })).toMatchObject({
      sampleRateHz: 4000,
      warnings: [expect.stringMatching(/overrides/)],
    });
  });

  test("is doubted where a stated interval has too few digits", async () => {
    const bare = ({ l, r }) => `${l},${r}`;
    expect((await read(table(["Delta_X,0.000021"], bare))).warnings).toEqual([expect.stringMatching(/may be rounded/)]);
    expect(await read(table(["Delta_X,2.083333E-5"], bare))).toMatchObject({ sampleRateHz: 48000, warnings: [] });
  });
});

describe("damage", () => {
  const edited = (edit, row) => edit(lines(PLAIN, SIGNAL, row)).join("\n");
  const without = (from, to, channels = [0, 1]) =>
    SIGNAL.map((it, at) => (channels.includes(at) ? it.slice().fill(Number.NaN, from, to) : it));

  test.each(["", "NaN", "#N/A", "-", "9.91E+37"])("a cell of %j is missing, not zero", async (cell) => {
    const { samples, warnings } = await read(
      table(PLAIN, ({ i, t, l, r }) => `${t},${i >= 500 && i < 520 ? cell : l},${r}`),
    );
    expect(distance(samples, without(500, 520, [0]))).toBeLessThan(1e-5);
    expect(warnings).toEqual([]);
  });

  test.each([
    [1000, 1001],
    [1001, 1002],
    [1001, 2000],
    [5, 2500],
  ])("lost rows %d to %d are a gap of that length", async (from, to) => {
    for (const row of [undefined, ({ t, l, r }) => `${t},${l},${r}`]) {
      const { samples, sampleRateHz, warnings } = await read(edited((all) => all.toSpliced(from + 1, to - from), row));
      expect(distance(samples, without(from, to))).toBeLessThan(1e-5);
      expect([sampleRateHz, warnings]).toEqual([
        2000,
        [expect.stringContaining(`line ${from + 2}: ${(to - from) / 2000} s`)],
      ]);
    }
  });

  test("without times, a row of empty cells is a missing frame, and a jump of the index a gap", async () => {
    const options = { rateHz: 2000 };
    const emptied = table(["a,b"], ({ i, l, r }) => (i === 900 ? "," : `${l},${r}`));
    const indexed = table(["n,a,b"], ({ i, l, r }) => (i === 900 ? "" : `${i},${l},${r}`));
    for (const text of [emptied, indexed])
      expect(distance((await read(text, options)).samples, without(900, 901))).toBeLessThan(1e-5);
  });

  test.each([
    [1, "0.0005,oops,0", /line 3: "oops" is not a number/],
    [900, "0.45,0.1,0.20.4505,0.1,0.2", /line 902: .* more cells/],
    [900, "Card full", /line 902: "Card full" is not a row/],
  ])("row %d as %j is named, and shifts nothing", async (row, text, warning) => {
    const { samples, warnings } = await read(edited((all) => all.with(row + 1, text)));
    expect(warnings[0]).toMatch(warning);
    expect(samples[0][row]).toBeNaN();
    expect(distance([samples[0].with(row, SIGNAL[0][row])], [SIGNAL[0]])).toBeLessThan(1e-5);
  });

  test.each([
    ["∞", "-∞"],
    ["Infinity", "-Infinity"],
    ["9.9E+37", "-9.9E+37"],
  ])("%s counts as the largest value", async (over, under) => {
    const { samples, warnings } = await read(
      table(PLAIN, ({ t, l, r }) => `${t},${l > 0.7 ? over : l < -0.7 ? under : l},${r}`),
    );
    expect(distance(samples, [SIGNAL[0].map((value) => Math.max(-0.7, Math.min(0.7, value))), SIGNAL[1]])).toBeLessThan(
      1e-3,
    );
    expect(warnings).toEqual([expect.stringMatching(/channel 1 is clipped/)]);
  });

  test("a remark of two lines in the first row loses neither that row nor the units", async () => {
    const { samples } = await read(
      table(["t,a (mV),b,note"], ({ i, t, l, r }) => `${t},${1000 * l},${r},${i ? "ok" : '"two\nlines"'}`),
    );
    expect(distance(samples, SIGNAL)).toBeLessThan(1e-5);
  });

  test("a channel that is empty throughout is still a channel", async () => {
    const { samples } = await read(table(PLAIN, ({ t, r }) => `${t},,${r}`));
    expect(distance(samples, without(0, 3000, [0]))).toBeLessThan(1e-5);
  });

  test("a last line that is cut short is left out", async () => {
    const { samples, warnings } = await read(`${table(PLAIN)}1.5,0.1`);
    expect(distance(samples, SIGNAL)).toBeLessThan(1e-5);
    expect(warnings).toEqual(["line 3002 is cut short, and is left out"]);
  });
});

const decibels = (value) => (20 * Math.log10(Math.abs(value))).toFixed(5);

test.each([
  ["prose", "Nothing but words, and 1 number.\n".repeat(99), /no rows of numbers|no table of numbers/],
  ["a header alone", "time,left,right\n", /no rows of numbers/],
  ["no time and no rate", table(["Baud rate: 9600", "a,b"], ({ l, r }) => `${l},${r}`), /--rate HZ/],
  ["an index and no rate", table(["n,a,b"], ({ i, l, r }) => `${i},${l},${r}`), /--rate HZ/],
  ["milliseconds without a unit", table(PLAIN, ({ i, l, r }) => `${i / 2},${l},${r}`), /2 Hz.*time \(ms\)/],
  [
    "commas for both",
    table(
      PLAIN,
      commas(({ t, l, r }) => `${t},${l},${r}`),
    ),
    /line \d+.*both as separator and as decimal/,
  ],
  [
    "commas for both, without a header",
    table(
      [],
      commas(({ l, r }) => `${l},${r}`),
    ),
    /both as separator/,
  ],
  ["two decimal marks", table(["t;a;b"], ({ t, l, r }) => `${t};${l};${r.replace(".", ",")}`), /one decimal mark/],
  [
    "thousands or decimals",
    table(["a\tb"], ({ l, r }) => [l, r].map((it) => Math.round(3000 * it).toLocaleString("en")).join("\t")),
    /thousands/,
  ],
  [
    "units in the cells",
    table(PLAIN, ({ t, l, r }) => `${t.toFixed(4)} s,${l}V,${r}V`),
    /line \d+.*units in the headings/,
  ],
  ["a minus in brackets", table(PLAIN, ({ t, l, r }) => `${t},${l},${r.replace(/-(.*)/, "($1)")}`), /minus in front/],
  ["time that starts again", table(PLAIN) + table([]), /line 3002: time runs backwards, from 1.4995 to 0/],
  ["rows in reverse", lines([], SIGNAL).reverse().join("\n"), /line 2: time runs backwards/],
  [
    "a change of rate",
    table(PLAIN, ({ i, t, l, r }) => `${i < 1800 ? t : 0.45 + t / 2},${l},${r}`),
    /not evenly spaced/,
  ],
  ["a wild time", `${table(PLAIN)}1e9,0,0\n`, /line 3002: time jumps/],
  [
    "decibels",
    table(["Sample Rate: 2000 Hz. Sample values on dB scale."], ({ l, r }) => `${decibels(l)}\t${decibels(r)}`),
    /dB.*sign.*Linear/,
  ],
  ["decibels without a header", table([], ({ t, l, r }) => `${t}\t${decibels(l)}\t${decibels(r)}`), /dB.*sign/],
  ["a long line at the top", `${"1,".repeat(40_000)}\n${table(PLAIN)}`, /line 1 is longer than 64 KiB/],
  [
    "a line without end",
    `${lines(PLAIN, waves(30_000)).join("\n")}\n${"1".repeat(3e6)}`,
    /line 30002 is longer than 64 KiB/,
  ],
  ["65 channels", table([], ({ t, l }) => t + `,${l}`.repeat(65)), /65 channels/],
])("%s is refused", async (_, text, message) => {
  await expect(read(text)).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});
