import { InputError, option, say, type Covariate, type Sites } from "@anisofield/core";
import type { Coefficients } from "@anisofield/model";
import { quoteAll } from "../format";
import { mean, sum } from "../numbers";
import type { ModelOptions } from "../spec/options";
import { curvedNames, curvesOf, splineOf, type Curve } from "./curves";
import { placeOf } from "./rows";

const STANDARD_PRECISION = 1e-4;
/** On a link's scale, so that a level with only zeros stays finite. */
const LINK_SDS = { intercept: 10, others: 5 };
const MOST_COLUMNS = 200;

/** One column of X: (raw − centre) / scale, where raw is one, a covariate, a spline of it, or whether it has a level. */
export interface DesignColumn {
  readonly name: string;
  readonly covariate: string | null;
  readonly level: string | null;
  readonly curve?: Curve;
  readonly centre: number;
  readonly scale: number;
}

/** How covariates become X. The model sees the transformed values minus `offset`. */
export interface Design {
  readonly columns: readonly DesignColumn[];
  /** Every level of each factor. */
  readonly factors: readonly { readonly name: string; readonly levels: readonly string[] }[];
  readonly offset: number;
  readonly precision: number;
}

/** With `level`, the link of the overall mean, the prior is that for a link's scale. */
export function createDesign(
  covariates: readonly Covariate[],
  values: Float64Array,
  { intercept = true, coefficientPrecision, curves }: ModelOptions,
  level?: number,
): Design {
  const standardize = coefficientPrecision === undefined;
  const measure = (raw: Float64Array): { centre: number; scale: number } => {
    if (!standardize) return { centre: 0, scale: 1 };
    const centre = intercept ? mean(raw) : 0;
    return { centre, scale: Math.sqrt(mean(raw.map((value) => (value - centre) ** 2))) || 1 };
  };
  const columns: DesignColumn[] = [];
  const factors: { name: string; levels: string[] }[] = [];
  const linked = standardize && level !== undefined;
  const constant = { centre: 0, scale: linked ? LINK_SDS.others / LINK_SDS.intercept : 1 };
  if (intercept) columns.push({ name: "(intercept)", covariate: null, level: null, ...constant });

  const curved = curvedNames(covariates, curves);
  for (const covariate of covariates) {
    const { name } = covariate;
    if (covariate.kind === "number" && curved.has(name)) {
      for (const each of curvesOf(name, covariate.values)) {
        columns.push({ ...each, covariate: name, level: null, ...measure(covariate.values.map(splineOf(each.curve))) });
      }
      continue;
    }
    if (covariate.kind === "number") {
      columns.push({ name, covariate: name, level: null, ...measure(covariate.values) });
      continue;
    }
    const levels = levelsOf(covariate.values);
    if (levels.length === 1 || columns.length + levels.length > MOST_COLUMNS) refuseLevels(name, levels.length);
    // The first level is the baseline, unless nothing else carries the mean.
    for (const each of levels.slice(intercept || factors.length > 0 ? 1 : 0)) {
      const indicator = Float64Array.from(covariate.values, (value) => Number(value === each));
      columns.push({
        name: `${name}=${each}`,
        covariate: name,
        level: each,
        ...measure(indicator),
        ...(linked && { scale: 1 }),
      });
    }
    factors.push({ name, levels });
  }
  if (linked) return { columns, factors, offset: intercept ? level : 0, precision: LINK_SDS.others ** -2 };
  // Scaling the prior is the same as scaling the values, and leaves the parameters in the user's units.
  const { centre, scale } = measure(values);
  return { columns, factors, offset: centre, precision: coefficientPrecision ?? STANDARD_PRECISION / scale ** 2 };
}

function levelsOf(values: readonly (string | null)[]): string[] {
  const levels = [...new Set(values)].filter((level) => level !== null).sort();
  return levels.every((level) => Number.isFinite(Number(level))) ? levels.sort((a, b) => +a - +b) : levels;
}

function refuseLevels(name: string, count: number): never {
  throw new InputError(
    count === 1
      ? { code: "constant-covariate", problem: `The factor "${name}" is constant.`, remedy: "Leave it out." }
      : {
          code: "too-large",
          problem: `The factor "${name}" has ${count} levels, and the limit is ${MOST_COLUMNS} coefficients in all.`,
          remedy: say`Merge its levels, or leave it out of ${option("covariates")} and ${option("factors")}.`,
        },
  );
}

/** X at some sites, row by row. A missing covariate leaves NaN in its row. */
export function designMatrix({ columns, factors }: Design, sites: Sites): Float64Array {
  const count = sites.points.length / 2;
  const matrix = new Float64Array(count * columns.length);
  for (const { name, levels } of factors) requireLevels(sites, name, levels);
  columns.forEach(({ covariate, level, curve, centre, scale }, k) => {
    const spline = curve && splineOf(curve);
    const values =
      covariate === null ? undefined : findCovariate(sites, covariate, level === null ? "number" : "factor").values;
    for (let i = 0; i < count; i++) {
      const cell = values ? values[i] : 1;
      const raw = typeof cell === "string" ? Number(cell === level) : (cell ?? NaN);
      matrix[i * columns.length + k] = ((spline ? spline(raw) : raw) - centre) / scale;
    }
  });
  return matrix;
}

function findCovariate({ covariates = [], points, source }: Sites, name: string, kind: Covariate["kind"]): Covariate {
  const found = covariates.find((covariate) => covariate.name === name && covariate.kind === kind);
  if (found?.values.length === points.length / 2) return found;
  throw new InputError({
    code: "missing-column",
    problem: `The model uses the covariate "${name}" (a ${kind}), which ${source ?? "the sites"} lack.`,
    remedy: "Give it for every site.",
  });
}

function requireLevels(sites: Sites, name: string, levels: readonly string[]): void {
  const known = new Set<unknown>([...levels, null]);
  const { values } = findCovariate(sites, name, "factor");
  const unseen = values.findIndex((value) => !known.has(value));
  if (unseen < 0) return;
  throw new InputError({
    code: "unseen-level",
    problem: `${placeOf(sites, unseen)}: "${values[unseen]}" in column "${name}" is a level that the fit has not seen.`,
    remedy: `Use one of ${quoteAll(levels)}, or empty the cell to leave that row without a prediction.`,
  });
}

/** The mean and SD of each coefficient of the raw columns. */
export function rawCoefficients({ columns, offset }: Design, standard: Coefficients): { mean: number; sd: number }[] {
  return columns.map(({ covariate, scale }, k) => {
    const row = columns.map((other, j) => (j === k ? 1 / scale : covariate === null ? -other.centre / other.scale : 0));
    const along = (vector: readonly number[]): number => sum(vector.map((value, j) => value * row[j]));
    const variance = along(standard.covariance.map(along));
    return { mean: along(standard.mean) + (covariate === null ? offset : 0), sd: Math.sqrt(Math.max(variance, 0)) };
  });
}
