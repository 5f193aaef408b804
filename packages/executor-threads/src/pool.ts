import { Worker } from "node:worker_threads";
import type { Json } from "@anisofield/core";
import type { Request } from "./messages";

const IDLE_MS = 5000;

/** One fit runs several jobs in a row, and a worker takes longer to start than some of them last. */
export interface Pool {
  /** Whether a worker is waiting, so that taking one costs nothing. */
  readonly warm: boolean;
  take(): Worker;
  /** An idle worker does not keep the process alive, and stops after a while. */
  giveBack(worker: Worker): void;
}

export function createPool(module: URL, data: Json): Pool {
  const idle = new Map<Worker, NodeJS.Timeout>();
  function remove(worker: Worker): void {
    clearTimeout(idle.get(worker));
    idle.delete(worker);
  }

  return {
    get warm() {
      return idle.size > 0;
    },
    take() {
      for (const worker of idle.keys()) {
        remove(worker);
        worker.ref();
        return worker;
      }
      // Flags such as --input-type describe the caller's script, and would stop a worker from starting.
      const worker = new Worker(module, { workerData: data, execArgv: [] });
      return worker.on("error", () => remove(worker)).on("exit", () => remove(worker));
    },
    giveBack(worker) {
      worker.postMessage({ job: null } satisfies Request);
      worker.unref();
      const stop = (): void => {
        remove(worker);
        void worker.terminate();
      };
      idle.set(worker, setTimeout(stop, IDLE_MS).unref());
    },
  };
}
