import { NORWAY_VERTICES, PAPER_FIT } from "../problems.js";
import { against, command, dataPath, inProcess, memory, printTable, time } from "../tools.js";

/** Whole commands, from the start of the process. The baseline is CHOLMOD's two factorizations, 5,000 times. */
export default function fits() {
  const baseline = 5000 * inProcess("evaluate.js", NORWAY_VERTICES, 0, "cholmod").result.cholmod.factorizations;
  const row = (Fit, { result, seconds, megabytes }, target) => ({
    Fit,
    Vertices: result.mesh.vertices,
    Evaluations: result.diagnostics.evaluations,
    Time: time(seconds),
    "Peak memory": memory(megabytes),
    Target: target?.(seconds, megabytes) ?? "",
  });
  printTable([
    row(
      "Norway, the paper's mesh, psis",
      command(...PAPER_FIT, "--draws", 5000, "--threads", 2),
      (seconds, megabytes) =>
        `${against(seconds / baseline, 0.4)} of CHOLMOD's ${time(baseline)}; ${against(megabytes, 400, memory)}`,
    ),
    row("Swiss, defaults", command("fit", dataPath("swiss/train.csv"), "--value", "rainfall", "--threads", 2)),
  ]);
}
