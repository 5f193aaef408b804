import { isInputError, type Likelihood, type Observations, type Registry } from "@anisofield/core";
import { prepareFit } from "../context";
import { likelihoodsThat } from "../data/support";
import type { FitOptions } from "../spec/options";
import type { NamedModel } from "./named";

const PLAIN = "default";
/** A dense fit of this many rows takes a few seconds. Beyond them a rough field is tried with neighbours. */
const DENSE_ROWS = 600;
/** With fewer, the prior decides how the parameters vary. */
const LEAST_ROWS_TO_VARY = 100;

/** Continuous but for exact zeros. It adds nothing to the others unless there are zeros and amounts. */
const isForZeros = (likelihood: Likelihood): boolean =>
  likelihood.accepts(0) && likelihood.accepts(0.5) && !likelihood.accepts(-1);

/** The first round, which asks how the values are distributed. */
export function valueModels(registry: Registry, observations: Observations, options: FitOptions): NamedModel[] {
  const { values } = observations;
  const mixed = values.includes(0) && values.some((value) => value !== 0 && value !== 1);
  const likelihoods = likelihoodsThat(registry, (each) => !each.gaussian && (mixed || !isForZeros(each)));
  const plain = { name: PLAIN, own: {} };
  const others = suitable(observations, options, [
    ...["log", "sqrt"].map((transform) => ({ name: transform, own: { transform } })),
    ...likelihoods.map((likelihood) => ({ name: likelihood, own: { likelihood } })),
  ]);
  // With nothing else to try, the plain model stays, so that its refusal is heard.
  return others.length > 0 ? [...suitable(observations, options, [plain]), ...others] : [plain];
}

/** The second round, which changes one thing about the field of the first round's choice. */
export function fieldModels(observations: Observations, options: FitOptions, base: NamedModel): NamedModel[] {
  const rows = observations.values.length;
  const many = rows > DENSE_ROWS && options.neighbours === undefined;
  const changes: NamedModel[] = [
    { name: "isotropic", own: { isotropic: true } },
    { name: "rough", own: { smoothness: 0.5, ...(many && { neighbours: true }) } },
    { name: "two-scales", own: { scales: 2 } },
    ...(rows >= LEAST_ROWS_TO_VARY ? [{ name: "varying", own: { vary: "all" } }] : []),
  ];
  const prefix = base.name === PLAIN ? "" : `${base.name}+`;
  const models = changes.map(({ name, own }) => ({ name: prefix + name, own: { ...base.own, ...own } }));
  return suitable(observations, options, models);
}

/** Those that change no given option, and that a fit would take. */
const suitable = (observations: Observations, options: FitOptions, models: readonly NamedModel[]): NamedModel[] =>
  models.filter(({ own }) => {
    if (Object.keys(own).some((name) => options[name as keyof FitOptions] !== undefined)) return false;
    try {
      prepareFit(observations, { ...options, ...own });
      return true;
    } catch (error) {
      if (isInputError(error)) return false;
      throw error;
    }
  });
