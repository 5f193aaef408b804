import { existsSync, readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { expect, test, vi, type TestContext } from "vitest";
import { describeWith, scratchFolder } from "#testing";
import { startRedis, watch, type Watched } from "../../../packages/executor-bullmq/test/redis-server";
import { BIN } from "./cli";

const REPLICATES = 40;
const STUDY = "study calibration --truth pc --priors pc --field exact --engines psis --draws 500 --no-report --json";
const study = (...flags: string[]) => [...STUDY.split(" "), "--replicates", `${REPLICATES}`, ...flags];
const folder = scratchFolder();

const filesOf = (path: string) =>
  Object.fromEntries(readdirSync(path).map((name) => [name, readFileSync(join(path, name), "utf8")]));

function start({ onTestFinished }: TestContext, args: string[], url?: string): Watched {
  const started = watch(process.execPath, [BIN, ...args], { ANISOFIELD_REDIS_URL: url });
  onTestFinished(async () => void (await started.kill()));
  return started;
}

async function expectRefusal(context: TestContext, args: string[], message: RegExp) {
  const command = start(context, args);
  expect(await command.exited).toBe(2);
  expect(command.output()).toMatch(message);
  expect(command.output()).not.toContain("s3cret");
}

test.for([
  [[], /ANISOFIELD_REDIS_URL/],
  [["--redis", "http://:s3cret@host"], /does not begin with redis:/],
  [["--reddis=redis://:s3cret@host"], /unknown option/],
] as const)("a worker refuses the flags %j and shows no password", ([flags, message], context) =>
  expectRefusal(context, ["worker", ...flags], message),
);

describeWith("redis-server", "studies through Redis", () => {
  test.concurrent(
    "a study outlives a killed worker and an emptied Redis, and writes the threaded run's bytes",
    async (context) => {
      const redis = await startRedis(context.onTestFinished);
      const [spread, threaded] = ["spread", "threaded"].map((name) => join(folder, name));
      const log = join(spread, "tasks.jsonl");
      const saved = () => (existsSync(log) ? readFileSync(log, "utf8").split("\n").length - 1 : 0);
      const doomed = start(context, ["worker", "--redis", redis.url, "--threads", "1"]);
      const survivor = start(context, ["worker", "--threads", "1"], redis.url);
      await Promise.all([doomed.says(/Working/), survivor.says(/Working/)]);

      const coordinator = start(context, study("--redis", redis.url, "--out", spread));
      async function untilSaved(count: number) {
        const over = () => saved() >= count || coordinator.child.exitCode !== null;
        await vi.waitUntil(over, { timeout: 100_000, interval: 5 });
      }
      await untilSaved(4);
      await doomed.kill("SIGKILL");
      await untilSaved(saved() + 2);
      await redis.stop();
      await coordinator.says(/Lost the connection/);
      expect(saved()).toBeLessThan(REPLICATES);
      const reference = start(context, study("--threads", "2", "--out", threaded));
      await redis.start();

      expect(await Promise.all([coordinator.exited, reference.exited]), coordinator.output()).toEqual([0, 0]);
      expect(filesOf(spread)).toEqual(filesOf(threaded));
      expect(JSON.parse(filesOf(spread)["summary.json"]).cells).toMatchObject([{ fits: REPLICATES, failed: 0 }]);
      expect(await survivor.kill("SIGTERM")).toBe(0);
      expect([doomed, survivor, coordinator].map(({ output }) => output()).join()).not.toContain("s3cret");
    },
  );

  test.concurrent(
    "a worker takes all cores, refuses a missing plugin, and stops cleanly while Redis is away",
    async (context) => {
      const redis = await startRedis(context.onTestFinished);
      const worker = start(context, ["worker"], redis.url);
      const flags = ["--redis", redis.url, "--threads", "1", "--plugin", join(folder, "absent.js")];
      await expectRefusal(context, ["worker", ...flags], /absent\.js/);
      await worker.says(new RegExp(`on ${availableParallelism()} thread`));
      await redis.stop();
      await worker.says(/Lost the connection/);
      expect(await worker.kill("SIGINT")).toBe(0);
    },
  );

  test.concurrent(
    "a wrong password and an unreachable Redis are bad input, for a study and a worker",
    async (context) => {
      const redis = await startRedis(context.onTestFinished);
      const expectBoth = (url: string, message: RegExp) =>
        Promise.all([study(), ["worker"]].map((args) => expectRefusal(context, [...args, "--redis", url], message)));
      await expectBoth(`redis://:s3cret-but-wrong@127.0.0.1:${redis.port}`, /refused the user name or password/);
      await redis.stop();
      await expectBoth(redis.url, /Cannot reach Redis at 127\.0\.0\.1:\d+ \(ECONNREFUSED\)/);
    },
  );
});
