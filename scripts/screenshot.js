// Draws docs/workbench.png: the page of the synthetic incident, with its loss of code chosen.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./chromium.js";

const folder = mkdtempSync(join(tmpdir(), "atbeg-"));
const [wav, html] = [join(folder, "synthetic-incident.wav"), join(folder, "run.html")];
const atbeg = (...words) => execFileSync(process.execPath, ["dist/cli.cjs", ...words]);
const place = ["--clock", "14:31:40", "--start-km", "40.6"];
const browser = await launchChromium();
try {
  atbeg("generate", "signals/incident.yaml", "-o", wav);
  atbeg(
    "report",
    wav,
    "--train",
    "signals/incident.csv",
    "--profile",
    "signals/incident.profile.yaml",
    ...place,
    "-o",
    html,
  );
  const page = await browser.newPage({ viewport: { width: 1400, height: 1120 } });
  await page.goto(pathToFileURL(html).href);
  await page.waitForSelector("body[aria-busy=false]");
  await page.getByRole("button", { name: "Code 180 lost" }).first().click();
  await page.screenshot({ path: "docs/workbench.png" });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
