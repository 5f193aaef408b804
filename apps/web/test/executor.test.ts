import type { JobRunner } from "@anisofield/core";
import { checkExecutor, conformanceJobs } from "@anisofield/core/testing";
import { expect, onTestFinished, test } from "vitest";
import { serveTasks, workersExecutor } from "../src/worker/executor";

function withHelpers(...helpers: JobRunner[]): ReturnType<typeof workersExecutor> {
  return workersExecutor(
    helpers.map((jobs) => {
      const { port1, port2 } = new MessageChannel();
      onTestFinished(() => port1.close());
      serveTasks(port2, jobs);
      return port1;
    }),
  );
}

test("the executor meets the contract, alone and with helpers", async () => {
  await expect(checkExecutor(withHelpers())).resolves.toBeUndefined();
  await expect(checkExecutor(withHelpers(conformanceJobs, conformanceJobs))).resolves.toBeUndefined();
});

test("a helper takes tasks, and one that never answers holds nothing up", async () => {
  const executor = withHelpers(
    () => (input) => ["helper", input],
    () => () => new Promise(() => {}),
  );
  const session = await executor.open({
    name: "echo",
    context: null,
    local: (input) => new Promise((resolve) => setTimeout(() => resolve(["leader", input]), 2)),
  });
  const inputs = [...Array(50).keys()];
  const outputs = (await session.run(inputs)) as [string, number][];
  await session.close();
  expect(outputs.map(([, input]) => input)).toEqual(inputs);
  expect(new Set(outputs.map(([who]) => who))).toEqual(new Set(["leader", "helper"]));
});
