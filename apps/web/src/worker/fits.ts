import { fitOptions } from "@anisofield/core/options";
import { modelOptionsOf, observationsOf } from "@anisofield/pipeline";
import { compare, demoData, fit, type Comparison, type Fit, type FitOptions } from "anisofield";
import type { Analysis } from "../choices";
import { finish, type Finished } from "./finished";
import { quickMap } from "./maps";
import { observe, optionsOf } from "./options";
import type { Work } from "./work";

/** Up to here the closed-form covariance is quicker than building a mesh. */
const MOST_EXACT_POINTS = 500;
const QUICK = { engine: "laplace", draws: undefined, loo: false, meshCheck: false } as const;

/** Without the options that neighbours exclude, which are those of a mesh. */
function meshless(options: FitOptions): FitOptions {
  const ofMesh = fitOptions().options.find(({ name }) => name === "neighbours")?.excludes ?? [];
  return { ...options, ...Object.fromEntries(ofMesh.map(({ name }) => [name, undefined])), field: "exact" };
}

/** The Gaussian approximation at the mode, with no leave-one-out. */
export async function quickFit({ source, choices }: Analysis, work: Work): Promise<Finished | undefined> {
  // Parameters that vary have a Gaussian posterior anyway, so this would be the same work twice.
  if (choices.vary) return undefined;
  const options = await optionsOf(choices);
  const observations = await observe(source, options);
  const chosen = observations.values.length <= MOST_EXACT_POINTS ? meshless(options) : options;
  return finish(await fit(observations, { ...chosen, ...QUICK, ...work }));
}

/** What `anisofield fit` gives. */
export async function fullFit({ source, choices }: Analysis, work: Work): Promise<Finished> {
  const options = await optionsOf(choices);
  return finish(await fit(await observe(source, options), { ...options, ...work }));
}

/** Has the browser compile the quick answer's code while the user reads the form. */
export async function warmUp(_: null, work: Work): Promise<void> {
  const small = await fit(demoData().rows.slice(0, 40), { value: "rainfall", field: "exact", ...QUICK, ...work });
  await quickMap({ fit: small, choices: {} }, work);
}

/** Fits the model and its isotropic form. A saved fit gives its own data and settings. */
export async function compareFit(subject: Analysis | Fit, work: Work): Promise<Comparison> {
  const saved = "summary" in subject;
  const options = saved ? savedOptions(subject) : await optionsOf(subject.choices);
  const data = saved ? observationsOf(subject) : await observe(subject.source, options);
  return compare(data, { ...options, isotropic: false, models: [options.prior ?? "pc", "isotropic"], ...work });
}

const savedOptions = (saved: Fit): FitOptions => ({ ...modelOptionsOf(saved), seed: saved.summary.model.seed });
