// One size in a process of its own, so that its peak memory is its own. Arguments: vertices, observations, "cholmod".
import { timeCholmod } from "./cholmod.js";
import { modelOf, problem, recordingSolver } from "./problems.js";
import { fastest } from "./tools.js";

const [vertices, observations] = process.argv.slice(2).map(Number);
const given = problem(vertices, observations || undefined);
const { records, solver } = recordingSolver();
const model = modelOf(given, solver);
const repeats = Math.max(2, Math.round(1e6 / vertices));
// κ changes every time, so that nothing is reused.
const evaluation = fastest(repeats, (run) => model.logLikelihood(given.theta.with(0, given.theta[0] + run * 1e-6)));

const [operator, posterior] = records;
let inverse = Infinity;
for (let run = 0; run < Math.min(repeats / 2, 20); run++) {
  posterior.factor.factorize(posterior.values);
  inverse = Math.min(
    inverse,
    fastest(1, () => posterior.factor.selectedInverse()),
  );
}
const result = { evaluation, inverse, analysis: posterior.seconds, entries: posterior.factor.entries };
if (process.argv.includes("cholmod")) {
  const runs = Math.min(Math.ceil(repeats / 2), 100);
  const [first, second] = [operator, posterior].map((matrix) =>
    timeCholmod(matrix, { repeats: runs, solve: matrix === posterior }),
  );
  result.cholmod = { seconds: first.seconds + second.seconds, entries: second.entries };
  if (vertices < 5000)
    result.cholmod.factorizations = first.seconds + timeCholmod(posterior, { repeats: runs }).seconds;
}
console.log(JSON.stringify(result));
