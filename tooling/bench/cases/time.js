import { createRandom } from "@anisofield/core";
import { buildMesh } from "@anisofield/mesh";
import { createModel } from "@anisofield/model";
import { wasmSolver as solver } from "@anisofield/solver-wasm";
import { timeField } from "@anisofield/spacetime";
import { spdeField } from "@anisofield/spde";
import { against, command, fastest, fitAndPredict, printTable, splitFolds, time } from "../tools.js";

const COD = "--likelihood tweedie --value density --covariates depth_scaled,depth_scaled2 --factors year --time year";
/** With no option but the model's, and the highest scores and seconds that count as level with sdmTMB. */
const HELD_OUT = [
  ["pcod/hauls.csv", `${COD} --dynamics independent`, { log: 2.66 }],
  ["pcod/hauls.csv", COD, { log: 2.66 }],
  ["ozone/days.csv", "--value ozone --time date", { log: 3.61, rmse: 8.9, seconds: 45 }],
];
const limited = (value, most, show) => (most ? against(value, most, show) : show(value));

function heldOut() {
  return HELD_OUT.map(([data, options, most]) => {
    const { summary, scores, seconds } = fitAndPredict(command, splitFolds(data), ...options.split(" "));
    return {
      Data: `${data.split("/")[0]}, ${summary.options.dynamics ?? "persistent"}`,
      Vertices: summary.mesh?.vertices ?? "no mesh",
      Evaluations: `${summary.diagnostics.evaluations} (${summary.model.engine})`,
      RMSE: limited(scores.rmse, most.rmse, (score) => score.toFixed(2)),
      "Log score": against(scores.log, most.log, (score) => score.toFixed(3)),
      Coverage: scores.coverage,
      "Fit and prediction": limited(seconds, most.seconds, time),
    };
  });
}

/** A likelihood with its gradient on one mesh, with 300 rows at each time. */
function growth() {
  const mesh = buildMesh({ points: Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1), maxEdge: 0.08, extension: 0.3 });
  const runs = [20, 40, 80].map((times) => {
    const random = createRandom(times);
    const values = new Float64Array(300 * times).map(() => random.normal());
    const points = new Float64Array(2 * values.length).map(() => random.uniform());
    const sites = { points, columns: { time: values.map((_, i) => i % times) } };
    const fields = [timeField.create({ solver, sites, inner: spdeField.create({ solver, mesh }) })];
    const model = createModel({
      ...sites,
      values,
      design: values.map(() => 1),
      fields,
      solver,
      coefficientPrecision: 1,
    });
    return {
      times,
      operations: model.operations,
      seconds: fastest(3, () => model.gradient([2, 0.2, 0.1, 0, 0, 0, -1])),
    };
  });
  return runs.map(({ times, operations, seconds }) => ({
    Times: times,
    Vertices: mesh.vertices.length / 2,
    "Operations, in millions a time": operations / times / 1e6,
    Gradient: time(seconds),
    "For each time": time(seconds / times),
  }));
}

const PARTS = { heldOut, growth };

/** The argument names one of the parts. */
export default function inTime(parts = Object.keys(PARTS).join(":")) {
  for (const part of parts.split(":")) {
    printTable(PARTS[part]());
    console.log();
  }
}
