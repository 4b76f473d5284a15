import { expect, test } from "vitest";
import { sourceOf } from "../../src/recording/source.js";
import { readTrainLog } from "../../src/supervision/log-file.js";

const read = async (text, encoding = "utf8") =>
  (await readTrainLog(sourceOf(Buffer.from(text, encoding), "log.csv"))).log;

test.each([
  ["plain", "time,speed,brake\n0,36,0\n0.5,18,1\n1,0,1\n"],
  [
    "with a title, other columns and another order",
    "Train 4711\n\nBrake,note,Speed [km/h],Time [s]\n0,a,36,0\n1,b,18,0.5\n1,c,0,1",
  ],
  ["Dutch", "Tijd;Snelheid (km/u);Rem\r\n0,0;36,0;ONWAAR\r\n0,5;18,0;WAAR\r\n1,0;0,0;WAAR\r\n"],
  ["in ms and m/s", "time (ms)\tspeed (m/s)\tbrake\n0\t10\toff\n500\t5\ton\n1000\t0\ton\n"],
  ["with units in the names", "time_ms,speed_ms,brake\n0,10,0\n500,5,1\n1000,0,1\n"],
  ["with the library's names", "timeS,speedKmh,brake\n0,36,0\n0.5,18,1\n1,0,1\n"],
  ["with a row of units", "time,speed,brake\ns,m/s,-\n0,10,0\n0.5,5,1\n1,0,1\n"],
  ["in UTF-16", "\ufefftime,speed,brake\n0,36,0\n0.5,18,1\n1,0,1\n", "utf16le"],
])("reads a log that is %s", async (_, text, encoding = "utf8") => {
  const near = (values) => values.map((value) => expect.closeTo(value, 9));
  expect(await read(text, encoding)).toEqual({
    timeS: near([0, 0.5, 1]),
    speedKmh: near([36, 18, 0]),
    brake: [0, 1, 1],
  });
});

test("reads the optional columns, and an empty cell is not zero", async () => {
  const headings =
    "time,speed,brake,brake_n,brake2,brake2_n,pressure1 (kPa),pressure2,direction,cab,power,attention,unlock,bd";
  const log = await read(
    `${headings}\n0,5,0,1,1,0,500,5,-1,1,1,0,0,0\n1,,0,1,1,0,400,4,1,0,0,1,1,1\n2,6,0,1,1,0,400,4,1,0,0,1,1,1\n`,
  );
  expect(Object.keys(log)).toHaveLength(14);
  expect(log).toMatchObject({
    speedKmh: [5, NaN, 6],
    brakeInverse: [1, 1, 1],
    pressure1Bar: [5, 4, 4],
    direction: [-1, 1, 1],
  });
});

test("times of day run on past midnight", async () => {
  expect((await read("time,speed,brake\n23:59:59,1,0\n00:00:00,1,0\n00:00:01,1,0\n")).timeS).toEqual([
    86399, 86400, 86401,
  ]);
});

test.each([
  ["time,brake\n0,0\n1,0\n", /^log.csv: .*needs a "speed" column.*"time", "brake"/],
  ["time,speed,brake_n\n0,1,0\n1,1,0\n", /needs a "brake" column/],
  ["speed,brake\n0,0\n1,0\n", /needs a "time" column/],
  ["0,1,0\n1,1,0\n", /no row of headings/],
  ["time,speed,brake,pressure1\n0,1,0,5\n1,1,0,5\n", /needs a "pressure2" column/],
  ["time,speed,speed,brake\n0,1,1,0\n1,1,1,0\n", /two "speed" columns/],
  ["time,speed (knots),brake\n0,1,0\n1,1,0\n", /"knots"; save it in km\/h/],
  ["time,speed,brake\n0,1,0\n2,1,0\n1,1,0\n", /line 4: time runs backwards/],
  ["time,speed,brake\n0,1,0\n1,1,24\n", /line 3: "brake" must be 0 or 1, not 24/],
  ["time,speed,brake\n0,1,vrij\n1,1,vol\n2,1,vol\n", /"brake" column holds text/],
  ["", /it is empty/],
  ["RIFF....WAVEfmt ", /it is a WAV/],
])("refuses %j", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("says what it leaves out", async () => {
  const text = "time,speed,brake,unlok\n0,1,0,0\n1,1,0,0\n,1,1,0\n3,1,0,0\n4,1,0,0\n";
  const { log, warnings } = await readTrainLog(sourceOf(Buffer.from(text), "log.csv"));
  expect(log.timeS).toEqual([0, 1, 3, 4]);
  expect(warnings).toEqual([
    expect.stringMatching(/^log.csv: .*not used: "unlok"/),
    expect.stringContaining("without a time"),
  ]);
});
