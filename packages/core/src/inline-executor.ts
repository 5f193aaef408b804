import type { ExecutorPlugin } from "./contracts/executor";
import { API_VERSION, type Json } from "./contracts/plugin";
import { createPause } from "./progress";

export const inlineExecutor: ExecutorPlugin = {
  kind: "executor",
  name: "inline",
  apiVersion: API_VERSION,
  description: "Runs tasks one after another on the calling thread",
  async open(job) {
    const { local } = job.cloned ?? job;
    const pause = createPause();
    return {
      async run(inputs, { signal, onResult } = {}) {
        const outputs: Json[] = [];
        for (const [index, input] of inputs.entries()) {
          await pause();
          signal?.throwIfAborted();
          outputs.push(await local(input));
          onResult?.(outputs[index], index);
        }
        return outputs;
      },
      async close() {},
    };
  },
};
