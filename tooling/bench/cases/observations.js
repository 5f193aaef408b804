import { against, inProcess, memory, printTable, time } from "../tools.js";

/** On one mesh of 10,000 vertices. The process builds the model and evaluates it 100 times. */
export default function observations() {
  const counts = [10_000, 100_000, 1_000_000];
  const runs = counts.map((count) => inProcess("evaluate.js", 10_000, count));
  const growth = (k, of) => (k === 0 ? "" : against(of(runs[k]) / of(runs[k - 1]), 10));
  printTable(
    runs.map(({ result, megabytes }, k) => ({
      Observations: counts[k],
      Evaluation: time(result.evaluation),
      "Its growth": growth(k, (run) => run.result.evaluation),
      "Growth of the whole process": growth(k, (run) => run.seconds),
      "Peak memory": memory(megabytes),
    })),
  );
}
