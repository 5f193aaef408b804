export interface Progress {
  /** What is being done, in a few words. */
  readonly stage: string;
  readonly done: number;
  /** The best guess at present; absent where there is none. */
  readonly total?: number;
}

/** Taken by every call that may run for long. */
export interface WorkOptions {
  readonly onProgress?: (progress: Progress) => void;
  readonly signal?: AbortSignal;
}

const PAUSE_EVERY_MS = 50;

/** Returns a function to await inside long loops: now and then it lets events in, so that an abort can arrive. */
export function createPause(signal?: AbortSignal): () => Promise<void> {
  let last = performance.now();
  return async () => {
    if (performance.now() - last > PAUSE_EVERY_MS) {
      await new Promise((resolve) => setTimeout(resolve, 0));
      last = performance.now();
    }
    signal?.throwIfAborted();
  };
}
