import { BASE_STYLE } from "../common/html.js";
import { pack, type Report } from "./pack.js";

/** Small enough to send by mail. */
export const MAX_PAGE_BYTES = 5_000_000;

/**
 * The page with a report in it. The report is base64, so no text of the user's can become markup. Its files are left
 * out if they would make the page too large.
 */
export async function reportHtml(report: Report): Promise<{ html: string; hasFiles: boolean }> {
  // The gzip runs on another thread while the page loads: that is most of a megabyte, which other commands do without.
  const [packed, { PAGE }] = await Promise.all([pack(report), import("./page.generated.js")]);
  const html = PAGE.replace("/* base style */", BASE_STYLE).replace("%REPORT%", packed);
  const hasFiles = report.files.length > 0;
  if (hasFiles && new TextEncoder().encode(html).length >= MAX_PAGE_BYTES) return reportHtml({ ...report, files: [] });
  return { html, hasFiles };
}
