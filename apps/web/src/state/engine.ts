/// <reference types="vite/client" />
import { errorFromRecord, type WorkOptions } from "@anisofield/core";
// The worker's code is part of the page's script, so starting one needs no request, and it inherits the page's policy.
import PackagesWorker from "../worker/main?worker&inline";
import type { Calls, Reply, Request } from "../worker/protocol";

const MOST_HELPERS = 3;

/** The packages, in web workers. */
export interface Engine {
  /** Rejects as soon as the signal aborts. The worker stops at its next pause. */
  call<Name extends keyof Calls>(
    name: Name,
    input: Parameters<Calls[Name]>[0],
    options?: WorkOptions,
  ): Promise<Awaited<ReturnType<Calls[Name]>>>;
  /** Starts the workers that share a fit's likelihoods, once. */
  addHelpers(): void;
}

export function createEngine(): Engine {
  const waiting = new Map<number, (reply: Reply) => void>();
  const leader = new PackagesWorker();
  let count = 0;
  let helpers: Worker[] | undefined;
  let fault: string | undefined;
  const send = (request: Request, to = leader): void =>
    to.postMessage(request, "port" in request ? [request.port] : []);

  // The page's own tag has asked for this script already, so the import makes no second request.
  import(/* @vite-ignore */ (document.getElementById("libraries") as HTMLScriptElement).src).then(
    (module: { default: string }) => send({ kind: "libraries", code: module.default }),
    () => send({ kind: "libraries" }),
  );

  leader.onmessage = ({ data }: MessageEvent<Reply>) => waiting.get(data.id)?.(data);
  // Calls catch their own errors, so this is a worker that cannot run at all.
  leader.onerror = ({ message }) => {
    fault = `The page's worker stopped: ${message ?? "this browser could not start it"}.`;
    for (const [id, settle] of waiting) settle({ id, error: { message: fault } });
  };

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
      helpers ??= Array.from({ length: Math.min(navigator.hardwareConcurrency - 1, MOST_HELPERS) }, () => {
        const helper = new PackagesWorker();
        const { port1, port2 } = new MessageChannel();
        send({ kind: "help", port: port1 }, helper);
        send({ kind: "lead", port: port2 });
        return helper;
      });
    },
  };
}
