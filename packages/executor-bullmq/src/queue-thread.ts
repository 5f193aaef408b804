// This thread holds the locks and never computes, so they last however long a task blocks its own thread.
import { parentPort, workerData, type MessagePort } from "node:worker_threads";
import { errorToRecord } from "@anisofield/core";
import { connect, explain, isRefusal } from "./connection";
import { consume } from "./consumer";
import { callerLane, threadLane } from "./lane";
import type { QueueEvent, QueueSettings } from "./queue-messages";

const port = parentPort as MessagePort;
const { address, source, threads, lostAfter } = workerData as QueueSettings;
const post = (event: QueueEvent): void => port.postMessage(event);
const onNotice = (message: string): void => post({ kind: "notice", message });
const fail = (error: unknown): void =>
  post({ kind: "failed", error: errorToRecord(isRefusal(error) ? explain(error, address) : error) });

try {
  const redis = await connect(address, { onNotice, onRefusal: fail });
  const lanes =
    "module" in source
      ? await Promise.all(Array.from({ length: threads }, () => threadLane(source)))
      : [callerLane(source)];
  const stop = await consume({ redis, lanes, lostAfter, onNotice, onRefusal: fail });
  port.once("message", () => void stop().then(() => post({ kind: "stopped" }), fail));
  post({ kind: "ready" });
} catch (error) {
  fail(error);
}
