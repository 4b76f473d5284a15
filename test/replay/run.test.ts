import { describe, expect, test } from "vitest";
import { replayEvents, replayOf } from "../../src/replay/replay.js";
import { openRun } from "../../src/replay/run.js";
import { pipeOf, wav } from "../recording/forms.js";
import { decodeRun, LEFT, logOf, part, RATE, RIGHT, stamp, text } from "./runs.js";

const START = "2026-03-02T23:59:30";
const CLOCKED = part("run.wav", 0, 60, START);
const PLAIN = part("run.wav", 0, 60);
/** At 120 km/h. */
const kmAt = (timeS) => 40 + timeS / 30;
const gps = (time, km = kmAt, speed = (_) => 120) =>
  logOf("time,speed,km", (t) => [time(t), speed(t), km(t).toFixed(4)]);
const dated = (timeS) => stamp(START, timeS);
const runWith = (log, options = {}, recording = CLOCKED) => openRun({ parts: [recording], log }, options);

describe("a log aligns", () => {
  test.each([
    ["by dates", gps(dated)],
    ["by a date that may have its month first", gps((t) => dated(t).replace(/2026-03-(..)T/, "03/$1/2026 "))],
    ["by times of day, across midnight", gps((t) => dated(t).slice(11))],
    ["by times of day that begin after midnight", logOf("time,km", (t) => [dated(t).slice(11), kmAt(t)], 35)],
    ["by local time, where it states a zone", gps((t) => `${dated(t)}+01:00`)],
    ["by Unix time", gps((t) => Date.parse(`${START}Z`) / 1000 + t)],
    ["by seconds from the first sample", gps((t) => t)],
    [
      "by a stopwatch",
      logOf("time,km", (t) => [stamp("2000-01-01T00:00:00", t).slice(11), kmAt(t)], 0),
      {},
      part("a", 0, 60, "14:00"),
    ],
    ["by --clock", gps(dated), { clock: "23:59:30" }, PLAIN],
    ["by --clock in place of the file's", gps((t) => dated(t + 3600)), { clock: "00:59:30" }],
    ["by --offset in place of the clocks", gps((t) => dated(t - 20)), { offsetS: -86350 }],
  ])("%s", async (_, log, options = {}, recording = CLOCKED) => {
    expect((await runWith(log, options, recording)).place(50.5).km).toBeCloseTo(kmAt(50.5), 3);
  });

  test("and gives its clock to a recording that has none", async () => {
    const { input } = await runWith(gps(dated), { offsetS: -86370 }, PLAIN);
    expect(input).toMatchObject({ clockS: 86370, date: "2026-03-02", trainFile: "log.csv" });
  });

  test.each([
    [
      gps((t) => dated(t - 86400)),
      CLOCKED,
      /\(2026-03-01 23:59:00 to .* is from another day than the recording \(2026-03-02 23:59:30/,
    ],
    [gps((t) => dated(t + 920)), CLOCKED, /does not overlap the recording .* --clock$/],
    [
      gps((t) => t + 920),
      CLOCKED,
      /\(890 s to 990 s\) does not overlap the recording \(0 s to 60 s\); --offset is added[^\d]*$/,
    ],
    [gps((t) => dated(t).replace(/2026-03-(..)T/, "04/$1/2026 ")), CLOCKED, /another day/],
    [gps(dated), PLAIN, /the recording has no clock; .*--clock/],
    [text("log.csv", "time,km\n22:00:00,1\n08:00:00,2\n18:00:00,3\n02:00:00,4\n"), CLOCKED, /more than a day/],
  ])("or is refused, and no offset is guessed (%#)", async (log, recording, message) => {
    await expect(runWith(log, {}, recording)).rejects.toThrow(message);
    const piped = decodeRun({ parts: [{ ...recording, size: null }], log });
    await expect(piped).rejects.toThrow(message);
  });
});

describe("the kilometres", () => {
  const stops = (t) => 40 + (Math.min(t, 10) + Math.max(0, t - 40)) / 30;
  const stopping = (t) => (t < 10 || t >= 40 ? 120 : 0);
  const recounted = (t) => kmAt(t) + (t >= 20 ? 63 : 0);

  test.each([
    ["fall", gps(dated, (t) => 40 - t / 30), (t) => 40 - t / 30],
    ["jump where the count changes", gps(dated, recounted), recounted, /jumps from km 40.633 to km 103.667/],
    ["jump without a speed", logOf("time,km", (t) => [t, recounted(t)]), recounted, /change in the line's count/],
    ["are written in steps of 100 m", gps(dated, (t) => Math.floor(400 + t / 3) / 10), kmAt],
    ["stand still with the train", gps(dated, stops, stopping), stops],
    ["are written seldom", logOf("time,speed,km", (t) => [t, stopping(t), t % 60 ? "" : stops(t)], 0, 60), stops],
    ["freeze in a tunnel", gps(dated, (t) => kmAt(t > 5 && t < 50 ? 5 : t)), kmAt, /stands still.*fills that in/],
  ])("may %s", async (_, log, truth, warning = undefined) => {
    const { place, warnings } = await runWith(log);
    for (const timeS of [0, 9.5, 19.5, 20, 30.25, 45, 60]) expect(place(timeS).km).toBeCloseTo(truth(timeS), 3);
    expect([...warnings]).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  test.each([
    [(_) => 40, /stands still at km 40 while the speed takes the train 3.33 km on; .*--start-km/],
    [(t) => kmAt(Math.min(t, 20)), /stands still at km 40.667/],
    [(t) => (t === 20 ? 0 : kmAt(t)), /jumps from km 0 to km 40.7, just after another jump/],
  ])("are refused if they cannot be true, unless the speed counts instead (%#)", async (km, message) => {
    await expect(runWith(gps(dated, km))).rejects.toThrow(message);
    expect((await runWith(gps(dated, km), { startKm: 40 })).place(60).km).toBe(42);
  });

  test("may be wrong outside the part that is read", async () => {
    const log = gps(dated, (t) => (t === 20 ? 0 : kmAt(t)));
    expect((await runWith(log, { fromS: 30 })).place(60).km).toBe(42);
  });

  test("are unknown beyond the log, with a warning", async () => {
    const { place, warnings } = await runWith(logOf("time,km", (t) => [t, kmAt(t)], 0, 30));
    expect([place(30).km, place(40).km]).toEqual([41, undefined]);
    expect([...warnings]).toEqual([expect.stringContaining("no position for 27 s")]);
  });

  test("stay near where several rows share a whole second", async () => {
    const { place } = await runWith(logOf("time,km", (row) => [Math.floor(row / 2), kmAt(row / 2)], 0, 119));
    for (const timeS of [-1, 30, 60]) expect(Math.abs(place(timeS).km - kmAt(timeS))).toBeLessThan(0.04);
  });

  test("count on by the speed, and back when the train reverses", async () => {
    const log = text("log.csv", "time,speed,direction\n0,120,1\n30,,-1\n45,0,\n60,0,\n");
    const { place } = await runWith(log, { startKm: 10, fallingKm: true });
    expect([0, 30, 45, 60].map((timeS) => place(timeS).km)).toEqual([10, 9, 9.5, 9.5]);
  });
});

describe("a speed channel", () => {
  const speed = LEFT.map((_, at) => (at < 30 * RATE ? 0.6 : 0.3));
  const bytes = wav([speed, ...[LEFT, RIGHT].map((coil) => coil.map((amperes) => amperes / 50))], { rate: RATE });
  const options = { scaleA: 50, speedChannel: 1, speedScaleKmh: 200, startKm: 40 };

  test.each([
    ["file", () => text("run.wav", bytes)],
    ["pipe", () => pipeOf(bytes, 6000)],
  ])("of a %s is no coil, places live events, and joins the log", async (_, source) => {
    const log = text("log.csv", "time,speed,brake\n0,5,0\n50,5,1\n");
    const replay = await replayOf(await openRun({ parts: [source()], log }, { ...options, fromS: 10 }));
    const events = [];
    for await (const batch of replayEvents(replay)) events.push(...batch);
    const lost = events.findLast(({ type }) => type === "code");
    expect(lost).toMatchObject({ code: null, km: expect.closeTo(41 + (lost.timeS - 30) / 60, 3) });
    expect(replay.provenance.settings.channels).toEqual([2, 3]);
    const { timeS, speedKmh, brake } = replay.run.log;
    expect(new Set(speedKmh.filter(Number.isFinite).map(Math.round))).toEqual(new Set([120, 60]));
    expect(timeS[brake.indexOf(1)]).toBe(50);
  });

  test.each([
    [{ speedScaleKmh: undefined }, /--speed-scale/],
    [{ speedScaleKmh: 2000 }, /gives 1200 km\/h/],
    [{ channels: [1, 2] }, /names one of the coils/],
    [{ speedChannel: 4 }, /no channel "4"; --speed-channel/],
  ])("is refused with %j", async (changes, message) => {
    await expect(decodeRun({ parts: [text("run.wav", bytes)] }, { ...options, ...changes })).rejects.toThrow(message);
  });
});

test("a result has clock times, kilometres and coordinates", async () => {
  const log = logOf("time,km,lat,lon", (t) => [dated(t), kmAt(t), 52 + t / 1000, 5 - t / 1000]);
  const loss = (await decodeRun({ parts: [CLOCKED], log })).segments.at(-1);
  expect(loss).toMatchObject({
    code: null,
    startClockS: expect.closeTo(loss.startS - 30, 3),
    endClockS: 30,
    startKm: expect.closeTo(kmAt(loss.startS), 3),
    endKm: 42,
    lat: expect.closeTo(52 + loss.startS / 1000, 5),
    lon: expect.closeTo(5 - loss.startS / 1000, 5),
  });
  expect(Object.keys((await decodeRun({ parts: [PLAIN] })).segments[0]).join()).not.toMatch(/Clock|Km\b|lat/);
});

describe("a part is chosen", () => {
  const shuttle = gps(dated, (t) => 41 - Math.abs(t - 30) / 30);

  test.each([
    [{ at: "00:00:10", aroundS: 5 }, [35, 45]],
    [{ at: "2026-03-02 23:59:40" }, [0, 130]],
    [{ atKm: 40.5, aroundS: 5 }, [10, 20], /passes km 40.5 2 times.* 00:00:15/],
    [{ atKm: 40.5, at: "00:00:12", aroundS: 5 }, [40, 50]],
  ])("by %j", async (choice, span, warning = undefined) => {
    const { options, warnings } = await runWith(shuttle, choice);
    expect([options.fromS, options.toS]).toEqual(span);
    expect([...warnings]).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  test.each([
    [{ at: "23:50" }, /not in the recording, which runs from 2026-03-02 23:59:30 to 2026-03-03 00:00:30/],
    [{ at: "2026-03-02 00:00:10" }, /not in the recording/],
    [{ at: "25:00" }, /"25:00" is not a clock time/],
    [{ atKm: 45 }, /does not pass km 45: it lies between km 40 and 41/],
    [{ at: "00:00:10", fromS: 1 }, /not both/],
    [{ aroundS: 10 }, /--around goes with/],
  ])("or refused: %j", async (choice, message) => {
    await expect(runWith(shuttle, choice)).rejects.toThrow(message);
  });
});
