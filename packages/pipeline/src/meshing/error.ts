import type { Mesh, Target } from "@anisofield/core";
import type { FitContext } from "../context";
import { orderStatistic, sum } from "../numbers";
import { gaussianSpread } from "../posterior/mode";
import { withObjective, type Objective } from "../posterior/objective";
import type { ModelRecipe } from "../spec/model";
import { nameTheta, type NamedTheta } from "../spec/quantities";
import type { MeshError } from "../types";
import { EDGES_PER_RANGE } from "./choose";
import { windowRows } from "./cost";
import { edgesAround, subdivide } from "./measure";
import { pickData, twinRecipe, type Pilot } from "./pilot";

export const MOST_VERTICES_TO_SUBDIVIDE = 60_000;
/** As a share of the field's, over the square of edge ÷ range. Measured on the precipitation of the United States. */
const LOST_VARIANCE = 0.45;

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

  if (pilot.neighbours) {
    const { covariance, sd } = await gaussianSpread(objective, mode, true);
    const step = await newtonStep(context, twinRecipe(context, objective.named(mode)), mode, covariance);
    return step && { by: nameTheta(free, step), sd, reference: "exact" };
  }
  const window = windowRows(context.problem.data);
  if (window || sum(meshes.map(({ vertices }) => vertices.length)) / 2 <= MOST_VERTICES_TO_SUBDIVIDE) {
    const { covariance, sd } = await gaussianSpread(objective, mode, window !== undefined);
    const step = window
      ? await stepInWindow(context, meshes, window, mode, covariance)
      : await newtonStep(context, { meshes: meshes.map(subdivide) }, mode, covariance);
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

/**
 * The shift that a mesh of the usual fineness will give the noise, in posterior SDs, before it is built. The noise takes up
 * the variance that the mesh loses within its triangles.
 */
export function expectedShift(
  { fields: [field], likelihood: { sd: noise } }: FitContext,
  { theta, sd }: Pilot,
): number {
  const spread = noise?.own && sd[noise.own.parameter];
  if (!field.sd || !noise || !spread) return 0;
  const lost = (LOST_VARIANCE * field.sd.of(theta) ** 2) / EDGES_PER_RANGE ** 2;
  return lost / (2 * noise.of(theta) ** 2) / spread;
}

/** The pilot's parameters with that variance in the noise, where a fit on the mesh will put it. */
export function startOnMesh(
  { fields: [field], likelihood, problem }: FitContext,
  theta: NamedTheta,
  mesh: Mesh,
): NamedTheta {
  if (!field.sd || !field.shape || !likelihood.sd) return theta;
  const { range, v } = field.shape.at(theta);
  const edge = orderStatistic(edgesAround(mesh, problem.data.points, v), 0.5);
  const lost = Math.min(LOST_VARIANCE * (edge / range) ** 2, 1) * field.sd.of(theta) ** 2;
  return { ...theta, ...likelihood.description.start({ range, sd: Math.sqrt(likelihood.sd.of(theta) ** 2 + lost) }) };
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

/** The same toward a finer mesh, which only a few of the times can afford. The others are taken to pull alike. */
async function stepInWindow(
  context: FitContext,
  meshes: readonly Mesh[],
  rows: readonly number[],
  point: readonly number[],
  covariance: readonly (readonly number[])[],
): Promise<number[] | undefined> {
  const data = pickData(context.problem.data, rows);
  const scale = context.problem.data.values.length / rows.length;
  const finer = await newtonStep(context, { meshes: meshes.map(subdivide), data }, point, covariance);
  const same = scale > 1 ? await newtonStep(context, { meshes, data }, point, covariance) : point.map(() => 0);
  return same && finer?.map((change, k) => scale * (change - same[k]));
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
