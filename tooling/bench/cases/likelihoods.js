import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createRandom } from "@anisofield/core";
import { poissonLikelihood } from "@anisofield/likelihoods";
import { simulateGrid } from "@anisofield/matern";
import { fit } from "anisofield/node";
import {
  against,
  command,
  dataPath,
  fitAndPredict,
  memory,
  printTable,
  scratchFolder,
  splitFolds,
  time,
} from "../tools.js";

const DEPTH = "--covariates depth_scaled,depth_scaled2";
/** With no option but the model's. The last entry is the highest log score that counts as level with sdmTMB's. */
const HELD_OUT = [
  ["pcod/hauls.csv", `--likelihood binomial --value present ${DEPTH}`, 0.457],
  ["pcod/hauls.csv", `--likelihood tweedie --value density ${DEPTH} --factors year`, 2.68],
  [
    "loaloa/villages.csv",
    "--likelihood binomial --value positives --trials trials --covariates elev_km,ndvi_max",
    3.48,
  ],
  ["rongelap/counts.csv", "--likelihood poisson --value count --exposure seconds", 8.55],
];
/** Of sdmTMB 0.7.4 for the Tweedie model on the same mesh, on this kind of machine. */
const SDMTMB_CPU_SECONDS = 3.44;

function heldOut() {
  return HELD_OUT.map(([data, options, most]) => {
    const { summary, scores, fit: seconds } = fitAndPredict(command, splitFolds(data), ...options.split(" "));
    return {
      Data: `${data.split("/")[0]}, ${options.split(" ")[1]}`,
      Vertices: summary.mesh?.vertices ?? "no mesh",
      Evaluations: summary.diagnostics.evaluations,
      "Log score": against(scores.log, most, (score) => score.toFixed(3)),
      Coverage: scores.coverage,
      Fit: against(seconds, 30, time),
    };
  });
}

/** In this process and on one thread, so that start-up is left out but compiling is not. */
async function onTheirMesh() {
  const [train] = splitFolds("pcod/hauls.csv");
  const model = {
    likelihood: "tweedie",
    value: "density",
    covariates: ["depth_scaled", "depth_scaled2"],
    factors: ["year"],
  };
  const start = process.cpuUsage();
  await fit(train, {
    ...model,
    mesh: dataPath("pcod/mesh-sdmtmb.json"),
    engine: "laplace",
    loo: false,
    meshCheck: false,
    threads: 1,
  });
  const { user, system } = process.cpuUsage(start);
  return {
    Work: "Tweedie on sdmTMB's mesh, CPU",
    Time: against((user + system) / 1e6, SDMTMB_CPU_SECONDS / 2, time),
    "Peak memory": "",
  };
}

function manyCounts() {
  const random = createRandom("counts");
  const [columns, rows] = [400, 250];
  const field = simulateGrid({ columns, rows, cell: 1, range: 40, v: [0.4, 0.3], sigma: 1, random });
  const { quantile } = poissonLikelihood.create({}).at([]);
  const lines = Array.from(
    field,
    (eta, k) => `${1000 + (k % columns)},${9000 - Math.floor(k / columns)},${quantile(random.uniform(), eta)}`,
  );
  const path = join(scratchFolder(), "counts.csv");
  writeFileSync(path, `x,y,count\n${lines.join("\n")}\n`);
  const { result, seconds, megabytes } = command(
    "fit",
    path,
    "--value",
    "count",
    "--likelihood",
    "poisson",
    "--threads",
    2,
  );
  const Work = `100,000 counts, ${result.model.engine}, range ${result.parameters.range.median.toFixed(1)} for 40`;
  return { Work, Time: against(seconds, 180, time), "Peak memory": against(megabytes, 4096, memory) };
}

/** The argument "quick" leaves out the 100,000 counts. */
export default async function likelihoods(part) {
  const first = await onTheirMesh();
  printTable(heldOut());
  console.log();
  printTable(part === "quick" ? [first] : [first, manyCounts()]);
}
