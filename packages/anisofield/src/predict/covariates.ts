import { InputError, option, say } from "@anisofield/core";
import type { Check, Covariate, Frame, Phrase, Points } from "@anisofield/core";
import { sampleCovariate } from "@anisofield/io";
import { extent } from "@anisofield/mesh";
import type { Fit } from "@anisofield/pipeline";
import { longitudeNear } from "./grid";
import type { PredictOptions, RasterInput } from "./types";

type Stored = Fit["data"]["covariates"][number];

export const quoteAll = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(", ");

const sameName = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();

function refuse(code: string, problem: string | Phrase, remedy: string | Phrase): never {
  throw new InputError({ code, problem, remedy });
}

/** The covariates that rasters and coordinates give, and those that are left for a table. */
export function planCovariates(
  { data }: Fit,
  rasters: PredictOptions["raster"] = {},
): {
  readonly fromRasters: ReadonlyMap<Stored, RasterInput>;
  readonly fromCoordinates: readonly Stored[];
  readonly others: readonly Stored[];
} {
  const { covariates, frame } = data;
  const fromRasters = new Map<Stored, RasterInput>();
  for (const [name, raster] of Object.entries(rasters)) {
    const covariate =
      covariates.find((each) => each.name === name) ?? covariates.find((each) => sameName(each.name, name));
    const known =
      covariates.length > 0
        ? `Name one of ${quoteAll(covariates.map((each) => each.name))}.`
        : "Leave it out: the fit has none.";
    fromRasters.set(
      covariate ??
        refuse("unknown-covariate", say`${option("raster")} names "${name}", which is no covariate of the fit.`, known),
      raster,
    );
  }
  const rest = covariates.filter((covariate) => !fromRasters.has(covariate));
  const isCoordinate = ({ kind, name }: Stored): boolean => kind === "number" && (name === frame.x || name === frame.y);
  return {
    fromRasters,
    fromCoordinates: rest.filter(isCoordinate),
    others: rest.filter((each) => !isCoordinate(each)),
  };
}

/** `points` are in the data's coordinates. */
export function coordinateCovariate(frame: Frame, { name, values: fitted }: Stored, points: Points): Covariate {
  const axis = name === frame.x ? 0 : 1;
  const values = new Float64Array(points.length / 2).map((_, i) => points[2 * i + axis]);
  if (axis === 1 || frame.projection === null) return { kind: "number", name, values };
  // The coefficient is for longitudes as the data wrote them, from −180 or from 0.
  const { minX, maxX } = extent(Float64Array.from(fitted.flatMap((value) => [Number(value), 0])));
  return { kind: "number", name, values: values.map((value) => longitudeNear(value, (minX + maxX) / 2)) };
}

/** The value of the cell under each point. `points` are in the data's coordinates. */
export async function rasterCovariate(
  { data: { frame }, model }: Fit,
  { kind, name }: Stored,
  input: RasterInput,
  points: Points,
): Promise<{ covariate: Covariate; checks: Check[] }> {
  const { values, source, checks } = await sampleCovariate(input, { name, frame, points });
  if (kind === "number") return { covariate: { kind, name, values }, checks };

  const levels = model.design.factors.find((factor) => factor.name === name)?.levels ?? [];
  const byCode = new Map(levels.map((level) => [Math.fround(Number(level)), level]));
  const toLevel = (code: number): string =>
    byCode.get(Math.fround(code)) ??
    refuse(
      "unseen-level",
      `${source} holds ${code}, a level of "${name}" that the fit has not seen. It knows ${quoteAll(levels)}.`,
      say`Recode those cells or mark them as no data. A factor of words needs a table, given with ${option("at")}.`,
    );
  return {
    covariate: { kind, name, values: Array.from(values, (code) => (Number.isNaN(code) ? null : toLevel(code))) },
    checks,
  };
}
