/**
 * Runs `work` under a progress bar on stderr, if that is a terminal. `work` calls `advance` with each amount done,
 * of `total`. The bar is cleared at the end, also after an error.
 */
export async function withProgress<T>(
  label: string,
  total: number,
  work: (advance: (amount?: number) => void) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work(() => undefined);
  const { SingleBar, Presets } = (await import("cli-progress")).default;
  const format = `${label} {bar} {percentage} %, {eta_formatted} to go`;
  const bar = new SingleBar(
    { format, barsize: 30, etaBuffer: 200, clearOnComplete: true, linewrap: true },
    Presets.rect,
  );
  bar.start(total, 0);
  try {
    return await work((amount = 1) => bar.increment(amount));
  } finally {
    bar.stop();
  }
}
