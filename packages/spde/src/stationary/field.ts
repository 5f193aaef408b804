import { describeMatern } from "@anisofield/anisotropy";
import type { Field, Mesh, SolverPlugin } from "@anisofield/core";
import { createLocator } from "@anisofield/mesh";
import { createCovariance } from "./covariance";
import { createMarkovForm } from "./markov";
import { createOperator } from "./operator";

export function stationaryField(mesh: Mesh, solver: SolverPlugin): Field {
  const operator = createOperator(mesh, solver);
  const locator = createLocator(mesh);
  return {
    parameters: ["logKappa", "v1", "v2", "logSigma"],
    describe: describeMatern,
    markov: createMarkovForm(mesh, operator, (points) => locator.project(points)),
    covariance: (points) => createCovariance(operator, locator.project(points)),
  };
}
