import type { ExecutorPlugin, JobRunner, JobSession, TaskHandler } from "../contracts/executor";
import type { Json } from "../contracts/plugin";
import { InputError, isInputError } from "../errors";
import { type Facts, factsAbout } from "./facts";

const JOB_NAME = "conformance";

/** What the workers of the executor under check must serve. */
export const conformanceJobs: JobRunner = (name, context) => {
  if (name !== JOB_NAME) throw new Error(`There is no job named "${name}".`);
  return handlerFor(context);
};

function handlerFor(context: Json): TaskHandler {
  return async (input) => {
    if (input === "refuse") throw new InputError({ code: "refused", problem: "A task was refused.", remedy: "None." });
    if (input === "crash") throw new Error("A task crashed.");
    // Uneven delays make parallel tasks finish out of order.
    if (typeof input === "number") await new Promise((resolve) => setTimeout(resolve, input % 3 === 0 ? 8 : 0));
    return { context, input };
  };
}

/**
 * Rejects unless an executor returns outputs in order, reports each once, passes errors on, heeds an abort and keeps
 * jobs apart. Its workers, if it has any, must serve `conformanceJobs`.
 */
export async function checkExecutor(plugin: ExecutorPlugin): Promise<void> {
  const facts = factsAbout(plugin, "executor", `the job "${JOB_NAME}"`);
  const sessions: JobSession[] = [];
  const open = async (context: Json): Promise<JobSession> => {
    const session = await plugin.open({ name: JOB_NAME, context, local: handlerFor(context) });
    sessions.push(session);
    return session;
  };
  try {
    const [first, second] = [await open("first"), await open({ second: [2] })];
    await checkBatch(facts, first, "first");
    await checkBatch(facts, second, { second: [2] });
    facts.holds("no inputs give no outputs", (await first.run([])).length === 0);

    const refusal = await rejection(first.run([1, "refuse", 2]));
    facts.holds("a task's InputError reaches the caller as one", isInputError(refusal) && refusal.code === "refused");
    const crash = await rejection(first.run([1, 2, "crash"]));
    facts.holds(
      "a task's other errors reach the caller with their message",
      crash instanceof Error && !isInputError(crash) && crash.message.includes("A task crashed."),
    );
    const aborted = await rejection(first.run([1, 2], { signal: AbortSignal.abort() }));
    facts.holds("a run with an aborted signal rejects", aborted !== undefined);
    await checkBatch(factsAbout(plugin, "executor", "after a failed run"), first, "first");
  } catch (error) {
    facts.rethrow(error);
  } finally {
    await Promise.all(sessions.map((session) => session.close())).catch(facts.rethrow);
  }
}

async function checkBatch(facts: Facts, session: JobSession, context: Json): Promise<void> {
  const inputs: Json[] = [...Array(24).keys(), 7, 0.1 + 0.2, 5e-324, null, false, "", "κ ✓", [[], { a: [1, "b"] }]];
  const expected = inputs.map((input) => ({ context, input }));
  const reported: [number, Json][] = [];
  const outputs = await session.run(inputs, { onResult: (output, index) => reported.push([index, output]) });
  facts.holds(
    "its outputs are the handler's, in the order of the inputs",
    JSON.stringify(outputs) === JSON.stringify(expected),
  );
  reported.sort(([a], [b]) => a - b);
  facts.holds(
    "it reports each result once, with its index",
    JSON.stringify(reported) === JSON.stringify([...expected.entries()]),
  );
}

function rejection(run: Promise<unknown>): Promise<unknown> {
  return run.then(
    () => undefined,
    (error: unknown) => error,
  );
}
