import { describeMatern, describeVarying, localParameter } from "@anisofield/anisotropy";
import type { Field, Mesh, SolverPlugin, Variation } from "@anisofield/core";
import { createLocator } from "@anisofield/mesh";
import { createCovariance } from "./covariance";
import { createMarkovForm } from "./markov";
import { createOperator } from "./operator";

/** v1 and v2 share an amplitude, which keeps the prior free of direction. */
export const VARIABLE: Readonly<Record<string, readonly string[]>> = {
  range: ["logKappa"],
  anisotropy: ["v1", "v2"],
  sigma: ["logSigma"],
};

/** σ(s) times the field of unit variance whose κ and v are surfaces. */
export function varyingField(mesh: Mesh, solver: SolverPlugin, variation: Variation): Field {
  const steady = { ...describeMatern(), title: "a Matérn field that varies in space" };
  const { parameters, description } = describeVarying(steady, VARIABLE, variation);
  const locals = Object.values(VARIABLE)
    .flat()
    .map((name) => localParameter(description.surfaces, parameters, name, mesh.vertices));
  const operator = createOperator(mesh, solver, locals);
  const locator = createLocator(mesh);
  return {
    parameters,
    describe: () => description,
    markov: createMarkovForm(mesh, operator, (points) => locator.project(points)),
    covariance: (points) => createCovariance(operator, locator.project(points)),
  };
}
