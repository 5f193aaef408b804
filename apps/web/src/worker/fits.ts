import { modelOptionsOf, observationsOf } from "@anisofield/pipeline";
import { compare, demoData, fit, type Comparison, type Fit, type FitOptions } from "anisofield";
import type { Analysis } from "../choices";
import { boundaryOf, observe } from "./files";
import { finish, type Finished } from "./finished";
import { quickMap } from "./maps";
import type { Work } from "./work";

/** Up to here the closed-form covariance is quicker than building a mesh. */
const MOST_EXACT_POINTS = 500;
const QUICK = { engine: "laplace", draws: undefined, loo: false, meshCheck: false } as const;
const MESHLESS = { field: "exact", maxEdge: undefined, extension: undefined } as const;

const optionsOf = async ({ choices }: Analysis): Promise<FitOptions> => ({
  ...choices,
  boundary: await boundaryOf(choices.boundary),
});

/** The Gaussian approximation at the mode, with no leave-one-out. */
export async function quickFit(analysis: Analysis, work: Work): Promise<Finished> {
  const observations = await observe(analysis);
  const field = observations.values.length <= MOST_EXACT_POINTS ? MESHLESS : {};
  return finish(await fit(observations, { ...(await optionsOf(analysis)), ...QUICK, ...field, ...work }));
}

/** What `anisofield fit` gives. */
export async function fullFit(analysis: Analysis, work: Work): Promise<Finished> {
  return finish(await fit(await observe(analysis), { ...(await optionsOf(analysis)), ...work }));
}

/** Has the browser compile the quick answer's code while the user reads the form. */
export async function warmUp(_: null, work: Work): Promise<void> {
  const small = await fit(demoData().rows.slice(0, 40), { value: "rainfall", ...QUICK, ...MESHLESS, ...work });
  await quickMap({ fit: small, choices: {} }, work);
}

/** Fits the model and its isotropic form. A saved fit gives its own data and settings. */
export async function compareFit(subject: Analysis | Fit, work: Work): Promise<Comparison> {
  const saved = "summary" in subject;
  const data = saved ? observationsOf(subject) : await observe(subject);
  const options = saved ? savedOptions(subject) : await optionsOf(subject);
  return compare(data, { ...options, isotropic: false, models: [options.prior ?? "pc", "isotropic"], ...work });
}

const savedOptions = (saved: Fit): FitOptions => ({ ...modelOptionsOf(saved), seed: saved.summary.model.seed });
