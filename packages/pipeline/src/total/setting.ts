import {
  createPause,
  createRandom,
  createRegistry,
  type Likelihood,
  type Mesh,
  type Points,
  type Random,
} from "@anisofield/core";
import { parseMesh } from "@anisofield/mesh";
import { needsLaplace, type Model } from "@anisofield/model";
import { modelData } from "../data/problem";
import { TRANSFORMS } from "../data/transform";
import { specOfFit } from "../file/description";
import { observationsOf } from "../file/observations";
import { requireMeasurable } from "../predict/columns";
import { correctsSds } from "../predict/mesh-error";
import { buildModel, createLikelihood } from "../spec/model";
import type { Fit } from "../types";
import { isLinear, responseAt, type Response } from "./response";
import type { TotalCells, TotalOptions } from "./types";

/** What all steps of a total share. */
export interface Setting {
  readonly fit: Fit;
  readonly cells: TotalCells;
  readonly options: TotalOptions;
  readonly meshes: readonly Mesh[];
  readonly likelihood: Likelihood;
  readonly model: Model;
  /** Those of `exceed` and `below` together. */
  readonly thresholds: readonly number[];
  readonly linear: boolean;
  /** The mode, if a map corrects the mesh's variances and the means here depend on them. */
  readonly calibrateAt?: readonly number[];
  readonly random: Random;
  responseAt(theta: readonly number[], points: Points): Response;
  requireMeasurable(cells: readonly number[]): void;
  pause(): Promise<void>;
}

export function prepareTotal(fit: Fit, cells: TotalCells, options: TotalOptions): Setting {
  const { exceed = [], below = [], solver } = options;
  const registry = createRegistry(options.plugins);
  const { design, noiseFloor, neighbours } = fit.model;
  const meshes = fit.model.meshes.map((mesh) => parseMesh(mesh));
  const spec = specOfFit(fit);
  const likelihood = createLikelihood(registry, spec.likelihood);
  const transform = TRANSFORMS[fit.summary.model.transform];
  const data = modelData(observationsOf(fit), { likelihood, transform, design, noiseFloor });
  const model = buildModel(registry, { spec, solver, meshes, neighbours, data });
  model.startFrom?.(fit.posterior.mode);
  const thresholds = [...new Set([...exceed, ...below])];
  const linear = isLinear(fit, likelihood);
  const corrected = !needsLaplace({ likelihood, columns: data.columns }) && !spec.terms && correctsSds(fit);
  return {
    ...{ fit, cells, options, meshes, likelihood, model, thresholds, linear },
    calibrateAt: corrected && (!linear || thresholds.length > 0) ? fit.posterior.mode : undefined,
    random: createRandom(options.seed ?? fit.summary.model.seed).fork("total"),
    responseAt: (theta, points) => responseAt(fit, likelihood, theta, thresholds, points),
    requireMeasurable: (usable) =>
      requireMeasurable(registry, spec.likelihood.name, likelihood, cells, usable, undefined, undefined),
    pause: createPause(options.signal),
  };
}
