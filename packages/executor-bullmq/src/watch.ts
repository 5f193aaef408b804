import { flagOf } from "@anisofield/core";
import type { Reply } from "./protocol";

/** A state counts once it has lasted this many roll calls: after a restart of Redis, workers need a moment. */
const PATIENCE = 4;
const MOST_DEATHS = 3;

/** Follows who holds which task, to tell a lost worker from a task that kills its workers. */
export interface Watch {
  note(reply: Reply): void;
  /** Throws if a task is not worth another try. */
  rollCall(workers: readonly string[]): void;
}

export function watchWorkers(label: string, onNotice: (message: string) => void): Watch {
  const holders = new Map<number, Set<string>>();
  const crashes = new Map<number, number>();
  /** For how many roll calls each holder has been absent. One that comes back was not dead. */
  let absences = new Map<string, number>();
  let emptyCalls = 0;

  function giveUp(index: number, deaths: number, reason = ""): never {
    throw new Error(
      `Task ${index + 1} was given up: ${deaths} workers died while running it${reason && ` (${reason})`}.\n` +
        "It, or a task beside it, may need more memory than they have. See the workers' output, " +
        `and start them again with fewer ${flagOf("threads")}.`,
    );
  }

  return {
    note(reply) {
      const { index, worker } = reply;
      if (reply.kind === "started") holders.set(index, (holders.get(index) ?? new Set<string>()).add(worker));
      else if (reply.kind === "done") holders.delete(index);
      else holders.get(index)?.delete(worker);
      if (reply.kind !== "crashed") return;
      const count = (crashes.get(index) ?? 0) + 1;
      crashes.set(index, count);
      if (count >= MOST_DEATHS) giveUp(index, count, reply.reason);
    },
    rollCall(workers) {
      const absent = [...holders.values()].flatMap((held) => [...held]).filter((name) => !workers.includes(name));
      absences = new Map(absent.map((name) => [name, (absences.get(name) ?? 0) + 1]));
      if (workers.length > 0 && emptyCalls >= PATIENCE) onNotice("A worker has connected.");
      emptyCalls = workers.length > 0 ? 0 : emptyCalls + 1;

      for (const [index, held] of holders) {
        const deaths = [...held].filter((name) => (absences.get(name) ?? 0) >= PATIENCE).length;
        // One death says nothing of the task. Two do, when they leave nobody to try it a third time.
        if (deaths >= MOST_DEATHS || (deaths > 1 && workers.length === 0)) giveUp(index, deaths);
      }
      if (emptyCalls !== PATIENCE) return;
      onNotice(
        `No worker is connected to Redis at ${label}. Waiting for one: start \`anisofield worker ${flagOf("redis")} URL\`.`,
      );
    },
  };
}
