// Draws docs/workbench.png: the page of the synthetic incident, with its dropout chosen.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./chromium.js";

const folder = mkdtempSync(join(tmpdir(), "atbeg-"));
const [wav, html] = [join(folder, "synthetic-incident.wav"), join(folder, "run.html")];
const atbeg = (...words) => execFileSync(process.execPath, ["dist/cli.cjs", ...words]);
const browser = await launchChromium();
try {
  atbeg("generate", "signals/incident.yaml", "-o", wav);
  atbeg("report", wav, "--train", "signals/incident.csv", "--profile", "signals/incident.profile.yaml", "-o", html);
  const page = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
  await page.goto(pathToFileURL(html).href);
  await page.waitForSelector("body[aria-busy=false]");
  await page.getByRole("button", { name: "Code 180 lost" }).first().click();
  await page.screenshot({ path: "docs/workbench.png", fullPage: true });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
