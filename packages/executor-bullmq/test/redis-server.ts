import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const PASSWORD = "s3cret/pass@word";

export interface Watched {
  readonly child: ChildProcess;
  /** The exit code, or the signal. */
  readonly exited: Promise<number | string>;
  output(): string;
  /** Resolves once the process has written this, and rejects if it ends first. */
  says(pattern: RegExp): Promise<void>;
  kill(signal?: NodeJS.Signals): Promise<number | string>;
}

export function watch(program: string, args: string[], env: NodeJS.ProcessEnv = {}): Watched {
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  const exited = once(child, "close").then(([code, signal]) => code ?? signal);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      output += chunk;
      child.emit("output");
    });
  }
  return {
    child,
    exited,
    output: () => output,
    says: (pattern) =>
      new Promise((resolve, reject) => {
        const check = () => pattern.test(output) && resolve();
        child.on("output", check);
        check();
        void exited.then(() => reject(new Error(`${program} ended without saying ${pattern}:\n${output}`)));
      }),
    kill: (signal = "SIGKILL") => (child.kill(signal), exited),
  };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export interface TestRedis {
  readonly port: number;
  readonly url: string;
  start(...extra: string[]): Promise<void>;
  stop(): Promise<unknown>;
}

/** A Redis of the test's own, with a password, on loopback. It keeps only what SAVE has written. */
export async function startRedis(onFinished: (cleanUp: () => Promise<void>) => void): Promise<TestRedis> {
  const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), "anisofield-redis-"))];
  const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--dir", folder, "--save", "", "--requirepass", PASSWORD];
  let server: Watched;
  const start = (...extra: string[]) => (server = watch("redis-server", [...args, ...extra])).says(/Ready to accept/);
  onFinished(async () => {
    await server.kill();
    rmSync(folder, { recursive: true, force: true });
  });
  await start();
  const url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
  return { port, url, start, stop: () => server.kill() };
}
