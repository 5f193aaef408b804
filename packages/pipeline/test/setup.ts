import { createRandom } from "@anisofield/core";
import { defaultPlugins } from "anisofield";
import { prepareFit } from "../src/context";

/** A smooth surface with noise, on a square of side 100. */
export function sample(count = 40) {
  const random = createRandom("steps");
  const points = new Float64Array(2 * count).map(() => 100 * random.uniform());
  const values = new Float64Array(count).map(
    (_, i) => Math.sin(points[2 * i] / 15) + Math.cos(points[2 * i + 1] / 25) + 0.2 * random.normal(),
  );
  return { points, values };
}

export const contextOf = (options = {}, observations = sample()) =>
  prepareFit(observations, { plugins: defaultPlugins, ...options });
