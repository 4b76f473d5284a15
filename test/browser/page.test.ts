import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { launchChromium } from "../../scripts/chromium.js";
import { runCommand, scratchFolder } from "../command.js";
import { mat5, npy, numbers, segment } from "../recording/binary-forms.js";
import { read } from "../recording/forms.js";
import { partsOf } from "../report/recordings.js";

const DEMO = resolve("signals/demo.wav");
const LOG = resolve("signals/incident.csv");
const PROFILE = resolve("signals/incident.profile.yaml");
const folder = scratchFolder();
const atbeg = (...words) => runCommand(words, { cwd: folder });

let browser: Browser;
let page: Page;
let complaints: string[];

beforeAll(async () => {
  browser = await launchChromium();
  atbeg("generate", resolve("signals/incident.yaml"), "-o", "incident.wav");
}, 120_000);
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});
afterAll(() => browser?.close());

/** Writes a report and opens it offline. Any console error or request beyond the page itself fails the test. */
async function openReport(...words) {
  expect(atbeg("report", ...words, "-o", "run.html").status).toBe(0);
  const url = pathToFileURL(join(folder, "run.html")).href;
  page = await browser.newPage({ viewport: { width: 1366, height: 768 }, offline: true });
  complaints = [];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on(
    "request",
    (request) => request.url() === url || request.url().startsWith("blob:") || complaints.push(request.url()),
  );
  await page.goto(url);
  await idle();
}

const idle = () => page.waitForSelector("body[aria-busy=false]");
const text = async (selector) => (await page.textContent(selector)).replaceAll("\u00a0", " ");
const until = (read) => expect.poll(read, { timeout: 30_000 });
const view = async () => (await text("#view")).match(/[\d.]+/g).map(Number);
const titles = () => page.locator("#findings b").allTextContents();
const picture = (selector) => page.$eval(`${selector} canvas`, (canvas) => canvas.toDataURL());

async function drop(files) {
  const contents = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
  const dataTransfer = await page.evaluateHandle((list) => {
    const transfer = new DataTransfer();
    for (const [name, base64] of list)
      transfer.items.add(new File([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))], name));
    return transfer;
  }, contents);
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

const tab = (name) => page.getByRole("tab", { name }).click();

async function goTo(typed) {
  await page.fill("#go-to", typed);
  await page.keyboard.press("Enter");
}

async function change(key, value) {
  await page.fill(`[id="${key}"]`, value);
  await page.keyboard.press("Enter");
  await idle();
}

/** Where a time lies in the code's lane, while the view is `[fromS, toS]`. */
async function spotOf(timeS) {
  const [[fromS, toS], box] = [await view(), await page.locator("#band .u-over").boundingBox()];
  return [box.x + (box.width * (timeS - fromS)) / (toS - fromS), box.y + 10];
}

test("a click on a loss zooms to it and shows its cause, and the explanation then follows the view", async () => {
  await openReport(DEMO);
  expect(await text("#summary")).toContain("2 losses of code · 1 fault · 1 beacon");
  await page.mouse.click(...(await spotOf(19)));
  expect(await text("#detail")).toMatch(/^Weak signal, right rail: .*3\.\d A.*Code 120 lost for \d\.\d s/);
  // The weak section lasts from 14 to 21 s, of 31.5.
  await until(view).toSatisfy(([fromS, toS]) => fromS > 8 && fromS < 14 && toS > 21 && toS < 27);
  for (const key of ["+", ...Array(12).fill("ArrowLeft")]) await page.keyboard.press(key);
  expect(await text("#detail")).toMatch(/^Code 96/);
  await page.keyboard.press("0");
  expect(await text("#detail")).toContain("Click a finding");
});

test("the spectrum of a chosen loss shows the line beside the carrier, and no strip is empty", async () => {
  const [wav] = partsOf({
    sections: [{ code: 120, durationS: 20, highA: 8 }],
    traction: [{ frequencyHz: 66.7, levelA: 5, rails: "left", startS: 10 }],
  });
  writeFileSync(join(folder, "line.wav"), wav);
  await openReport("line.wav");
  await goTo("20");
  for (const _ of [1, 2]) await page.click("#zoom-in");
  for (const _ of [1, 2, 3, 4, 5]) await page.click("#later");
  expect(await text("#peaks")).toMatch(
    /^left [45](\.\d)? A at 66\.[678] Hz, [\d.]+ A at 75(\.1)? Hzright [\d.]+ A at 75(\.1)? Hz$/,
  );
  for (const _ of Array(12)) await page.click("#earlier");
  expect(await text("#peaks")).not.toContain("66.");
  expect(await page.locator("#strips h3").allTextContents()).not.toContainEqual(expect.stringContaining("Test tone"));
});

test("a logger's files and its log make one run, with a clock, kilometres and a way to go there", async () => {
  const sections = [1, 0.3, 1].map((rightGain) => ({ code: 120, durationS: 20, highA: 10, rightGain }));
  // From 14:31:40, in an order that the names do not give.
  const [c, a, b] = partsOf({ sampleRateHz: 2000, sections }, [0, 15, 35], 52_300);
  const clock = (second) => new Date((52_290 + second) * 1000).toISOString().slice(11, 19);
  const log = `time,km\n${Array.from({ length: 80 }, (_, at) => `${clock(at)},${(42 - at / 50).toFixed(2)}\n`).join("")}`;
  await openReport();
  await drop({ "a.wav": a, "b.wav.gz": gzipSync(b), "c.wav": c, "gps.csv": log });
  await until(() => text("h1")).toBe("c.wav to b.wav.gz (3 files)");
  expect(await titles()).toEqual(["Weak signal, right rail"]);
  expect(await text("#findings small")).toMatch(/^Code 120 lost · 14:32:0\d\.\d · km 41\.3\d\d/);
  expect([await text("#rulers .clock"), await text("#rulers .km")]).toEqual([
    expect.stringContaining("14:32:00"),
    expect.stringContaining("41.2"),
  ]);

  await goTo("14:32:10");
  await until(view).toEqual([20, 40]);
  expect(await text("#detail")).toMatch(/^Weak signal/);
  await goTo("km 41.5");
  await until(view).toEqual([expect.closeTo(5, 1), expect.closeTo(25, 1)]);
  await goTo("km 50");
  expect(await text("#go-to-note")).toContain("did not pass km 50");
});

test("TDMS, compressed MAT and NumPy files open", async () => {
  const [wav] = partsOf({ sampleRateHz: 1000, sections: [{ code: 180, durationS: 6, highA: 10 }] });
  const [left, right] = (await read(wav)).samples.map((coil) => Array.from(coil));
  const times = left.map((_, at) => at / 1000);
  const properties = { wf_increment: 0.001 };
  const files = {
    "a.tdms": segment(Object.entries({ left, right }).map(([name, values]) => ({ name, values, properties }))),
    "a.mat": mat5({ left: { values: left }, right: { values: right }, fs: 1000 }, { compressed: true }),
    "a.npy": npy("'<f8'", [3, times.length], numbers("f8", [...times, ...left, ...right])),
  };
  await openReport();
  for (const [name, content] of Object.entries(files)) {
    await drop({ [name]: content });
    await until(() => text("h1")).toBe(name);
    await page.check("#list-all");
    expect(await titles()).toContain("Code 180, 80 km/h");
  }
});

test("a warning leads to the control that settles it, and each coil can have its scale", async () => {
  const sections = [10, 3, 10].map((highA) => ({ code: 120, durationS: 8, highA }));
  await openReport();
  await drop({ "bare.raw": partsOf({ sampleRateHz: 1000, sections })[0].subarray(-24 * 4000) });
  await page.getByRole("link", { name: "Raw encoding" }).click();
  await page.selectOption(":focus", "s16le");
  await change("flag-rate", "1000");
  await until(titles).toContain("Depends on the scale");
  expect(await text("main")).not.toContain("--");
  await page.locator("#warnings").getByRole("link", { name: "Scale" }).first().click();
  await page.keyboard.type("100\n");
  await until(titles).toEqual(["Weak signal, both rails"]);
  await change("rightScaleA", "30");
  expect(await text("#summary")).toMatch(/^0 % with a code/);
});

test("a drag zooms, and the keyboard reaches findings, zoom and values", async () => {
  await openReport(DEMO);
  await page.mouse.move(...(await spotOf(10)));
  await page.mouse.down();
  await page.mouse.move(...(await spotOf(20)));
  await page.mouse.up();
  await until(view).toEqual([expect.closeTo(10, 0), expect.closeTo(20, 0)]);
  for (const key of ["+", "ArrowRight"]) await page.keyboard.press(key);
  await until(view).toEqual([expect.closeTo(13.5, 0), expect.closeTo(18.5, 0)]);
  expect(await text("#strip-tone .readout")).toMatch(/left (1\.9|2\.0)\d A/);
  for (const key of ["0", "n", "n"]) await page.keyboard.press(key);
  expect(await text("#detail")).toContain("1445 Hz");
  await page.keyboard.press("0");
  await until(view).toEqual([0, 31.5]);
});

test("the workbench decodes a dropped file as the command line does, and follows a change of setting", async () => {
  await openReport();
  await drop({ "demo.wav": readFileSync(DEMO) });
  await until(titles).toContain("Weak signal, right rail");
  await page.check("#list-all");
  const codeTimes = () => page.locator("#findings button:has(b:has-text('km/h')) small").allTextContents();
  const expected = (...words) =>
    JSON.parse(atbeg("decode", DEMO, "--format", "json", ...words).stdout).segments.flatMap(({ code, startS }) =>
      code ? `${startS.toFixed(2)}\u00a0s` : [],
    );
  expect(await codeTimes()).toEqual(expected());

  // Code 120 has 12 A, and code 220 has 16 A.
  await tab("Settings");
  await change("rail.minHighA", "14,5");
  expect((await titles()).filter((title) => /^Code (120|220)/.test(title))).toEqual(["Code 220, 60 km/h"]);

  const before = [await picture("#strip-left"), await picture("#response"), await text("#response-figures")];
  await change("filter.bandwidthHz", "12");
  const after = [await picture("#strip-left"), await picture("#response"), await text("#response-figures")];
  expect(after.map((item, at) => item === before[at])).toEqual([false, false, false]);

  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  await download.saveAs(join(folder, "saved.yaml"));
  expect(readFileSync(join(folder, "saved.yaml"), "utf8")).toMatch(/bandwidthHz: 12 .*minHighA: 14.5 /s);
  expect(await codeTimes()).toEqual(expected("--profile", "saved.yaml"));
});

test("a report decodes its own recording again, refuses a setting out of range, and flags an unsafe one", async () => {
  await openReport(DEMO);
  await tab("Settings");
  await change("rail.minHighA", "99");
  expect(await text("#main-settings")).toContain("rail.minHighA must be 0.5 to 25 A, not 99");
  await change("rail.minHighA", "25");
  expect([await text("#summary"), await text("#unsafe")]).toEqual([expect.stringMatching(/^0 % with a code/), ""]);
  await change("rail.minHighA", "3");
  expect(await text("#unsafe")).toContain("Less safe than the defaults: rail.minHighA");
  expect(await text("#main-settings")).toContain("This weakens safety");
  await page.click("#reset");
  await until(titles).toContain("Weak signal, right rail");
  expect(await text("#unsafe")).toBe("");
});

test("a report without its recording asks for it, and keeps its scale", async () => {
  await openReport(DEMO, "--no-embed", "--scale", "1000");
  await tab("Settings");
  await change("rail.minHighA", "5");
  expect(await text("#problem")).toContain("drop demo.wav on it");
  await drop({ "demo.wav": readFileSync(DEMO) });
  await until(() => text("#problem")).toBe("");
  expect(await text("#facts")).toContain("Scale 1000 A");
  await drop({ "other.wav": readFileSync(DEMO) });
  await until(() => text("#facts")).toContain("Scale 500 A");
});

test("shows interventions, from --train or from a dropped log and profile", async () => {
  await openReport("incident.wav", "--train", LOG);
  await page.getByRole("button", { name: "Emergency brake" }).click();
  expect(await text("#detail")).toMatch(/^Emergency brake: .*right rail/);
  expect(await text("#warnings")).toContain("curve was not supervised");
  await drop({
    "b.csv": readFileSync(LOG),
    "a.wav": readFileSync(join(folder, "incident.wav")),
    "p.yaml": readFileSync(PROFILE),
  });
  await until(() => text("#summary")).toContain("2 emergency brakes");
  expect(await text("#strip-speed")).toContain("ATBVv curve");
});

test("a bad file shows the command line's message, and names stay text", async () => {
  const name = "<img src=x onerror=alert(1)>$&<!--<script>.wav";
  writeFileSync(join(folder, name), readFileSync(DEMO));
  await openReport(name);
  expect(await text("h1")).toBe(name);
  for (const [bad, content] of Object.entries({
    "<b>song.flac": "fLaC\0\0\0\0",
    "empty.csv": "",
    "mono.csv": "time,<i>a</i>\n0,1\n0.001,2\n0.002,1\n",
  })) {
    writeFileSync(join(folder, bad), content);
    await drop({ [bad]: content });
    await until(() => text("#problem")).toContain(atbeg("decode", bad).stderr.slice("atbeg: ".length).split(";")[0]);
  }
  const rows = Array.from({ length: 2000 }, (_, row) => `${row / 1000},0.5,0.25,0.75\n`);
  await drop({ "three.csv": `time,<img src=x>,b,c\n${rows.join("")}` });
  await until(() => text("#warnings")).toContain("<img src=x>");
  expect([await text("#problem"), await page.locator("img").count()]).toEqual(["", 0]);
});

test("fits a narrow window, and cuts no finding off", async () => {
  await openReport("incident.wav", "--train", LOG, "--clock", "14:31:40", "--start-km", "40");
  await page.setViewportSize({ width: 360, height: 700 });
  await until(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await until(async () => (await page.locator("#strip-left canvas").boundingBox()).width).toSatisfy(
    (width) => width > 300 && width < 360,
  );
  const overflows = await page.$$eval("#findings :is(button, p, small)", (all) =>
    all.map((it) => it.scrollWidth > it.clientWidth || it.scrollHeight > it.clientHeight),
  );
  expect(new Set(overflows)).toEqual(new Set([false]));
});

test("an hour of a disturbed signal stays under 5 MB, and still shows single pulses", async () => {
  const scenario = {
    sampleRateHz: 6400,
    sections: Array.from({ length: 180 }, (_, at) => ({
      code: [96, 120, 220][at % 3],
      durationS: 19.5,
      gapS: 0.5,
      highA: 12,
      rightGain: at % 7 === 3 ? 0.3 : 1,
    })),
    traction: [{ frequencyHz: 50, levelA: 100, wanderHz: 0.05 }],
    noiseA: 3,
    testSignals: { toneA: 8 },
  };
  writeFileSync(join(folder, "hour.yaml"), JSON.stringify(scenario));
  atbeg("generate", "hour.yaml", "-o", "hour.wav");
  await openReport("hour.wav");
  expect(statSync(join(folder, "run.html")).size).toBeLessThan(5e6);
  // The last section has code 220, from 3580.5 s.
  await page.check("#list-all");
  await page.getByRole("button", { name: "Code 220, 60 km/h" }).last().click();
  for (const _ of [1, 2, 3, 4]) await page.click("#zoom-in");
  await until(view).toSatisfy(([fromS, toS]) => toS - fromS < 2);
  const periodS = 60 / 220;
  const pulseS = 3580.5 + Math.ceil(((await view())[0] - 3580.5) / periodS) * periodS;
  const levels = [];
  for (const share of [0.25, 0.75, 1.25, 1.75]) {
    await page.mouse.move(...(await spotOf(pulseS + share * periodS)));
    levels.push(Number.parseFloat(await text("#strip-left .readout")));
  }
  expect(levels.map((level) => (level > 10 ? "high" : level < 2 ? "low" : level))).toEqual([
    "high",
    "low",
    "high",
    "low",
  ]);
}, 300_000);
