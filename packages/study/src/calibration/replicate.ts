import {
  API_VERSION,
  createRandom,
  createRegistry,
  option,
  say,
  type EnginePlugin,
  type Field,
  type Json,
  type Plugin,
  type Random,
  type Target,
  type TaskHandler,
} from "@anisofield/core";
import { refuseOption } from "@anisofield/core/options";
import { resample } from "@anisofield/inference";
import type { Model } from "@anisofield/model";
import { buildModel } from "@anisofield/pipeline";
import { finiteOrNull, PARAMETERS } from "../numbers";
import { observe } from "../observe";
import { failureOf } from "../options";
import { interpolatedCovariance } from "./lattice";
import { judge, targetOf } from "./posterior";
import type { CalibrationFit, CalibrationResult } from "./records";
import { locationsOf, meshOf, priorOf, type CalibrationSettings } from "./settings";

// For the engines that do not stop by themselves.
const PAPER_DRAWS = new Map(["psis", "importance"].map((name) => [name, 5000]));

/** A task is [truth, replicate]: one data set, fitted with every prior and engine. */
export function calibrationHandler(plugins: readonly Plugin[], settings: CalibrationSettings): TaskHandler {
  const { domain, truthWidth, priorWidth } = settings;
  // A plugin that a worker lacks must stop it here, and not count as a failed fit.
  const registry = createRegistry(plugins);
  const solver = registry.get("solver", settings.solver);
  const engines = settings.engines.map((name) => registry.get("engine", name));
  const truths = new Map(settings.truth.map((name) => [name, priorOf(registry, settings, name, truthWidth)]));
  const priors = new Map(settings.priors.map((name) => [name, priorOf(registry, settings, name, priorWidth)]));
  const field = registry.get("field", settings.field).create({ solver, mesh: meshOf(settings) });
  if (field.parameters.join() !== PARAMETERS.slice(0, -1).join()) {
    refuseOption(
      `The field "${settings.field}" has other parameters than the priors describe.`,
      say`Use ${option("field", "spde")} or exact.`,
    );
  }
  const points = locationsOf(settings);
  const lattice =
    settings.direct === false && interpolatedCovariance(field.covariance(points), settings.points, domain);
  const fitted: Field = lattice ? { parameters: field.parameters, covariance: () => lattice } : field;
  function modelOf(of: Field, values: Float64Array): Model {
    // The replicates share one field, and so its factorization and its lattice.
    const shared = {
      kind: "field",
      name: "shared",
      apiVersion: API_VERSION,
      needsMesh: false,
      create: () => of,
    } as const;
    const spec = { fields: [{ name: shared.name }], likelihood: { name: "gaussian" } };
    const data = { points, values, design: new Float64Array(0), coefficientPrecision: 1 };
    return buildModel(createRegistry([solver, shared]), { spec, data, meshes: [] });
  }

  async function run(
    engine: EnginePlugin,
    target: Target,
    theta: readonly number[],
    errorAt: (point: readonly number[]) => number | null,
    random: Random,
  ): Promise<CalibrationResult> {
    let evaluations = 0;
    const logDensity: Target["logDensity"] = (batch) => {
      evaluations += batch.length;
      return target.logDensity(batch);
    };
    const draws = settings.draws ?? PAPER_DRAWS.get(engine.name);
    const posterior = await engine.run({ ...target, logDensity }, { random, draws });
    const [probe] = resample(posterior.weights, 1, random.fork("probe"));
    return { ...judge(posterior, theta), evaluations, interpolationError: errorAt(posterior.draws[probe]) };
  }

  return async (input) => {
    const [truth, replicate] = input as [string, number];
    // Streams go by names, so a cell's result does not depend on which other cells the study has.
    const random = createRandom(settings.seed).fork(truth).fork(replicate);
    const theta = truths.get(truth)?.sample?.(random.fork("truth")) ?? [];
    if (!theta.every(Number.isFinite))
      refuseOption(`The prior "${truth}" drew ${theta.join(", ")}.`, "Fix its sampler.");
    const data = (async () => {
      const values = observe(field, points, theta, random.fork("data"));
      return { values, model: modelOf(fitted, values), direct: lattice && modelOf(field, values) };
    })();

    const fits: CalibrationFit[] = [];
    for (const [name, prior] of priors) {
      const target = data.then(({ model, values }) => targetOf(model, prior, values, domain));
      for (const engine of engines) {
        const cell = { truth, replicate, prior: name, engine: engine.name, theta };
        try {
          const [{ model, direct }, start] = await Promise.all([data, target]);
          const errorAt = (point: readonly number[]): number | null =>
            direct ? finiteOrNull(model.logLikelihood(point) - direct.logLikelihood(point)) : null;
          const stream = random.fork("fit").fork(name).fork(engine.name);
          fits.push({ ...cell, result: await run(engine, start, theta, errorAt, stream), error: null });
        } catch (error) {
          fits.push({ ...cell, result: null, error: failureOf(error) });
        }
      }
    }
    return fits as unknown as Json;
  };
}
