import { describeMatern } from "@anisofield/anisotropy";
import { API_VERSION, type FieldPlugin } from "@anisofield/core";
import { createLocator } from "@anisofield/mesh";
import { createCovariance } from "./covariance";
import { createMarkovForm } from "./markov";
import { createOperator } from "./operator";

export const spdeField: FieldPlugin = {
  kind: "field",
  name: "spde",
  apiVersion: API_VERSION,
  description: "The Matérn field by finite elements on a mesh, for data of any size",
  needsMesh: true,
  twin: { name: "exact", of: "spde" },
  create({ mesh, solver }) {
    if (!mesh) throw new TypeError('The field "spde" needs a mesh.');
    const operator = createOperator(mesh, solver);
    const locator = createLocator(mesh);
    return {
      parameters: ["logKappa", "v1", "v2", "logSigma"],
      describe: describeMatern,
      markov: createMarkovForm(mesh, operator, (points) => locator.project(points)),
      covariance: (points) => createCovariance(operator, locator.project(points)),
    };
  },
};
