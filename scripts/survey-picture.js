// Draws docs/survey.png: the page of the synthetic survey in signals/.
import { execFileSync } from "node:child_process";
import { launchChromium } from "./chromium.js";

const words = ["survey", "signals/survey/runs.csv", "--no-summaries", "--format", "html"];
const html = execFileSync(process.execPath, ["dist/cli.cjs", ...words], { encoding: "utf8" });
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 400 } });
  await page.setContent(html);
  await page.screenshot({ path: "docs/survey.png", fullPage: true });
} finally {
  await browser.close();
}
