import { pack, type Report } from "./pack.js";

/** Small enough to send by mail. */
export const MAX_PAGE_BYTES = 5_000_000;

/**
 * The page with a report in it. The report is base64, so no text of the user's can become markup. Its files are left
 * out if they would make the page too large.
 */
export async function reportHtml(report: Report): Promise<{ html: string; hasFiles: boolean }> {
  // Half a megabyte, which the other commands need not load.
  const { PAGE } = await import("./page.generated.js");
  const html = PAGE.replace("%REPORT%", await pack(report));
  const hasFiles = report.files.recording !== undefined;
  if (hasFiles && new TextEncoder().encode(html).length >= MAX_PAGE_BYTES) return reportHtml({ ...report, files: {} });
  return { html, hasFiles };
}
