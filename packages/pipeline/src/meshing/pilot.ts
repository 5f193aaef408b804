import { createRandom, type Mesh, type Points } from "@anisofield/core";
import { buildMesh } from "@anisofield/mesh";
import type { FitContext } from "../context";
import { nearestOthers } from "../data/neighbours";
import { pickColumns } from "../data/rows";
import { indices, pickRows } from "../numbers";
import { climb, climbsFor, gaussianSpread, type Spread } from "../posterior/mode";
import { withObjective } from "../posterior/objective";
import type { ModelData } from "../spec/model";
import type { NamedTheta } from "../spec/quantities";
import { twinSpec } from "../spec/spec";

/** A dense factor of this size takes about as long as a sparse one on a usual mesh. */
export const PILOT_POINTS = 600;
const PATCH_POINTS = 12;

/** A quick Gaussian fit, which gives the main fit its start, its mesh and a reference for that mesh's error. */
export interface Pilot extends Spread {
  readonly theta: NamedTheta;
  /** The log posterior density there, up to its constant. */
  readonly value: number;
  readonly data: ModelData;
  /** Whether it used the fields' meshless twins, and whether all of the data. */
  readonly exact: boolean;
  readonly complete: boolean;
}

export function runPilot(context: FitContext): Promise<Pilot> {
  const { registry, problem, spec, starts } = context;
  const data = pilotData(problem.data);
  const twin = twinSpec(registry, spec);
  const rough = twin ? undefined : roughMesh(context);
  const recipe = rough ? { data, meshes: spec.fields.map(() => rough) } : { data, spec: twin };
  return withObjective(context, recipe, async (objective) => {
    const climbs = climbsFor(data.values.length);
    const { point, value } = await climb(context, objective, starts.all, { stage: "Pilot fit", climbs });
    const spread = await gaussianSpread(objective, point);
    return { theta: objective.named(point), value, ...spread, data, exact: !rough, complete: data === problem.data };
  });
}

function roughMesh({ problem: { data, diameter } }: FitContext): Mesh {
  return buildMesh({ points: data.points, maxEdge: diameter / 30, outerEdge: diameter / 5, extension: diameter / 2 });
}

function pilotData(data: ModelData): ModelData {
  const { points, values, design } = data;
  if (values.length <= PILOT_POINTS) return data;
  const rows = pilotRows(points);
  return {
    ...data,
    points: pickRows(points, 2, rows),
    values: pickRows(values, 1, rows),
    design: pickRows(design, design.length / values.length, rows),
    columns: pickColumns(data.columns, rows),
  };
}

/** Half in tight patches, which show the noise and short ranges; half scattered, which shows the long ones. */
export function pilotRows(points: Points): number[] {
  const count = points.length / 2;
  if (count <= PILOT_POINTS) return indices(count);
  const random = createRandom("pilot");
  const anyPoint = (): number => Math.floor(random.uniform() * count);
  const chosen = new Set<number>();
  while (chosen.size < PILOT_POINTS / 2) {
    const centre = anyPoint();
    for (const i of [centre, ...nearestOthers(points, centre, PATCH_POINTS - 1)]) chosen.add(i);
  }
  while (chosen.size < PILOT_POINTS) chosen.add(anyPoint());
  return [...chosen];
}
