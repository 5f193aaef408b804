import { InputError, isInputError, option, say, type Observations } from "@anisofield/core";
import { CholeskyDecomposition } from "ml-matrix";
import { note } from "../checks/check";
import { prepareFit, type FitContext } from "../context";
import { TRANSFORMS, type Transform } from "../data/transform";
import { sum } from "../numbers";
import type { FitOptions, TransformName } from "../spec/options";
import { runPilot } from "./pilot";

/** These are stated on the transformed scale, so they cannot be given before the transform is known. */
const ON_THE_SCALE = ["sigmaAbove", "sigmaAbove2", "noiseAbove", "coefficientPrecision"] as const;
/** A Bayes factor of 3, below which Kass and Raftery (1995) see no evidence worth a mention. */
const CLEAR_LEAD = Math.log(3);
/** Beyond these Vecchia's approximation is several times quicker, and its error is much the same under each transform. */
const DENSE_POINTS = 150;

export interface RankedTransform {
  readonly name: TransformName;
  /** Of the values on their own scale. */
  readonly logEvidence: number;
}

/** The context of a fit. A transform of "auto" is chosen here, and a note says by how much. */
export async function prepareWithTransform(observations: Observations, options: FitOptions): Promise<FitContext> {
  const plain = prepareFit(observations, options);
  if (plain.options.transform !== "auto") return plain;
  const given =
    ON_THE_SCALE.find((name) => plain.options[name] !== undefined) ?? (heldOnTheScale(plain).length > 0 && "fixed");
  if (given) {
    const problem = say`${option(given)} is on the scale of the transform, which ${option("transform", "auto")} leaves open.`;
    throw new InputError({ code: "invalid-option", problem, remedy: "Name the transform, or leave that option out." });
  }
  const [best, ...others] = await rankTransforms(plain);
  const context = prepareFit(observations, options, best.name);
  const leads = others.map(
    ({ name, logEvidence }) => `${(best.logEvidence - logEvidence).toFixed(1)} above that of ${name}`,
  );
  const close = others.length > 0 && best.logEvidence - others[0].logEvidence < CLEAR_LEAD;
  const message =
    others.length > 0
      ? `The transform is ${best.name}: its log evidence on the original scale is ${leads.join(", and ")}.`
      : "The transform is none, since no other can be applied to these values.";
  const remedy = close
    ? say`The data hardly tells them apart, so ${option("transform", others[0].name)} would do as well.`
    : "";
  return { ...context, checks: [...context.checks, note("transform", message, remedy)] };
}

const heldOnTheScale = ({ parts, options }: FitContext): string[] =>
  parts
    .flatMap(({ quantities }) => quantities)
    .flatMap(({ name, unit }) => (unit === "value" && options.fixed?.[name] !== undefined ? [name] : []));

/** The transforms that the values allow, the best first, each by Laplace's approximation to the evidence of a pilot fit. */
export async function rankTransforms(context: FitContext): Promise<RankedTransform[]> {
  const { observations } = context.problem;
  const held = heldOnTheScale(context);
  const options: FitOptions = {
    ...context.options,
    ...Object.fromEntries(ON_THE_SCALE.map((name) => [name, undefined])),
    fixed: Object.fromEntries(Object.entries(context.options.fixed ?? {}).filter(([name]) => !held.includes(name))),
    onProgress: (progress) => context.options.onProgress?.({ ...progress, stage: "Trying transforms" }),
  };
  const allowed = Object.values(TRANSFORMS).filter((transform) => observations.values.every(transform.accepts));
  if (allowed.length === 1) return [{ name: "none", logEvidence: 0 }];

  const ranked: RankedTransform[] = [];
  for (const transform of allowed) {
    try {
      const { value, covariance, rows } = await runPilot(
        prepareFit(observations, { ...options, transform: transform.name }),
        DENSE_POINTS,
      );
      ranked.push({
        name: transform.name,
        logEvidence: value + logVolume(covariance) + logJacobian(observations, rows, transform),
      });
    } catch (error) {
      // On one scale the covariates may explain the values exactly. That rules out this transform alone.
      if (!isInputError(error) || transform.name === context.problem.transform.name) throw error;
    }
  }
  return ranked.sort((a, b) => b.logEvidence - a.logEvidence);
}

function logVolume(covariance: readonly (readonly number[])[]): number {
  if (covariance.length === 0) return 0;
  const root = new CholeskyDecomposition(covariance.map((row) => [...row])).lowerTriangularMatrix;
  return sum(root.diagonal().map((sd) => Math.log(Math.sqrt(2 * Math.PI) * sd)));
}

/** The root's slope is infinite at zero. A zero stands for anything below the least other value, and gets the mean slope up to it. */
function logJacobian(
  { values, columns }: Observations,
  rows: readonly number[],
  { forward, logSlope }: Transform,
): number {
  const least = values.reduce((low, value) => (value > 0 && value < low ? value : low), Infinity);
  return sum(
    rows
      .filter((i) => !columns?.censored?.[i])
      .map((i) => (values[i] === 0 ? Math.log(forward(least) / least) : logSlope(values[i]))),
  );
}
