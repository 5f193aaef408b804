import { weightNames } from "@anisofield/anisotropy";
import { createRandom, type Observations, type Posterior, type Random } from "@anisofield/core";
import { resample } from "@anisofield/inference";
import { meshToJson } from "@anisofield/mesh";
import manifest from "../package.json" with { type: "json" };
import { computationChecks } from "./checks/computation";
import { duplicateCheck } from "./checks/duplicates";
import { identificationChecks } from "./checks/identification";
import { layoutChecks } from "./checks/layout";
import { laplaceCheck, likelihoodChecks } from "./checks/likelihood";
import { looChecks } from "./checks/loo";
import { meshChecks } from "./checks/mesh";
import { neighboursCheck } from "./checks/neighbours";
import { defaultPriorChecks, priorChecks } from "./checks/prior";
import { separationCheck } from "./checks/separation";
import { spreadCheck } from "./checks/spread";
import { prepareFit, type FitContext } from "./context";
import { formatVersionOf, storeParts } from "./file/description";
import { gstatModel } from "./file/gstat";
import { storeObservations } from "./file/observations";
import { worstShift } from "./meshing/error";
import { twinInstead } from "./meshing/fallback";
import { edgesAround } from "./meshing/measure";
import { settleModel, vertexCount, type Settled } from "./meshing/settle";
import { chooseStationEffect } from "./meshing/stations";
import { prepareWithTransform } from "./meshing/transform";
import { summarizeNeighbours } from "./neighbours/error";
import { indices, orderStatistic, sum } from "./numbers";
import { estimateCoefficients, leaveOneOut } from "./posterior/conditionals";
import type { Objective } from "./posterior/objective";
import { faultChecks, refuseUnevaluable } from "./posterior/prior-faults";
import { samplePosterior } from "./posterior/sample";
import { sigmaPoints } from "./posterior/sigma-points";
import { summarizeParameters, summarizeTheta, withoutParameters } from "./posterior/summarize";
import { DEFAULT_SEED, recordedOptions, type FitOptions } from "./spec/options";
import { publicName, readPart } from "./spec/parts";
import { nameTheta } from "./spec/quantities";
import type { Fit, FitSummary, MeshSummary } from "./types";
import { varies } from "./varying/varies";

const MOST_STORED_DRAWS = 6000;
const PRIOR_DRAWS = 2000;
/** The weights of surfaces would otherwise be most of a fit's file. */
const WEIGHT_DIGITS = 4;

/** From observations to a posterior, with its checks and leave-one-out scores. */
export async function fit(observations: Observations, options: FitOptions): Promise<Fit> {
  const { context, pilot } = await chooseStationEffect(await prepareWithTransform(observations, options));
  const settled = await settleModel(context, [], pilot);
  const instead = await twinInstead(context, settled);
  if (!instead) return finishFit(context, settled);
  const twin = prepareFit(observations, { ...options, field: instead.field }, context.problem.transform.name);
  return finishFit({ ...twin, checks: [...context.checks, instead.check] }, await settleModel(twin));
}

export const finishFit = (context: FitContext, settled: Settled): Promise<Fit> =>
  completeFit(context, settled).finally(() => settled.objective.session.close());

async function completeFit(context: FitContext, settled: Settled): Promise<Fit> {
  const { options, problem, spec, fields, likelihood } = context;
  const { observations, transform, design, data } = problem;
  const { objective, meshes, neighbours } = settled;
  const { session, free, prior } = objective;
  const { seed = DEFAULT_SEED } = options;
  const random = createRandom(seed);

  const stream = random.fork("engine");
  const sampled = settled.sample?.(stream) ?? (await samplePosterior(context, objective, settled.mode, stream));
  const weights = context.parts.flatMap(({ surfaces }) => weightNames(surfaces));
  const theta = withoutParameters(summarizeTheta(free, sampled.posterior), weights);
  const few = (sampled.few ?? sigmaPoints(theta, sampled.posterior, prior, data.values.length))?.map(objective.expand);
  const posterior = {
    ...storePosterior(objective, sampled.posterior, weights, random.fork("store")),
    ...(few && { sigmaPoints: few }),
  };
  const [atMode] = await session.ask("value", [posterior.mode]);
  const { coefficients, covariance } = await estimateCoefficients(
    context,
    session,
    posterior,
    random.fork("coefficients"),
  );
  const [latent] = context.laplace ? await session.ask("coefficients", [posterior.mode]) : [];
  const loo = options.loo === false ? undefined : await leaveOneOut(context, session, posterior, random.fork("loo"));

  const stored = storeParts(context);
  const parts = stored.map(readPart);
  const parameters = summarizeParameters(parts, objective, sampled.posterior);
  const mesh = meshes.length > 0 ? summarizeMesh(context, settled, theta) : null;
  const vecchia = neighbours && (await summarizeNeighbours(context, objective, neighbours, sampled.posterior));
  const geometries = fields.map(({ shape }) => shape?.at(nameTheta(posterior.names, posterior.mode)));
  const exact = !spec.fields[0].within && !varies(spec);
  // In time, a mesh that is fine everywhere seldom fits in the memory.
  const remedies = { exact, neighbours: exact && !context.laplace && !spec.terms, evenMesh: !data.columns?.time };
  const checks = [
    ...context.checks,
    ...(observations.checks ?? []),
    ...layoutChecks(context),
    ...duplicateCheck(problem, likelihood.sd && parameters[likelihood.sd.name]),
    ...defaultPriorChecks(context),
    ...faultChecks(objective.faults),
    ...sampled.checks,
    ...(free.length > 0 ? computationChecks(parts, sampled.engine, sampled.posterior, prior.improper === true) : []),
    ...(mesh ? meshChecks(meshes, mesh, data.points, geometries, remedies) : []),
    ...(vecchia ? [neighboursCheck(vecchia)] : []),
    ...identificationChecks(problem, parts, { parameters, theta }, posterior),
    ...priorChecks(parts, { parameters, theta }, posterior),
    ...(loo ? looChecks(context, loo.summary, loo.pointwise, free.length) : []),
    ...(loo ? await spreadCheck(context, loo.pointwise) : []),
    ...(loo ? likelihoodChecks(context, loo) : []),
    ...separationCheck(context, posterior.mode, coefficients),
    ...laplaceCheck(latent?.laplace),
  ];

  // With the transform's Jacobian, these compare across transforms.
  const jacobian = sum(
    observations.values.map((value, i) => (data.columns?.censored?.[i] ? 0 : transform.logSlope(value))),
  );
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
      field: spec.fields[0].name,
      scales: fields.length,
      isotropic: options.isotropic === true,
      transform: transform.name,
      engine: sampled.engine,
      seed,
    },
    version: manifest.version,
    options: recordedOptions(options),
    parts: stored,
    priors: context.statements,
    mesh,
    ...(vecchia && { neighbours: vecchia }),
    parameters,
    theta,
    coefficients,
    logLikelihood: (atMode ?? refuseUnevaluable()) + jacobian,
    logEvidence: logEvidence !== null && prior.normalized && !prior.improper ? logEvidence + jacobian : null,
    loo: loo?.summary ?? null,
    diagnostics: { paretoK, ess, rHat, divergence, stopped, evaluations: session.evaluations },
    checks,
  };
  const formatVersion = formatVersionOf(context);
  const kept = storeObservations(observations);
  const vgm = gstatModel({ summary, posterior, data: kept });
  return {
    format: "anisofield-fit",
    formatVersion,
    summary: { ...summary, ...(vgm && { vgm }) },
    data: kept,
    model: {
      ...(formatVersion > 1 && { spec }),
      ...(neighbours && { neighbours }),
      design,
      noiseFloor: data.noiseFloor ?? 0,
      meshes: meshes.map((chosen) => meshToJson(chosen.mesh)),
      boundary: options.boundary ?? null,
    },
    posterior: {
      ...posterior,
      ...(design.columns.some(({ curve }) => curve) && { coefficientCovariance: covariance }),
    },
    loo: loo?.pointwise ?? null,
  };
}

function storePosterior(
  { session, expand, prior, free }: Objective,
  posterior: Posterior,
  weights: readonly string[],
  random: Random,
): Fit["posterior"] {
  const weighty = indices(posterior.draws.length).filter((s) => posterior.weights[s] > 0);
  const thin = weighty.length > MOST_STORED_DRAWS;
  const kept = thin ? resample(posterior.weights, MOST_STORED_DRAWS, random) : weighty;
  const sample = free.length > 0 ? prior.sample : undefined;
  const isWeight = session.model.parameters.map((name) => weights.includes(name));
  const stored = (draw: readonly number[]): number[] =>
    expand(draw).map((value, k) => (isWeight[k] ? Number(value.toPrecision(WEIGHT_DIGITS)) : value));
  return {
    names: session.model.parameters,
    mode: expand(posterior.mode),
    draws: kept.map((s) => stored(posterior.draws[s])),
    weights: kept.map((s) => (thin ? 1 / kept.length : posterior.weights[s])),
    priorDraws: sample ? indices(PRIOR_DRAWS).map(() => stored(sample(random))) : [],
  };
}

function summarizeMesh(
  { problem, parts }: FitContext,
  { meshes, displacement }: Settled,
  theta: FitSummary["theta"],
): MeshSummary {
  const sds = theta.covariance.map((row, k) => Math.sqrt(row[k]));
  const error = displacement && worstShift(displacement, nameTheta(theta.names, sds));
  return {
    vertices: vertexCount(meshes),
    triangles: sum(meshes.map(({ mesh }) => mesh.triangles.length / 3)),
    automatic: meshes[0].automatic,
    edge: orderStatistic(edgesAround(meshes[0].mesh, problem.data.points), 0.5),
    error: error ? { ...error, parameter: publicName(parts, error.parameter) } : null,
  };
}
