import { API_VERSION, type ExecutorPlugin, type JobRunner, type Json, type TaskHandler } from "@anisofield/core";

/** A smaller batch would be done before a helper had built the model. */
const LEAST_BATCH = 8;
/** The second task keeps a helper busy while the leader is too busy to answer. */
const TASKS_IN_HAND = 2;
const MOST_HELPER_BYTES = 6e8;

type Order =
  | { kind: "open"; job: number; name: string; context: Json }
  | { kind: "task"; job: number; batch: number; index: number; input: Json }
  | { kind: "close"; job: number };

/** Without a batch, it says that the helper is ready. */
type Answer = { job: number; batch?: number; index: number; output: Json };

/** A helper's side. It drops a task that fails: the leader then does it, and meets the error itself. */
export function serveTasks(port: MessagePort, jobs: JobRunner): void {
  const handlers = new Map<number, Promise<TaskHandler>>();
  async function obey(order: Order): Promise<void> {
    const { job } = order;
    if (order.kind === "close") return void handlers.delete(job);
    if (order.kind === "open") handlers.set(job, Promise.resolve(jobs(order.name, order.context)));
    const handler = await handlers.get(job);
    if (order.kind === "open") port.postMessage({ job });
    else if (handler)
      port.postMessage({ job, batch: order.batch, index: order.index, output: await handler(order.input) });
  }
  port.onmessage = ({ data }: MessageEvent<Order>) => obey(data).catch(() => undefined);
}

/** Lets messages in, without the delay of a timer. */
function nextTurn({ port1, port2 }: MessageChannel): Promise<unknown> {
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
}

/** Helpers take tasks from the back, and the leader does all that is unanswered from the front. So it never waits. */
export function workersExecutor(ports: readonly MessagePort[]): ExecutorPlugin {
  let count = 0;
  return {
    kind: "executor",
    name: "workers",
    apiVersion: API_VERSION,
    description: "Shares tasks with other web workers",
    async open(settings) {
      const job = ++count;
      const form = settings.cloned ?? settings;
      const turns = new MessageChannel();
      const ready = new Set<MessagePort>();
      let invited: MessagePort[] | undefined;
      let onAnswer: ((port: MessagePort, answer: Answer) => void) | undefined;
      const send = (port: MessagePort, order: Order): void => port.postMessage(order);
      const listen = ({ data, target }: MessageEvent<Answer>): void => {
        if (data.job !== job) return;
        ready.add(target as MessagePort);
        onAnswer?.(target as MessagePort, data);
      };
      const invite = (port: MessagePort): MessagePort => {
        port.addEventListener("message", listen);
        port.start();
        send(port, { kind: "open", job, name: settings.name, context: form.context });
        return port;
      };
      const inviteAll = (): MessagePort[] => ports.slice(0, MOST_HELPER_BYTES / (settings.bytes || 1)).map(invite);
      if (settings.eager) invited = inviteAll();

      return {
        async run(inputs, { signal, onResult } = {}) {
          signal?.throwIfAborted();
          if (inputs.length >= LEAST_BATCH) invited ??= inviteAll();
          const batch = ++count;
          const outputs = new Map<number, Json>();
          let [front, back] = [0, inputs.length];
          const record = (index: number, output: Json): void => {
            if (outputs.has(index)) return;
            outputs.set(index, output);
            onResult?.(output, index);
          };
          const hand = (port: MessagePort, tasks: number): void => {
            for (let k = 0; k < tasks && back - 1 > front; k++) {
              send(port, { kind: "task", job, batch, index: --back, input: inputs[back] });
            }
          };
          onAnswer = (port, answer) => {
            if (answer.batch === undefined) return hand(port, TASKS_IN_HAND);
            if (answer.batch !== batch) return;
            record(answer.index, answer.output);
            hand(port, 1);
          };
          try {
            for (const port of ready) hand(port, TASKS_IN_HAND);
            for (; front < inputs.length; front++) {
              if (outputs.has(front)) continue;
              record(front, await form.local(inputs[front]));
              await nextTurn(turns);
              signal?.throwIfAborted();
            }
            return inputs.map((_, index) => outputs.get(index) as Json);
          } finally {
            onAnswer = undefined;
          }
        },
        async close() {
          turns.port1.close();
          for (const port of invited ?? []) {
            port.removeEventListener("message", listen);
            send(port, { kind: "close", job });
          }
        },
      };
    },
  };
}
