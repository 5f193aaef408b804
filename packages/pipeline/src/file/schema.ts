import { weightNames } from "@anisofield/anisotropy";
import type { Json } from "@anisofield/core";
import * as z from "zod/mini";
import { TRANSFORMS } from "../data/transform";
import { scoredIndices } from "../predict/scores";
import type { Fit } from "../types";
import { partsOf } from "./description";

const number = z.number();
const text = z.string();
// One pass, where a schema for each element would take seconds on a large fit.
const numbers = z.custom<number[]>((value) => Array.isArray(value) && value.every(Number.isFinite), "expected numbers");
const matrix = z.custom<number[][]>(
  (rows) => Array.isArray(rows) && rows.every((row) => Array.isArray(row) && row.every(Number.isFinite)),
  "expected rows of numbers",
);
const positive = number.check(z.positive());
const each = <const Names extends readonly string[], Type>(names: Names, type: Type) =>
  Object.fromEntries(names.map((name) => [name, type])) as Record<Names[number], Type>;

const json = z.custom<Json>();
const texts = z.array(text);
const series = z.object({
  centre: z.tuple([number, number]),
  angle: number,
  sides: z.tuple([positive, number.check(z.nonnegative())]),
  order: z.literal([1, 2, 3, 4, 5, 6, 7, 8]),
});
const variation = z.object({ of: texts, series, rate: positive });
const plugin = z.object({ name: text, options: z.optional(json), variation: z.optional(variation) });

const quantity = z.object({
  ...each(["name", "parameter"], text),
  title: z.optional(text),
  unit: z.enum(["length", "value", "angle", "none"]),
  scale: z.optional(z.enum(["linear", "exp", "inverse-exp", "logistic", "decay"])),
  ...each(["factor", "offset"], z.optional(number)),
});

const threshold = z.object({
  ...each(["quantity", "option"], text),
  side: z.enum(["below", "above"]),
  value: number,
  parameters: texts,
});

const part = z.object({
  kind: z.enum(["field", "term", "likelihood"]),
  perRow: z.optional(z.boolean()),
  surfaces: z.optional(z.object({ series, list: z.array(z.object(each(["name", "parameter", "amplitude"], text))) })),
  link: z.optional(z.enum(["identity", "log", "logit"])),
  ...each(["name", "title", "suffix", "label"], text),
  quantities: z.array(quantity),
  priors: z.array(
    z.object({
      ...each(["plugin", "text"], z.optional(text)),
      options: z.optional(z.record(text, json)),
      thresholds: z.array(threshold),
    }),
  ),
  sd: z.optional(text),
  time: z.optional(z.object(each(["sd", "persistence"], text))),
  geometry: z.optional(
    z.object({ range: text, v: z.optional(z.tuple([text, text])), smoothness: z.optional(z.union([number, text])) }),
  ),
});

const curve = z
  .object({ knots: numbers, knot: number })
  .check(
    z.refine(({ knots, knot }) => knots.length > 1 && knot in knots && knots.slice(1).every((x, k) => x > knots[k])),
  );

const timeAxis = z.object({
  name: text,
  kind: z.enum(["number", "date"]),
  step: z.optional(z.union([positive, z.enum(["day", "week", "month", "year"])])),
  origin: z.optional(number),
  dateOrder: z.optional(z.enum(["dmy", "mdy", "ymd"])),
  covariate: z.optional(text),
});

const summary = z.object({
  version: z.optional(text),
  options: z.optional(z.record(text, json)),
  parts: z.optional(z.array(part)),
  data: z.object({ rows: number, used: number, value: text, unit: z.nullable(text) }),
  model: z.object({
    ...each(["field", "engine"], text),
    scales: z.literal([1, 2]),
    isotropic: z.boolean(),
    transform: z.enum(["none", "log", "sqrt"]),
    seed: number,
  }),
  priors: z.object({
    ...each(["tail", "noiseAbove"], number),
    fields: z.array(z.object({ prior: text, ...each(["rangeBelow", "ratioAbove", "sigmaAbove"], number) })),
  }),
  mesh: z.nullable(
    z.object({
      ...each(["vertices", "triangles", "edge"], number),
      automatic: z.boolean(),
      error: z.nullable(
        z.object({ shift: number, parameter: text, reference: z.enum(["exact", "exact-subset", "finer-mesh"]) }),
      ),
    }),
  ),
  neighbours: z.optional(
    z.object({
      count: number,
      error: z.nullable(z.object({ ...each(["shift", "reference"], number), parameter: text })),
    }),
  ),
  parameters: z.record(text, z.object({ ...each(["map", "median", "lower", "upper"], number), fixed: z.boolean() })),
  theta: z.object({ names: z.array(text), mean: numbers, covariance: matrix }),
  coefficients: z.record(text, z.object(each(["mean", "sd", "lower", "upper"], number))),
  vgm: z.optional(text),
  logLikelihood: number,
  logEvidence: z.nullable(number),
  loo: z.nullable(
    z.object({
      ...each(["rmse", "mae", "crps", "dss", "log", "interval", "coverage", "draws"], number),
      plugins: z.record(text, number),
      form: z.enum(["corrected", "paper"]),
    }),
  ),
  diagnostics: z.object({
    ...each(["paretoK", "ess", "rHat", "divergence"], z.nullable(number)),
    stopped: z.nullable(z.enum(["target", "cap"])),
    evaluations: number,
  }),
  checks: z.array(
    z.object({ ...each(["code", "message", "remedy"], text), severity: z.enum(["ok", "note", "warning"]) }),
  ),
});

const schema: z.ZodMiniType<Fit> = z.object({
  format: z.literal("anisofield-fit"),
  formatVersion: z.literal([1, 2]),
  summary,
  data: z.object({
    source: z.nullable(text),
    frame: z.object({ x: text, y: text, ...each(["unit", "crs", "projection"], z.nullable(text)) }),
    ...each(["points", "values", "rows"], numbers),
    columns: z.optional(z.record(text, numbers)),
    time: z.optional(timeAxis),
    covariates: z.array(
      z.union([
        z.object({ kind: z.literal("number"), name: text, values: numbers }),
        z.object({ kind: z.literal("factor"), name: text, values: z.array(text) }),
      ]),
    ),
  }),
  model: z.object({
    design: z.object({
      columns: z.array(
        z.object({
          name: text,
          ...each(["covariate", "level"], z.nullable(text)),
          curve: z.optional(curve),
          centre: number,
          scale: positive,
        }),
      ),
      factors: z.array(z.object({ name: text, levels: z.array(text) })),
      offset: number,
      precision: positive,
    }),
    spec: z.optional(
      z.object({
        fields: z.array(z.extend(plugin, { within: z.optional(plugin) })),
        terms: z.optional(z.array(plugin)),
        likelihood: plugin,
      }),
    ),
    neighbours: z.optional(z.object({ count: number, v: z.optional(z.tuple([number, number])) })),
    noiseFloor: number,
    meshes: z.array(z.object({ vertices: matrix, triangles: matrix })),
    boundary: z.nullable(z.array(z.array(z.array(z.tuple([number, number]))))),
  }),
  posterior: z.object({
    names: z.array(text),
    mode: numbers,
    draws: matrix,
    weights: numbers,
    priorDraws: matrix,
    sigmaPoints: z.optional(matrix),
    coefficientCovariance: z.optional(matrix),
  }),
  loo: z.nullable(
    z.object({
      ...each(["mean", "sd", "lower", "upper", "pit", "crps", "dss", "log"], numbers),
      paretoK: z.optional(numbers),
      skipped: z.optional(numbers),
      plugins: z.optional(z.record(text, numbers)),
    }),
  ),
});

/** What is wrong with a fit, or undefined. */
export function findDamage(json: unknown): string | undefined {
  const parsed = schema.safeParse(json);
  if (!parsed.success) return `${parsed.error.issues[0].path.join(".")} is missing or of the wrong type`;
  const { formatVersion, summary, data, model, posterior, loo } = parsed.data;
  const { names, draws, weights } = posterior;
  const count = data.values.length;
  const columns = [data.rows, ...data.covariates.map(({ values }) => values), ...Object.values(data.columns ?? {})];
  const { skipped, plugins, ...scores } = loo ?? { skipped: undefined, plugins: undefined };
  const scored = scoredIndices({ skipped }, count).length;
  if (formatVersion > 1 && !(model.spec && summary.parts)) return "the parts of its model are missing";
  if (summary.priors.fields.length !== summary.model.scales) return "its priors do not match its fields";
  const quantities = partsOf(summary).flatMap((part) => part.quantities);
  const covariate = (name: string) => data.covariates.find((each) => each.name === name);
  const facts: [boolean, string][] = [
    [
      count > 0 && count === summary.data.used && data.points.length === 2 * count,
      "its points and values differ in number",
    ],
    [columns.every((column) => column.length === count), "its columns differ in length"],
    [
      [...Object.values(scores), ...Object.values(plugins ?? {})].every((column) => column.length === scored),
      "its scores do not match its points",
    ],
    [data.values.every(TRANSFORMS[summary.model.transform].accepts), "a value does not suit its transform"],
    [
      model.design.columns.every(
        ({ covariate: name, level }) =>
          name === null || covariate(name)?.kind === (level === null ? "number" : "factor"),
      ) &&
        model.design.factors.every(({ name, levels }) =>
          covariate(name)?.values.every((level) => levels.includes(String(level))),
        ),
      "its coefficients do not match its covariates",
    ],
    [model.meshes.length === (summary.mesh ? summary.model.scales : 0), "a mesh is missing"],
    [model.neighbours?.count === summary.neighbours?.count, "its neighbours do not match its summary"],
    [
      quantities.every(({ parameters }) => parameters.every((name) => names.includes(name))) &&
        [posterior.mode, ...draws, ...posterior.priorDraws, ...(posterior.sigmaPoints ?? [])].every(
          (draw) => draw.length === names.length,
        ),
      "its draws do not match its parameters",
    ],
    [
      draws.length === weights.length &&
        weights.every((weight) => weight >= 0) &&
        Math.abs(weights.reduce((total, weight) => total + weight, 0) - 1) < 1e-6,
      "its weights do not match its draws, or do not sum to one",
    ],
    [
      partsOf(summary).every(({ surfaces }) => weightNames(surfaces).every((name) => names.includes(name))),
      "its weights do not match its surfaces",
    ],
    [quantities.every(({ name }) => name in summary.parameters), "a parameter is missing from its summary"],
  ];
  return facts.find(([holds]) => !holds)?.[1];
}
