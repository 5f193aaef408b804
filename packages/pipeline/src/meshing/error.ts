import type { Mesh, Target } from "@anisofield/core";
import type { FitContext } from "../context";
import { sum } from "../numbers";
import { gaussianSpread } from "../posterior/mode";
import { withObjective, type Objective } from "../posterior/objective";
import type { ModelRecipe } from "../spec/model";
import { nameTheta, type NamedTheta } from "../spec/quantities";
import type { MeshError } from "../types";
import { subdivide } from "./measure";
import type { Pilot } from "./pilot";

const MOST_VERTICES_TO_SUBDIVIDE = 60_000;

/** How far the mesh moves each free parameter's MAP, with the Gaussian SDs that go with the reference. */
export interface Displacement {
  readonly by: NamedTheta;
  readonly sd: NamedTheta;
  readonly reference: MeshError["reference"];
}

export async function measureDisplacement(
  context: FitContext,
  meshes: readonly Mesh[],
  objective: Objective,
  mode: readonly number[],
  pilot: Pilot,
): Promise<Displacement | undefined> {
  const { free } = objective;
  if (free.length === 0) return undefined;
  if (pilot.exact && pilot.complete) {
    const by = mode.map((value, k) => value - (pilot.theta[free[k]] ?? value));
    return { by: nameTheta(free, by), sd: pilot.sd, reference: "exact" };
  }
  context.options.onProgress?.({ stage: "Measuring the mesh's error", done: 0 });

  if (sum(meshes.map(({ vertices }) => vertices.length)) / 2 <= MOST_VERTICES_TO_SUBDIVIDE) {
    const { covariance, sd } = await gaussianSpread(objective, mode);
    const step = await newtonStep(context, { meshes: meshes.map(subdivide) }, mode, covariance);
    // The error falls with the square of the edge, so halving the edges shows three quarters of it.
    const by = step?.map((change) => (-4 / 3) * change);
    return by && { by: nameTheta(free, by), sd, reference: "finer-mesh" };
  }
  if (!pilot.exact || pilot.covariance.length !== free.length) return undefined;
  const step = await newtonStep(
    context,
    { meshes, data: pilot.data },
    objective.pointOf(pilot.theta),
    pilot.covariance,
  );
  return step && { by: nameTheta(free, step), sd: pilot.sd, reference: "exact-subset" };
}

/** The worst displacement, with the model's name of its parameter. A subset's is measured against the subset's own SDs. */
export function worstShift({ by, sd, reference }: Displacement, posteriorSd: NamedTheta = {}): MeshError {
  const scale = (name: string): number => Math.max(sd[name] ?? 0, posteriorSd[name] ?? 0) || Infinity;
  return Object.entries(by)
    .map(([name, change]) => ({ shift: Math.abs(change) / scale(name), parameter: name, reference }))
    .reduce((worst, error) => (error.shift > worst.shift ? error : worst));
}

/** From one model's mode toward another's, which is taken to have the same curvature. */
async function newtonStep(
  context: FitContext,
  recipe: Partial<ModelRecipe>,
  point: readonly number[],
  covariance: readonly (readonly number[])[],
): Promise<number[] | undefined> {
  const gradient = await withObjective(context, recipe, (objective) => gradientAt(objective.target(point), point));
  return gradient && covariance.map((row) => sum(row.map((value, k) => value * gradient[k])));
}

async function gradientAt(target: Target, point: readonly number[]): Promise<readonly number[] | undefined> {
  if (target.gradient) {
    const [{ value, gradient }] = await target.gradient([point]);
    return value > -Infinity ? gradient : undefined;
  }
  const step = 1e-3;
  const values = await target.logDensity(point.flatMap((x, k) => [point.with(k, x + step), point.with(k, x - step)]));
  const gradient = point.map((_, k) => (values[2 * k] - values[2 * k + 1]) / (2 * step));
  return gradient.every(Number.isFinite) ? gradient : undefined;
}
