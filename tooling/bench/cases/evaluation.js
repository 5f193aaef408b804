import { against, inProcess, memory, printTable, time } from "../tools.js";

const SHARES = new Map([
  [1235, 0.4],
  [10_000, 0.5],
  [100_000, 0.8],
  [1_000_000, 1.5],
]);

/** Ours is assembly, both factorizations and the solve. CHOLMOD is charged for the factorizations and the solve. */
export default function evaluation(sizes = "1235,10000,100000") {
  const rows = sizes
    .split(",")
    .map(Number)
    .map((vertices) => {
      const { result, megabytes } = inProcess("evaluate.js", vertices, 0, "cholmod");
      const { cholmod } = result;
      return {
        Vertices: vertices,
        Evaluation: time(result.evaluation),
        CHOLMOD: time(cholmod.seconds),
        Share: against(result.evaluation / cholmod.seconds, SHARES.get(vertices) ?? 1),
        "Fill, to CHOLMOD's best": against(result.entries / cholmod.entries, 1.15),
        "Selected inverse": time(result.inverse),
        "Ordering and analysis": time(result.analysis),
        "Peak memory": memory(megabytes),
      };
    });
  printTable(rows);
}
