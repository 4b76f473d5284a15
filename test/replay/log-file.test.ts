import { expect, test } from "vitest";
import { sourceOf } from "../../src/recording/source.js";
import { isTrainLog, readTrainLog } from "../../src/replay/log-file.js";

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
  ["time,speed,brake\n", /^log.csv: .*has headings but no rows/],
  ["time,lat\n0,52\n", /needs a "lon" column.*"time", "lat"/],
  ["time,lat,lon\n0,5205.3,507.1\n", /line 2: "lat" must be decimal degrees/],
  ["time,cabSignal\n0,groen\n", /"groen"; write it as a speed or BD/],
  ["time,speed,brake_n\n0,1,0\n1,1,0\n", /needs a "brake" column/],
  ["speed,brake\n0,0\n1,0\n", /needs a "time" column/],
  ["0,1,0\n1,1,0\n", /no row of headings/],
  ["time,speed,brake,pressure2\n0,1,0,5\n1,1,0,5\n", /needs a "pressure1" column/],
  ["time,speed,speed,brake\n0,1,1,0\n1,1,1,0\n", /two "speed" columns/],
  ["time,speed (knots),brake\n0,1,0\n1,1,0\n", /"knots"; save it in km\/h/],
  ["time,speed,brake\n0,1,0\n2,1,0\n1,1,0\n", /line 4: time runs backwards/],
  ["time,speed,brake\n0,1,0\n1,1,24\n", /line 3: "brake" must be 0 or 1, not 24/],
  ["time,speed,brake\n0,1,vrij\n1,1,vol\n2,1,vol\n", /"brake" column holds text/],
  ["time,km\n46083.6050,1\n46083.6051,2\n", /a spreadsheet's days/],
  ["time,km\n2026-03-02 14:00:00,1\n2026-03-01 14:00:01,2\n", /line 3: time runs backwards/],
  ["", /it is empty/],
  ["RIFF....WAVEfmt ", /it is a WAV/],
])("refuses %j", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("a log may note only changes, and a column without values is absent", async () => {
  const quiet = Array.from({ length: 3000 }, (_, row) => `${row + 1},80,,,\n`).join("");
  const log = await read(`time,speed,brake,cabSignal,unlock\n0,80,0,BD,\n${quiet}3001,,1,60,\n3002,0\n`);
  expect(Object.keys(log)).toEqual(["timeS", "speedKmh", "brake", "cabSignal"]);
  expect([log.brake, log.cabSignal].map((column) => column.filter(Number.isFinite))).toEqual([
    [0, 1],
    [-1, 60],
  ]);
  expect(log.speedKmh.slice(-2)).toEqual([NaN, 0]);
});

test("reads a position, with or without a speed", async () => {
  expect(await read("Tijd;Position (m);Latitude;Longitude\n0;41300;52,1;5,25\n")).toEqual({
    timeS: [0],
    km: [expect.closeTo(41.3, 9)],
    lat: [52.1],
    lon: [5.25],
  });
});

const MARCH_2 = Date.UTC(2026, 2, 2) / 86400e3;
test.each([
  ["time,km\n2026-03-02 23:59:59,1\n2026-03-04 00:00:01,2", { days: [MARCH_2] }, [86399, 172801]],
  ["date;time;km\n02-03-2026;23:59:59;1\n03-03-2026;00:00:01;2", { days: [MARCH_2] }, [86399, 86401]],
  ["time,km\n2026-03-02T14:00:00+01:00,1", { days: [MARCH_2], zoneS: 3600 }, [46800]],
  ["time,km\n02/03/2026 14:00:00,1", { days: [MARCH_2, MARCH_2 - 27] }, [50400]],
  ["time_ms,km\n1772460000000,1", { days: [0], zoneS: 0 }, [1772460000]],
  ["time,km\n12.5,1", undefined, [12.5]],
])("tells the clock of %j", async (text, clock, timeS) => {
  const train = await readTrainLog(sourceOf(Buffer.from(text), "log.csv"));
  expect([train.clock, train.log.timeS]).toEqual([clock, timeS]);
});

test.each([
  ["time;speed;km\n14:00:00;1;2\n14:00:01;1;2\n", true],
  ["time,speed,brake\n", true],
  ["time,left,right,speed\n0,1,1,80\n0.001,1,1,80\n0.002,1,1,80\n", false],
  ["time,left,right\n0,1,1\n1,1,1\n", false],
])("tells whether %j is a log", async (text, isLog) => {
  expect(await isTrainLog(sourceOf(Buffer.from(text), "log.csv"))).toBe(isLog);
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
