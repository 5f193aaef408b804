import { createRandom, type Mesh } from "@anisofield/core";
import { curvature } from "@anisofield/inference";
import { buildMesh } from "@anisofield/mesh";
import { nearestOthers } from "../data/neighbours";
import type { ModelData } from "../data/problem";
import { indices, pickRows } from "../numbers";
import { openEvaluator } from "./evaluator";
import { nameTheta, type NamedTheta } from "./parameters";
import { climb, startingGuesses } from "./start";
import { createObjective, type FitContext, type Objective } from "./target";

export const PILOT_POINTS = 600;
const PATCH_POINTS = 12;

/** A quick Gaussian fit, which gives the main fit its start, its mesh and a reference for that mesh's error. */
export interface Pilot {
  readonly theta: NamedTheta;
  /** Of the free parameters. */
  readonly sd: NamedTheta;
  readonly covariance: readonly (readonly number[])[];
  readonly data: ModelData;
  /** Whether it used the exact field, and whether all of the data. */
  readonly exact: boolean;
  readonly complete: boolean;
}

export async function runPilot(context: FitContext): Promise<Pilot> {
  const { registry, options, problem, scales } = context;
  const data = pilotData(problem.data);
  const exact = registry.list("field").some(({ name }) => name === "exact");
  const field = exact ? "exact" : registry.get("field", options.field).name;
  const mesh = exact ? undefined : roughMesh(context);
  const recipe = { ...data, solver: options.solver, field, meshes: indices(scales).map(() => mesh) };
  const evaluator = await openEvaluator(registry, recipe, options);
  try {
    const objective = createObjective(context, evaluator);
    // With few points the posterior often has two modes, and a climb is cheap.
    const climbs = data.values.length <= 150 ? 3 : 1;
    const { point } = await climb(context, objective, startingGuesses(context), { stage: "Pilot fit", climbs });
    const spread = await gaussianSpread(objective, point);
    return { theta: objective.named(point), ...spread, data, exact, complete: data === problem.data };
  } finally {
    await evaluator.close();
  }
}

export async function gaussianSpread(
  objective: Objective,
  point: readonly number[],
): Promise<Pick<Pilot, "sd" | "covariance">> {
  const covariance = point.length > 0 ? (await curvature(objective.target(point), point)).covariance : [];
  const sds = covariance.map((row, k) => Math.sqrt(row[k]));
  return { covariance, sd: nameTheta(objective.free, sds) };
}

function roughMesh({ problem: { data, diameter } }: FitContext): Mesh {
  return buildMesh({ points: data.points, maxEdge: diameter / 30, outerEdge: diameter / 5, extension: diameter / 2 });
}

/** Half in tight patches, which show the noise and short ranges; half scattered, which shows the long ones. */
function pilotData(data: ModelData): ModelData {
  const { points, values, design } = data;
  const count = values.length;
  if (count <= PILOT_POINTS) return data;
  const random = createRandom("pilot");
  const anyPoint = (): number => Math.floor(random.uniform() * count);
  const chosen = new Set<number>();
  while (chosen.size < PILOT_POINTS / 2) {
    const centre = anyPoint();
    for (const i of [centre, ...nearestOthers(points, centre, PATCH_POINTS - 1)]) chosen.add(i);
  }
  while (chosen.size < PILOT_POINTS) chosen.add(anyPoint());
  const rows = [...chosen];
  return {
    ...data,
    points: pickRows(points, 2, rows),
    values: pickRows(values, 1, rows),
    design: pickRows(design, design.length / count, rows),
  };
}
