import type { Sites } from "@anisofield/core";
import type { Fit } from "@anisofield/pipeline";

/** Sites as JSON, for a worker and for a fingerprint. */
export type StoredSites = Pick<Fit["data"], "points" | "covariates">;

export const storeSites = ({ points, covariates = [] }: Sites): StoredSites => ({
  points: Array.from(points),
  covariates: covariates.map((covariate) =>
    covariate.kind === "number"
      ? { kind: "number", name: covariate.name, values: Array.from(covariate.values) }
      : { kind: "factor", name: covariate.name, values: covariate.values.map(String) },
  ),
});

export const restoreSites = ({ points, covariates }: StoredSites): Sites => ({
  points: Float64Array.from(points),
  covariates: covariates.map((covariate) =>
    covariate.kind === "number" ? { ...covariate, values: Float64Array.from(covariate.values) } : covariate,
  ),
});
