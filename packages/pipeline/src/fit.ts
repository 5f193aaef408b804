import {
  createRandom,
  createRegistry,
  InputError,
  type Observations,
  type Posterior,
  type Random,
} from "@anisofield/core";
import { resample } from "@anisofield/inference";
import { meshToJson } from "@anisofield/mesh";
import { computationChecks } from "./checks/computation";
import { duplicateCheck } from "./checks/duplicates";
import { identificationChecks } from "./checks/identification";
import { looChecks } from "./checks/loo";
import { meshChecks } from "./checks/mesh";
import { prepareProblem } from "./data/problem";
import { storeObservations } from "./file/observations";
import { meshError } from "./meshing/error";
import { edgesAround } from "./meshing/measure";
import { indices, orderStatistic, sum } from "./numbers";
import { DEFAULT_SEED, validateOptions, type FitOptions } from "./spec/options";
import { estimateCoefficients, leaveOneOut } from "./posterior/conditionals";
import { heldParameters, nameTheta } from "./posterior/parameters";
import { priorBlocks, tailStatements, type TailStatements } from "./posterior/priors";
import { samplePosterior } from "./posterior/sample";
import { settleModel, vertexCount, type Settled } from "./posterior/settle";
import { summarizeParameters, summarizeTheta } from "./posterior/summarize";
import { refuseUnevaluable, type FitContext, type Objective } from "./posterior/target";
import type { Fit, FitSummary, MeshSummary } from "./types";

const MOST_STORED_DRAWS = 6000;
const PRIOR_DRAWS = 2000;

/** From observations to a posterior, with its checks and leave-one-out scores. */
export async function fit(observations: Observations, options: FitOptions): Promise<Fit> {
  const prepared = prepareFit(observations, options);
  return finishFit(prepared, await settleModel(prepared.context));
}

export interface PreparedFit {
  readonly context: FitContext;
  readonly statements: TailStatements;
}

export const finishFit = ({ context, statements }: PreparedFit, settled: Settled): Promise<Fit> =>
  completeFit(context, statements, settled).finally(() => settled.objective.evaluator.close());

/** Everything that can be refused is refused here, before any long work. */
export function prepareFit(observations: Observations, options: FitOptions): PreparedFit {
  validateOptions(options);
  const registry = createRegistry(options.plugins);
  registry.get("solver", options.solver);
  registry.get("engine", options.engine);
  const field = registry.get("field", options.field);
  if (!field.needsMesh && (options.mesh || options.maxEdge !== undefined)) {
    const problem = `The field "${field.name}" uses no mesh.`;
    throw new InputError({ code: "invalid-option", problem, remedy: "Leave out --mesh and --max-edge, or --field." });
  }
  const held = heldParameters(options);
  const problem = prepareProblem(observations, options);
  const statements = tailStatements(registry, problem, options);
  const blocks = priorBlocks(registry, statements, problem.diameter, options);
  return { context: { registry, options, problem, blocks, held, scales: options.scales ?? 1 }, statements };
}

async function completeFit(context: FitContext, priors: TailStatements, settled: Settled): Promise<Fit> {
  const { registry, options, problem, scales } = context;
  const { observations, transform, design, data } = problem;
  const { objective, meshes } = settled;
  const { evaluator, free, prior } = objective;
  const { seed = DEFAULT_SEED } = options;
  const random = createRandom(seed);

  const sampled = await samplePosterior(context, objective, settled.mode, random.fork("engine"));
  const posterior = storePosterior(objective, sampled.posterior, random.fork("store"));
  const [atMode] = await evaluator.ask("value", [posterior.mode]);
  const coefficients = await estimateCoefficients(context, evaluator, posterior, random.fork("coefficients"));
  const loo = options.loo === false ? undefined : await leaveOneOut(context, evaluator, posterior, random.fork("loo"));

  const parameters = summarizeParameters(objective, sampled.posterior, scales);
  const theta = summarizeTheta(free, sampled.posterior);
  const mesh = meshes.length > 0 ? summarizeMesh(context, settled, theta) : null;
  const checks = [
    ...(observations.checks ?? []),
    ...duplicateCheck(problem, parameters),
    ...sampled.checks,
    ...(free.length > 0 ? computationChecks(sampled.engine, sampled.posterior, prior.improper === true) : []),
    ...(mesh ? meshChecks(meshes, mesh, data.points, nameTheta(posterior.names, posterior.mode)) : []),
    ...identificationChecks(problem, { parameters, theta }, posterior, scales),
    ...(loo ? looChecks(problem, loo.summary, loo.pointwise, free.length) : []),
  ];

  // With the transform's Jacobian, these compare across transforms.
  const jacobian = sum(observations.values.map(transform.logSlope));
  const { logEvidence, diagnostics } = sampled.posterior;
  const { paretoK = null, ess = null, rHat = null, divergence = null, stopped = null } = diagnostics;
  const used = data.values.length;
  const summary: FitSummary = {
    data: {
      rows: used + (observations.dropped ?? 0),
      used,
      value: observations.valueName ?? "value",
      unit: observations.frame?.unit ?? null,
    },
    model: {
      field: registry.get("field", options.field).name,
      scales,
      isotropic: options.isotropic === true,
      transform: transform.name,
      engine: sampled.engine,
      seed,
    },
    priors,
    mesh,
    parameters,
    theta,
    coefficients,
    logLikelihood: (atMode ?? refuseUnevaluable()) + jacobian,
    logEvidence: logEvidence !== null && prior.normalized && !prior.improper ? logEvidence + jacobian : null,
    loo: loo?.summary ?? null,
    diagnostics: { paretoK, ess, rHat, divergence, stopped, evaluations: evaluator.evaluations },
    checks,
  };
  return {
    format: "anisofield-fit",
    formatVersion: 1,
    summary,
    data: storeObservations(observations),
    model: {
      design,
      noiseFloor: data.noiseFloor,
      meshes: meshes.map((chosen) => meshToJson(chosen.mesh)),
      boundary: options.boundary ?? null,
    },
    posterior,
    loo: loo?.pointwise ?? null,
  };
}

function storePosterior(
  { evaluator, expand, prior, free }: Objective,
  posterior: Posterior,
  random: Random,
): Fit["posterior"] {
  const weighty = indices(posterior.draws.length).filter((s) => posterior.weights[s] > 0);
  const thin = weighty.length > MOST_STORED_DRAWS;
  const kept = thin ? resample(posterior.weights, MOST_STORED_DRAWS, random) : weighty;
  const sample = free.length > 0 ? prior.sample : undefined;
  return {
    names: evaluator.model.parameters,
    mode: expand(posterior.mode),
    draws: kept.map((s) => expand(posterior.draws[s])),
    weights: kept.map((s) => (thin ? 1 / kept.length : posterior.weights[s])),
    priorDraws: sample ? indices(PRIOR_DRAWS).map(() => expand(sample(random))) : [],
  };
}

function summarizeMesh(
  { problem }: FitContext,
  { meshes, displacement }: Settled,
  theta: FitSummary["theta"],
): MeshSummary {
  const sds = theta.covariance.map((row, k) => Math.sqrt(row[k]));
  return {
    vertices: vertexCount(meshes),
    triangles: sum(meshes.map(({ mesh }) => mesh.triangles.length / 3)),
    automatic: meshes[0].automatic,
    edge: orderStatistic(edgesAround(meshes[0].mesh, problem.data.points), 0.5),
    error: displacement ? meshError(displacement, nameTheta(theta.names, sds)) : null,
  };
}
