import {
  InputError,
  option,
  say,
  type Field,
  type Likelihood,
  type Mesh,
  type ModelSpec,
  type Part,
  type Phrase,
  type Registry,
} from "@anisofield/core";
import { completeDescription, descriptionOf, type FullDescription } from "./description";
import { createField, createLikelihood, tokenField } from "./model";
import type { FitOptions } from "./options";
import { readPart, type ModelPart, type PartSummary } from "./parts";
import { choiceOf, scalesOf, type Scale } from "./spec";

/** A part with all that a fit needs of it. Its priors are not yet stated. */
export interface DescribedPart extends ModelPart {
  readonly summary: PartSummary;
  readonly description: FullDescription;
}

export interface DescribedField extends DescribedPart {
  readonly scale: Scale;
}

export interface DescribedModel {
  readonly fields: readonly DescribedField[];
  readonly terms: readonly DescribedPart[];
  readonly likelihood: DescribedPart;
  /** The fields, the terms, and then the likelihood. */
  readonly parts: readonly DescribedPart[];
}

export function describePart(
  kind: PartSummary["kind"],
  name: string,
  part: Pick<Field, "parameters" | "describe"> & Pick<Likelihood, "link" | "gaussian">,
  { suffix, label }: Pick<Scale, "suffix" | "label"> = { suffix: "", label: "" },
): DescribedPart {
  const description = completeDescription(descriptionOf(part), part.parameters, suffix);
  const { title = `the ${kind} "${name}"`, quantities, sd, geometry, perRow, surfaces, time } = description;
  const summary = {
    kind,
    name,
    title,
    suffix,
    label,
    quantities,
    priors: [],
    ...(sd && { sd }),
    ...(geometry && { geometry }),
    ...(perRow && { perRow }),
    ...(surfaces && { surfaces }),
    ...(time && { time }),
    ...(kind === "likelihood" && !part.gaussian && { link: part.link ?? "identity" }),
  };
  return { ...readPart(summary), summary, description };
}

/** A field that needs its own mesh gets that. */
function probeField(registry: Registry, part: Part, solver?: string, given?: Mesh): Field {
  try {
    return tokenField(registry, part, solver);
  } catch (error) {
    if (!given) throw error;
    return createField(registry, part, solver, given);
  }
}

function refuse(code: string, problem: string | Phrase, remedy: string | Phrase): never {
  throw new InputError({ code, problem, remedy });
}

export function describeModel(registry: Registry, spec: ModelSpec, options: FitOptions): DescribedModel {
  const fields = scalesOf(options).map((scale, f): DescribedField => {
    const field = probeField(registry, spec.fields[f], options.solver, choiceOf(options, scale).mesh);
    return { ...describePart("field", spec.fields[f].name, field, scale), scale };
  });
  const created = createLikelihood(registry, spec.likelihood);
  if (options.overdispersed && created.gaussian) {
    const problem = say`${option("overdispersed")} adds Gaussian noise, which the likelihood "${spec.likelihood.name}" has already.`;
    refuse("invalid-option", problem, say`Leave it out, or choose another ${option("likelihood")}.`);
  }
  const terms = (spec.terms ?? []).map((term) =>
    describePart("term", term.name, createField(registry, term, options.solver)),
  );
  const likelihood = describePart("likelihood", spec.likelihood.name, created);
  const parts = [...fields, ...terms, likelihood];
  requireDistinctNames(parts);

  for (const { name, label, shape } of fields) {
    const needs = options.isotropic ? option("isotropic") : label && option("scales");
    if (shape || !needs) continue;
    const problem = say`The field "${name}" describes no range, which ${needs} needs.`;
    refuse("invalid-option", problem, "Leave that out, or give the field's description a geometry.");
  }
  return { fields, terms, likelihood, parts };
}

function requireDistinctNames(parts: readonly DescribedPart[]): void {
  const quantities = parts.flatMap((part) => part.quantities);
  for (const names of [quantities.map(({ name }) => name), quantities.flatMap(({ own }) => own?.parameter ?? [])]) {
    const twice = names.find((name, k) => names.indexOf(name) !== k);
    if (twice === undefined) continue;
    const plugins = [...new Set(parts.map(({ name }) => `"${name}"`))].join(" and ");
    refuse("invalid-plugin", `The name "${twice}" stands twice among the parameters of ${plugins}.`, "Rename one.");
  }
}
