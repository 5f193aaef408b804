import { InputError, option, say, type ModelSpec, type Phrase, type Points, type Series } from "@anisofield/core";
import { extent } from "@anisofield/mesh";
import { canonicalPlane } from "../meshing/plane";
import type { DescribedModel } from "../spec/describe";
import type { ModelOptions } from "../spec/options";
import type { NamedTheta } from "../spec/quantities";

const ALL = ["range", "anisotropy", "sigma", "noise"];
const DEFAULTS = { order: 4, rate: 6 };
const VARY = option("vary");

function refuse(problem: Phrase, remedy: Phrase | string): never {
  throw new InputError({ code: "invalid-option", problem, remedy });
}

/** The data's bounding box along its principal axes, which turns and scales with the data. */
function seriesAround(points: Points, order: number): Series {
  const plane = canonicalPlane(points, 1);
  const { minX, minY, maxX, maxY } = extent(plane.into(points));
  const [x, y] = plane.back(Float64Array.of((minX + maxX) / 2, (minY + maxY) / 2));
  return { centre: [x, y], angle: plane.angle, sides: [maxX - minX, maxY - minY], order };
}

/** Asks the fields and the likelihood to vary. Each takes up what it can, and `requireVarying` refuses the rest. */
export function varyingSpec(spec: ModelSpec, points: Points, options: ModelOptions): ModelSpec {
  const { varyOrder = DEFAULTS.order, varyRate: rate = DEFAULTS.rate, isotropic } = options;
  const asked = [options.vary ?? []].flat();
  if (asked.length === 0) return spec;
  if (isotropic && asked.includes("anisotropy")) {
    refuse(say`${option("isotropic")} leaves no anisotropy for ${VARY}.`, "Leave one of them out.");
  }
  const of = ALL.filter(
    (name) => asked.includes(name) || (asked.includes("all") && !(isotropic && name === "anisotropy")),
  );
  const variation = { of, series: seriesAround(points, varyOrder), rate };
  return {
    ...spec,
    fields: spec.fields.map((part) => ({ ...part, variation })),
    likelihood: { ...spec.likelihood, variation },
  };
}

interface Setting extends DescribedModel {
  readonly spec: ModelSpec;
  readonly options: ModelOptions;
  readonly held: NamedTheta;
  readonly laplace: boolean;
  readonly needsMesh: boolean;
}

/** Refuses what was asked to vary and does not. */
export function requireVarying(context: Setting): void {
  const { spec, fields, parts, likelihood, held, laplace, needsMesh } = context;
  const { vary = [], engine } = context.options;
  const [field] = spec.fields;
  if (!field.variation) return;
  if (engine !== undefined && engine !== "laplace") {
    const problem = say`${VARY} has too many weights for ${option("engine", engine)}, and takes their posterior as Gaussian.`;
    refuse(problem, say`Leave out ${option("engine")}.`);
  }
  const surfaces = parts.flatMap((part) => part.surfaces?.list ?? []);
  const negative = surfaces.find(({ amplitude }) => held[amplitude] < 0);
  if (negative) refuse(say`${option("fixed")} cannot hold ${negative.amplitude} below 0.`, "Give 0 or more.");

  const ofField = fields[0].surfaces?.list.map(({ name }) => name) ?? [];
  const [ofNoise] = likelihood.surfaces?.list ?? [];
  const unmet = field.variation.of.filter((name) => !ofField.includes(name) && !(name === ofNoise?.name && !laplace));
  const [first] = unmet;
  if (first === undefined && needsMesh) return;
  if (first !== "noise" || !needsMesh) {
    const problem = needsMesh
      ? say`The field "${field.name}" cannot let its ${first} vary, as ${VARY} asks.`
      : say`${VARY} needs a mesh, and the field "${field.name}" has none.`;
    refuse(problem, say`Use ${option("field", "spde")}, or leave out ${VARY}.`);
  }
  const hasNoise = likelihood.sd !== undefined || parts.some(({ perRow }) => perRow);
  if (!hasNoise && ![vary].flat().includes(first)) return;
  const others = option("vary", [...new Set(ofField)].join(",") || "range,anisotropy,sigma");
  refuse(
    say`${VARY} lets only plain Gaussian noise vary: not that of another ${option("likelihood")}, nor with ${option("error")}, ${option("censored")} or ${option("overdispersed")}.`,
    say`Give ${others}.`,
  );
}
