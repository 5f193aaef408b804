import { errorFromRecord, type WorkOptions } from "@anisofield/core";
import type { Calls, ChunkRequest, Reply, Request } from "../worker/protocol";
import { addressOf, workerAddress } from "./chunks";

const MOST_HELPERS = 3;

/** The packages, in web workers. */
export interface Engine {
  /** Rejects as soon as the signal aborts. The worker stops at its next pause. */
  call<Name extends keyof Calls>(
    name: Name,
    input: Parameters<Calls[Name]>[0],
    options?: WorkOptions,
  ): Promise<Awaited<ReturnType<Calls[Name]>>>;
  /** Starts the workers that share the work of a fit or a map, once. */
  addHelpers(): void;
}

type Send = (request: Request) => void;

/** Requests wait, in their order, until the worker has its code. */
function startWorker(onReply?: (reply: Reply) => void, onFault?: (event: ErrorEvent) => void): Send {
  const started = workerAddress().then((address) => {
    const worker = new Worker(address, { type: "module" });
    worker.onerror = onFault ?? null;
    worker.onmessage = async ({ data }: MessageEvent<Reply | ChunkRequest>) => {
      if (!("chunk" in data)) return onReply?.(data);
      send({ kind: "chunk", name: data.chunk, address: await addressOf(data.chunk).catch(() => undefined) });
    };
    return worker;
  });
  const send: Send = (request) =>
    void started.then((worker) => worker.postMessage(request, "port" in request ? [request.port] : []));
  return send;
}

export function createEngine(): Engine {
  const waiting = new Map<number, (reply: Reply) => void>();
  let count = 0;
  let helpers = 0;
  let fault: string | undefined;
  const send = startWorker(
    (reply) => waiting.get(reply.id)?.(reply),
    // Calls catch their own errors, so this is a worker that cannot run at all.
    ({ message }) => {
      fault = `The page's worker stopped: ${message ?? "this browser could not start it"}.`;
      for (const [id, settle] of waiting) settle({ id, error: { message: fault } });
    },
  );

  return {
    call: (name, input, { signal, onProgress } = {}) =>
      new Promise((resolve, reject) => {
        signal?.throwIfAborted();
        if (fault) throw new Error(fault);
        const id = ++count;
        const cancel = (): void => {
          waiting.delete(id);
          send({ kind: "cancel", id });
          reject(signal?.reason);
        };
        signal?.addEventListener("abort", cancel, { once: true });
        waiting.set(id, (reply) => {
          if ("progress" in reply) return onProgress?.(reply.progress);
          waiting.delete(id);
          signal?.removeEventListener("abort", cancel);
          if ("error" in reply) reject(errorFromRecord(reply.error));
          else resolve(reply.output as never);
        });
        send({ kind: "call", id, name, input });
      }),

    addHelpers() {
      for (; helpers < Math.min(navigator.hardwareConcurrency - 1, MOST_HELPERS); helpers++) {
        const { port1, port2 } = new MessageChannel();
        startWorker()({ kind: "help", port: port1 });
        send({ kind: "lead", port: port2 });
      }
    },
  };
}
