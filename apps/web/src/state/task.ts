import type { Progress, WorkOptions } from "@anisofield/core";
import { useEffect, useRef, useState } from "preact/hooks";

export interface TaskState {
  /** Present while it runs. */
  readonly progress?: Progress;
  readonly error?: Error;
  readonly cancelled?: boolean;
}

export interface Task extends TaskState {
  /** Stops the previous run. */
  start(stage: string, job: (work: WorkOptions) => Promise<void>): void;
  cancel(): void;
  reset(): void;
}

/** One piece of work at a time, with its progress and its failure. It stops when its component goes. */
export function useTask(): Task {
  const [state, setState] = useState<TaskState>({});
  const current = useRef<AbortController>();
  const stop = (next: TaskState): void => {
    current.current?.abort();
    setState(next);
  };
  useEffect(() => () => current.current?.abort(), []);
  return {
    ...state,
    cancel: () => stop({ cancelled: true }),
    reset: () => stop({}),
    start(stage, job) {
      stop({ progress: { stage, done: 0 } });
      const { signal } = (current.current = new AbortController());
      const update = (next: TaskState): void => void (signal.aborted || setState(next));
      job({ signal, onProgress: (progress) => update({ progress }) }).then(
        () => update({}),
        (error: Error) => update({ error }),
      );
    },
  };
}
