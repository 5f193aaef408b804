import { API_VERSION, type PriorPlugin } from "@anisofield/core";
import { buildMesh } from "@anisofield/mesh";
import { demoData, isInputError, type Fit } from "anisofield";
import { fit, predict } from "anisofield/node";

const flat: PriorPlugin = {
  kind: "prior",
  name: "flat",
  apiVersion: API_VERSION,
  create: () => ({ logDensity: () => 0 }),
};

export const fitted: Fit = await fit(demoData().rows, { value: "rainfall", prior: "flat", plugins: [flat] });
export const median: number | undefined = fitted.summary.parameters.range?.median;
export const mean: ArrayLike<number> = (await predict(fitted, { at: [{ x: 60, y: 45 }] })).mean;
export const remedy = (error: unknown): string => (isInputError(error) ? error.remedy : "");

// These would compile if a type had decayed to `any` on its way through the packages.
// @ts-expect-error The seed is a number.
await fit("stations.csv", { seed: "one" });
// @ts-expect-error Vertices are numbers.
export const vertices: string = buildMesh({ points: new Float64Array(6), maxEdge: 1 }).vertices;
