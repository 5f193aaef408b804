import type {
  Columns,
  Field,
  FieldSettings,
  Likelihood,
  Mesh,
  ModelSpec,
  Part,
  Points,
  Registry,
} from "@anisofield/core";
import { createModel, gaussianLikelihood, type Model, type Neighbours } from "@anisofield/model";

/** What a model is made from, but for its parts. */
export interface ModelData {
  readonly points: Points;
  readonly values: Float64Array;
  readonly design: Float64Array;
  readonly columns?: Columns;
  readonly offsets?: Float64Array;
  readonly coefficientPrecision: number;
  readonly noiseFloor?: number;
}

/** A model by the names of its plugins, so that a worker can make the same one. */
export interface ModelRecipe {
  readonly spec: ModelSpec;
  readonly data: ModelData;
  readonly solver?: string;
  /** In the order of the fields. Empty where they need none. */
  readonly meshes: readonly Mesh[];
  /** For Vecchia's approximation, in which every field needs a kernel. */
  readonly neighbours?: Neighbours;
}

export function createField(
  registry: Registry,
  { name, options, variation, within }: Part,
  solver?: string,
  mesh?: Mesh,
  sites?: FieldSettings["sites"],
): Field {
  const settings = { solver: registry.get("solver", solver), mesh, sites };
  const inner = registry.get("field", name).create({ ...settings, options, variation });
  return within ? registry.get("field", within.name).create({ ...settings, inner, options: within.options }) : inner;
}

const SQUARE: Mesh = { vertices: Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1), triangles: Int32Array.of(0, 1, 2, 0, 2, 3) };

/** What a field says of itself chooses its mesh, so it is first made on a token one. */
export const tokenField = (registry: Registry, part: Part, solver?: string, sites?: FieldSettings["sites"]): Field =>
  createField(registry, part, solver, registry.get("field", part.name).needsMesh ? SQUARE : undefined, sites);

/** The Gaussian needs no entry among the plugins: lists that are older than this kind of plugin have none. */
export function createLikelihood(registry: Registry, { name, options, variation }: Part): Likelihood {
  const builtIn = name === gaussianLikelihood.name && !registry.list("likelihood").some((each) => each.name === name);
  return (builtIn ? gaussianLikelihood : registry.get("likelihood", name)).create({ options, variation });
}

/** The one way from a spec to a model: for the pilot, the mesh loop, the workers, prediction and the studies. */
export function buildModel(registry: Registry, { spec, data, solver, meshes, neighbours }: ModelRecipe): Model {
  return createModel({
    ...data,
    neighbours,
    solver: registry.get("solver", solver),
    fields: spec.fields.map((part, f) => createField(registry, part, solver, meshes.at(f), data)),
    terms: spec.terms?.map((part) => createField(registry, part, solver, undefined, data)),
    likelihood: createLikelihood(registry, spec.likelihood),
  });
}
