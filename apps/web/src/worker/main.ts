import { errorToRecord, type Progress } from "@anisofield/core";
import { pipelineJobs } from "@anisofield/pipeline";
import { defaultPlugins } from "anisofield";
import * as calls from "./calls";
import { serveTasks, workersExecutor } from "./executor";
import { importChunk, receiveChunk } from "./chunks";
import type { Reply, Request } from "./protocol";
import type { Work } from "./work";

const PROGRESS_EVERY_MS = 100;

const running = new Map<number, AbortController>();
const helpers: MessagePort[] = [];
const plugins = [workersExecutor(helpers)];
const reply = (message: Reply): void => self.postMessage(message);

async function answer({ id, name, input }: Request & { kind: "call" }): Promise<void> {
  const controller = new AbortController();
  running.set(id, controller);
  let last = { stage: "", time: 0 };
  const onProgress = (progress: Progress): void => {
    if (progress.stage === last.stage && performance.now() - last.time < PROGRESS_EVERY_MS) return;
    last = { stage: progress.stage, time: performance.now() };
    reply({ id, progress });
  };
  try {
    const call = calls[name] as (input: unknown, work: Work) => unknown;
    reply({ id, output: await call(input, { signal: controller.signal, onProgress, plugins }) });
  } catch (error) {
    reply({ id, error: errorToRecord(error) });
  } finally {
    running.delete(id);
  }
}

Object.assign(self, { importChunk });
self.onmessage = ({ data }: MessageEvent<Request>) => {
  if (data.kind === "call") void answer(data);
  else if (data.kind === "cancel") running.get(data.id)?.abort();
  else if (data.kind === "chunk") receiveChunk(data.name, data.address);
  else if (data.kind === "lead") helpers.push(data.port);
  else serveTasks(data.port, pipelineJobs(defaultPlugins));
};
