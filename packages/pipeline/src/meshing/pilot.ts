import { createRandom, type Mesh, type Points } from "@anisofield/core";
import { buildMesh } from "@anisofield/mesh";
import type { Neighbours } from "@anisofield/model";
import type { FitContext } from "../context";
import { nearestOthers } from "../data/neighbours";
import { pickColumns } from "../data/rows";
import { indices, pickRows } from "../numbers";
import { climb, climbsFor, gaussianSpread, type Spread } from "../posterior/mode";
import { withObjective } from "../posterior/objective";
import { createField, type ModelData, type ModelRecipe } from "../spec/model";
import type { NamedTheta } from "../spec/quantities";
import { choiceOf, twinSpec } from "../spec/spec";
import { steadyContext } from "../varying/steady";
import { automaticMesh } from "./automatic";
import { affordableVertices, windowRows } from "./cost";

/** A dense factor of this size takes about as long as a sparse one on a usual mesh. */
export const PILOT_POINTS = 600;
/** Vecchia's approximation finds the mode's whereabouts from these in a fraction of a second. */
const FIRST_LOOK = { points: 5000, neighbours: 10 };
/**
 * As a twin it must be well within a quarter of an SD of the exact field. With more points no affordable mesh is, and one
 * Newton step with fewer neighbours says by how much it is off.
 */
const TWIN = { neighbours: 40, upTo: 20_000, beyond: 20 };
/** A gain that leaves the mode a tenth of an SD off, and steps enough for a start that is near. */
const ROUGHLY = { tolerance: 5e-3, maxIterations: 40 };
/** Newton's steps make each evaluation several times dearer. */
const LAPLACE_PILOT = { dense: 250, mesh: 10_000 };
const ROUGH_VERTICES = 2000;
const PATCH_POINTS = 12;
/** Of one factorization, so that the pilot of a model in time takes a second or two. */
const WINDOW_OPERATIONS = 3e8;

/** A quick Gaussian fit, which gives the main fit its start, its mesh and a reference for that mesh's error. */
export interface Pilot extends Spread {
  readonly theta: NamedTheta;
  /** The log posterior density there, up to its constant. */
  readonly value: number;
  /** The observations that it used. */
  readonly rows: readonly number[];
  readonly data: ModelData;
  /** Whether it used the fields' meshless twins, and whether all of the data. */
  readonly exact: boolean;
  readonly complete: boolean;
  /** Present where it took Vecchia's approximation to them. */
  readonly neighbours?: Neighbours;
}

/** Nothing varies in it. It takes Vecchia's approximation for more than `densePoints`. */
export function runPilot(given: FitContext, densePoints: number = PILOT_POINTS): Promise<Pilot> {
  const context = steadyContext(given);
  const { registry, options, problem, spec, starts } = context;
  const { points, values } = problem.data;
  const window = context.laplace || values.length > PILOT_POINTS ? windowRows(problem.data) : undefined;
  if (window) return fitPilot(context, { meshes: windowMeshes(context, window) }, window, starts.all);
  const dense = context.laplace ? LAPLACE_PILOT.dense : PILOT_POINTS;
  // Under Laplace's approximation a row says little, so a rough mesh on many rows beats the twin on few.
  const twin = context.laplace && context.needsMesh && values.length > dense ? undefined : twinSpec(registry, spec);
  const plain = !context.laplace && !spec.terms;
  const many =
    plain &&
    values.length > densePoints &&
    twin?.fields.every((part) => createField(registry, part, options.solver).kernel);
  const rows = spreadRows(points, many ? FIRST_LOOK.points : context.laplace && !twin ? LAPLACE_PILOT.mesh : dense);
  if (many) return fitPilot(context, { spec: twin, neighbours: { count: FIRST_LOOK.neighbours } }, rows, starts.all);
  return fitPilot(context, twin ? { spec: twin } : { meshes: roughMeshes(context) }, rows, starts.all);
}

/** Vecchia's approximation on all of the data, with enough neighbours to judge a mesh by. */
export function twinRecipe({ registry, spec, problem, fields }: FitContext, theta: NamedTheta): Partial<ModelRecipe> {
  const count = problem.data.values.length <= TWIN.upTo ? TWIN.neighbours : TWIN.beyond;
  return { spec: twinSpec(registry, spec), neighbours: { count, v: fields[0].shape?.at(theta).v } };
}

/** Takes a pilot that used Vecchia's approximation to the twin's own mode, unless that is too dear. */
export async function refinePilot(context: FitContext, pilot: Pilot): Promise<Pilot> {
  const count = context.problem.data.values.length;
  if (!pilot.neighbours || count > TWIN.upTo) return pilot;
  return fitPilot(context, twinRecipe(context, pilot.theta), indices(count), [pilot.theta, context.starts.safe]);
}

function fitPilot(
  context: FitContext,
  recipe: Partial<ModelRecipe>,
  rows: readonly number[],
  guesses: readonly NamedTheta[],
): Promise<Pilot> {
  const { neighbours, meshes } = recipe;
  const complete = rows.length === context.problem.data.values.length;
  const data = complete ? context.problem.data : pickData(context.problem.data, rows);
  return withObjective(context, { ...recipe, data }, async (objective) => {
    const settings = { stage: "Pilot fit", climbs: climbsFor(rows.length), ...(neighbours && ROUGHLY) };
    const { point, value } = await climb(context, objective, guesses, settings);
    const spread = await gaussianSpread(objective, point, neighbours !== undefined);
    return { theta: objective.named(point), value, ...spread, rows, data, exact: !meshes, complete, neighbours };
  });
}

/** The user's own meshes serve where they are as small as a rough one. */
function roughMeshes({ options, fields, problem: { data, diameter } }: FitContext): Mesh[] {
  const given = fields.flatMap(({ scale }) => choiceOf(options, scale).mesh ?? []);
  if (given.length === fields.length && given.every(({ vertices }) => vertices.length / 2 <= ROUGH_VERTICES))
    return given;
  const rough = buildMesh({
    points: data.points,
    maxEdge: diameter / 30,
    outerEdge: diameter / 5,
    extension: diameter / 2,
  });
  return fields.map(() => rough);
}

/** Even meshes that are cheap at the window's few times. */
function windowMeshes(context: FitContext, rows: readonly number[]): Mesh[] {
  const { options, fields, needsMesh, laplace, problem } = context;
  const { data, diameter } = problem;
  if (!needsMesh) return [];
  const budget = affordableVertices(context, pickData(data, rows), laplace ? WINDOW_OPERATIONS / 4 : WINDOW_OPERATIONS);
  const edge = diameter / 50;
  const rough = automaticMesh(data.points, [], diameter, {
    v: [0, 0],
    edge,
    mapEdge: edge,
    extension: diameter / 2,
    budget,
  });
  return fields.map(({ scale }) => {
    const given = choiceOf(options, scale).mesh;
    return given && given.vertices.length / 2 <= budget ? given : rough.mesh;
  });
}

export const pickData = (data: ModelData, rows: readonly number[]): ModelData => ({
  ...data,
  points: pickRows(data.points, 2, rows),
  values: pickRows(data.values, 1, rows),
  design: pickRows(data.design, data.design.length / data.values.length, rows),
  offsets: data.offsets && pickRows(data.offsets, 1, rows),
  columns: pickColumns(data.columns, rows),
});

/** Half in tight patches, which show the noise and short ranges; half scattered, which shows the long ones. */
function spreadRows(points: Points, size: number): number[] {
  const count = points.length / 2;
  if (count <= size) return indices(count);
  const random = createRandom("pilot");
  const anyPoint = (): number => Math.floor(random.uniform() * count);
  const chosen = new Set<number>();
  // Each patch takes a scan of all points, so a larger pilot has larger patches and not more.
  const patch = Math.round((PATCH_POINTS * size) / PILOT_POINTS);
  while (chosen.size < size / 2) {
    const centre = anyPoint();
    for (const i of [centre, ...nearestOthers(points, centre, patch - 1)]) chosen.add(i);
  }
  while (chosen.size < size) chosen.add(anyPoint());
  return [...chosen];
}
