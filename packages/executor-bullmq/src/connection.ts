import { InputError, option, say } from "@anisofield/core";
import { Redis } from "ioredis";
import type { Address } from "./address";
import { within } from "./waiting";

const CONNECT_MS = 5000;
const RECONNECT_MS = 250;
/** A server that vanishes with its machine closes no socket. */
const SILENCE_MS = 60_000;

interface Listeners {
  readonly onNotice: (message: string) => void;
  /** Redis is back, but turns the connection away, so that commands would wait for ever. */
  readonly onRefusal: (error: InputError) => void;
}

/** The first attempt must succeed. After that, commands wait through any outage and are sent again. */
export async function connect(address: Address, { onNotice, onRefusal }: Listeners): Promise<Redis> {
  const redis = new Redis({
    ...address.options,
    protocol: 2,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
    connectTimeout: CONNECT_MS,
    socketTimeout: SILENCE_MS,
    disconnectTimeout: 0,
    keepAlive: 10_000,
  });
  try {
    const ready = new Promise<true>((resolve, reject) => {
      redis.on("error", reject);
      redis.connect().then(() => resolve(true), reject);
    });
    if (!(await within(CONNECT_MS, ready))) throw Object.assign(new Error(), { code: "ETIMEDOUT" });
  } catch (error) {
    redis.disconnect();
    throw explain(error, address);
  }

  redis.on("error", (error) => isRefusal(error) && onRefusal(explain(error, address)));
  let lost = false;
  redis.on("reconnecting", () => {
    if (!lost) onNotice(`Lost the connection to Redis at ${address.label}. Waiting for it to come back.`);
    lost = true;
  });
  redis.on("ready", () => {
    if (lost) onNotice(`Redis at ${address.label} is back.`);
    lost = false;
  });
  return redis;
}

/** Whether the error is one of those that come with a restart of Redis. */
export function isPassing(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return "syscall" in error || error.name === "AbortError" || /^(LOADING|BUSY|NOSCRIPT)\b/.test(error.message);
}

export const isRefusal = (error: unknown): boolean =>
  error instanceof Error && error.name === "ReplyError" && !isPassing(error);

/** What an access rule forbids. Within a script Redis words it differently, and before version 7 names no command. */
function deniedAccess(message: string): string | undefined {
  if (!/^NOPERM|ACL failure|user executing the script/.test(message)) return undefined;
  const command = /run the '([\w|-]+)' command/.exec(message)?.[1];
  if (command) return `run the command ${command.replace("|", " ").toUpperCase()}`;
  if (/\bkeys?\b/.test(message)) return "use the queue's keys";
  return /\bchannels?\b/.test(message) ? "use the queue's channels" : "run a command that the queue needs";
}

/** The client's error is never kept as a cause: it holds the arguments of the command, and AUTH's is the password. */
export function explain(error: unknown, { label, options: { password } }: Address): InputError {
  const { name, message = "", code } = error as Partial<NodeJS.ErrnoException>;
  if (/^(WRONGPASS|NOAUTH)|invalid password/.test(message)) {
    return new InputError({
      code: "redis-password",
      problem: `Redis at ${label} ${password ? "refused the user name or password" : "needs a password"}.`,
      remedy: say`Give it in ${option("redis")} or ANISOFIELD_REDIS_URL, as redis://:PASSWORD@HOST:PORT.`,
    });
  }
  const denied = name === "ReplyError" ? deniedAccess(message) : undefined;
  if (denied) {
    return new InputError({
      code: "redis-refused",
      problem: `Redis at ${label} does not let this user ${denied}.`,
      remedy: say`Have the server's administrator allow it with ACL SETUSER, or give ${option("redis")} a user who may.`,
    });
  }
  if (name === "ReplyError") {
    // Redis quotes the arguments that it echoes, and may cut them short.
    const [reason] = (password ? message.replaceAll(password, "***") : message).split(/['`"\n]|\.(?: |$)/);
    return new InputError({
      code: "redis-refused",
      problem: `Redis at ${label} refused a command: ${reason.trim().replace(/^OOM .*/, "it is out of memory")}.`,
      remedy: say`Point ${option("redis")} at a writable Redis 6.2 or later, not a Redis Cluster, with memory to spare.`,
    });
  }
  return new InputError({
    code: "redis-unreachable",
    problem: `Cannot reach Redis at ${label} (${code ?? "it does not answer as Redis does"}).`,
    remedy: /CERT|SIGNATURE/.test(code ?? "")
      ? say`Give ${option("redis")} the host that its certificate names, and set NODE_EXTRA_CA_CERTS if its authority is private.`
      : say`Start redis-server there, or correct ${option("redis")}. A server with TLS needs rediss://.`,
  });
}
