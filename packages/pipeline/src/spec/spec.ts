import type { Columns, Json, Mesh, ModelSpec, Registry } from "@anisofield/core";
import { gaussianLikelihood, groupsField, overdispersionField, stationsField } from "@anisofield/model";
import { varies } from "../varying/varies";
import type { ModelOptions } from "./options";
import { fieldChoice } from "./smoothness";
import { timeWrapper } from "./time";

/** A field's place among a model's fields, and the defaults that go with it. Lengths are in diameters of the data. */
export interface Scale {
  /** Of the names of its parameters, as the model adds it. */
  readonly suffix: string;
  /** Of the names of its options. */
  readonly optionSuffix: "" | "2";
  /** Empty for a model's only field. */
  readonly label: string;
  /** The diameter over this is an improbably short range. */
  readonly rangeDivisor: number;
  /** One for each round of starting guesses. */
  readonly startingRanges: readonly number[];
  /** Its mesh's share of the budget of vertices. */
  vertices(budget: number): number;
}

const ONLY: Scale = {
  ...{ suffix: "", optionSuffix: "", label: "", rangeDivisor: 50 },
  startingRanges: [0.01, 0.04, 0.15, 0.5, 2],
  vertices: (budget) => budget,
};
const SHORT: Scale = { ...ONLY, label: "short scale", rangeDivisor: 250, startingRanges: [0.005, 0.02, 0.08] };
const LONG: Scale = {
  ...{ suffix: "_2", optionSuffix: "2", label: "long scale", rangeDivisor: 10 },
  startingRanges: [0.5, 0.5, 0.5],
  vertices: (budget) => Math.max(Math.round(budget / 40), Math.min(budget, 1500)),
};

/** In the order of the model's fields, which is that of their ranges. */
export const scalesOf = ({ scales }: { readonly scales?: number }): readonly Scale[] =>
  scales === 2 ? [SHORT, LONG] : [ONLY];

/** What the user gave for one field. */
export interface FieldChoice {
  readonly prior?: string;
  readonly rangeBelow?: number;
  readonly ratioAbove?: number;
  readonly sigmaAbove?: number;
  readonly mesh?: Mesh;
  readonly maxEdge?: number;
  readonly outerEdge?: number;
}

export const choiceOf = (options: ModelOptions, { optionSuffix: suffix }: Scale): FieldChoice => ({
  prior: options[`prior${suffix}`],
  rangeBelow: options[`rangeBelow${suffix}`],
  ratioAbove: options[`ratioAbove${suffix}`],
  sigmaAbove: options[`sigmaAbove${suffix}`],
  mesh: options[`mesh${suffix}`],
  maxEdge: options[`maxEdge${suffix}`],
  outerEdge: suffix === "" ? options.outerEdge : undefined,
});

/** The one place where options become a model's parts. */
export function specOf(registry: Registry, options: ModelOptions, columns: Columns = {}): ModelSpec {
  const part = (name: string, given?: Json) => ({ name, ...(given !== undefined && { options: given }) });
  const chosen = fieldChoice(options);
  const field = { ...part(registry.get("field", chosen.name).name, chosen.options), ...timeWrapper(options, columns) };
  const terms = [
    ...(columns.group ? [part(groupsField.name)] : []),
    ...(options.stationEffect === "yes" ? [part(stationsField.name)] : []),
    ...(options.overdispersed ? [part(overdispersionField.name)] : []),
  ];
  return {
    fields: scalesOf(options).map(() => field),
    ...(terms.length > 0 && { terms }),
    likelihood: part(options.likelihood ?? gaussianLikelihood.name, options.likelihoodOptions),
  };
}

/** The same model with each field's twin in its place, if all have one among the plugins. */
export function twinSpec(registry: Registry, spec: ModelSpec): ModelSpec | undefined {
  if (varies(spec)) return undefined;
  const known = registry.list("field");
  const fields = spec.fields.flatMap((part) => {
    const { name, needsMesh, twin } = registry.get("field", part.name);
    if (!needsMesh) return [part];
    return twin?.of === name && known.some((plugin) => plugin.name === twin.name) ? [{ ...part, name: twin.name }] : [];
  });
  return fields.length === spec.fields.length ? { ...spec, fields } : undefined;
}
