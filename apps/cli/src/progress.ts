import type { Progress } from "@anisofield/core";

const QUIET_MS = 1000;
const BAR_WIDTH = 24;

/** Runs work with progress on stderr: a bar on a terminal, and otherwise a line now and then. */
export async function withProgress<Result>(
  work: (onProgress: (progress: Progress) => void) => Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  const every = stderr.isTTY ? 100 : 5000;
  const began = performance.now();
  let stage = { name: "", began, done: 0 };
  let shown = -Infinity;

  function show({ stage: name, done, total }: Progress): void {
    const now = performance.now();
    if (name !== stage.name || done < stage.done) stage = { name, began: now, done };
    if (now - began < QUIET_MS || now - shown < every) return;
    const rate = (done - stage.done) / (now - stage.began);
    // A line in a log is not redrawn, so it waits a moment for an estimate.
    if (!stderr.isTTY && total && !(rate > 0)) return;
    shown = now;
    const share = total ? Math.min(done / total, 1) : undefined;
    const left = total && rate > 0 ? `, about ${duration(Math.max(total - done, 0) / rate)} left` : "";
    const text = share === undefined ? `${name}…` : `${name}: ${Math.floor(100 * share)}%${left}`;
    const bar = "█".repeat(Math.round(BAR_WIDTH * (share ?? 0))).padEnd(BAR_WIDTH, "░");
    stderr.write(stderr.isTTY ? `\r\x1b[K${`${bar} ${text}`.slice(0, (stderr.columns || 80) - 1)}` : `${text}\n`);
  }

  try {
    return await work(show);
  } finally {
    if (stderr.isTTY && shown > 0) stderr.write("\r\x1b[K");
  }
}

function duration(milliseconds: number): string {
  const seconds = Math.max(Math.ceil(milliseconds / 1000), 1);
  if (seconds < 100) return `${seconds} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
