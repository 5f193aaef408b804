import type { ErrorRecord, Json } from "@anisofield/core";
import type { Redis } from "ioredis";
import manifest from "../package.json" with { type: "json" };

export const VERSION: string = manifest.version;
export const PREFIX = "anisofield";
export const QUEUE = "queue";

/** A coordinator's keys outlive it by this long. */
export const LEASE_MS = 60_000;

const WORKERS_KEY = `${PREFIX}:workers`;
export const contextKey = (session: string): string => `${PREFIX}:context:${session}`;
/** Exists while the run's results are wanted. */
export const runKey = (run: string): string => `${PREFIX}:run:${run}`;
export const repliesKey = (run: string): string => `${PREFIX}:replies:${run}`;

/** What the context key holds. */
export interface SharedJob {
  readonly version: string;
  readonly name: string;
  readonly context: Json;
}

export interface Task {
  readonly session: string;
  readonly run: string;
  readonly index: number;
  readonly input: Json;
}

export type Outcome =
  | { readonly kind: "done"; readonly output: Json }
  | { readonly kind: "failed"; readonly error: ErrorRecord }
  | { readonly kind: "crashed"; readonly reason: string }
  | { readonly kind: "released" };

export type Report = Outcome | { readonly kind: "started" };

export type Reply = Report & { readonly index: number; readonly worker: string };

const SEND = `
  if redis.call("EXISTS", KEYS[1]) == 0 then return 0 end
  redis.call("RPUSH", KEYS[2], ARGV[1])
  return redis.call("PEXPIRE", KEYS[2], ARGV[2])`;

/** False if the run is unknown to Redis, and then nothing is left behind. */
export async function sendReply(redis: Redis, run: string, reply: Reply): Promise<boolean> {
  return (await redis.eval(SEND, 2, runKey(run), repliesKey(run), JSON.stringify(reply), LEASE_MS)) === 1;
}

// Only the server's clock is used, since those of the machines may disagree.
const DROP_SILENT_WORKERS = `
  local time = redis.call("TIME")
  local now = time[1] * 1000 + math.floor(time[2] / 1000)
  redis.call("ZREMRANGEBYSCORE", KEYS[1], 0, now)`;

const ANNOUNCE = `${DROP_SILENT_WORKERS}
  redis.call("ZADD", KEYS[1], now + ARGV[2], ARGV[1])
  if redis.call("PTTL", KEYS[1]) < tonumber(ARGV[2]) then redis.call("PEXPIRE", KEYS[1], ARGV[2]) end`;

const LIST = `${DROP_SILENT_WORKERS}
  return redis.call("ZRANGE", KEYS[1], 0, -1)`;

/** A worker's name begins with its number of threads. */
export const workerName = (threads: number): string => `${threads}x${crypto.randomUUID()}`;
export const threadsOf = (worker: string): number => Number.parseInt(worker);

export const announceWorker = (redis: Redis, worker: string, milliseconds: number): Promise<unknown> =>
  redis.eval(ANNOUNCE, 1, WORKERS_KEY, worker, milliseconds);

export const withdrawWorker = (redis: Redis, worker: string): Promise<unknown> => redis.zrem(WORKERS_KEY, worker);

export const listWorkers = (redis: Redis): Promise<string[]> => redis.eval(LIST, 1, WORKERS_KEY) as Promise<string[]>;
