import {
  InputError,
  option,
  say,
  type Columns,
  type Likelihood,
  type Observations,
  type Phrase,
  type Registry,
  type Row,
} from "@anisofield/core";
import { createLikelihood } from "../spec/model";
import type { FitOptions } from "../spec/options";
import { placeOf } from "./rows";

/** The columns that options of the same names fill, and that some likelihood must read. */
const FOR_A_LIKELIHOOD = ["trials", "error", "censored"];

function refuse(code: string, problem: string | Phrase, remedy: string | Phrase): never {
  throw new InputError({ code, problem, remedy });
}

export const rowOf = (columns: Columns | undefined, i: number): Row =>
  Object.fromEntries(Object.entries(columns ?? {}).map(([name, column]) => [name, column[i]]));

/** The names of the likelihood plugins that pass a test. One that needs options is left out. */
export function likelihoodsThat(registry: Registry, test: (likelihood: Likelihood) => boolean): string[] {
  return registry.list("likelihood").flatMap(({ name }) => {
    try {
      return test(createLikelihood(registry, { name })) ? [name] : [];
    } catch {
      return [];
    }
  });
}

function choose(names: readonly string[], otherwise: string): Phrase {
  const [first, ...others] = names;
  return first
    ? say`Use ${option("likelihood", first)}${others.map((name) => ` or ${name}`)}, or ${otherwise}.`
    : say`${otherwise[0].toUpperCase()}${otherwise.slice(1)}.`;
}

/** Refuses options and columns that the likelihood would ignore or misread. */
export function requireCompatible(
  registry: Registry,
  name: string,
  likelihood: Likelihood,
  { columns = {} }: Observations,
  { transform = "none" }: FitOptions,
): void {
  const misfit = (given: string, test: (other: Likelihood) => boolean): void => {
    if (test(likelihood)) return;
    refuse(
      "invalid-option",
      say`${option(given)} does not go with the likelihood "${name}".`,
      choose(likelihoodsThat(registry, test), "leave it out"),
    );
  };
  for (const column of FOR_A_LIKELIHOOD)
    if (column in columns) misfit(column, (other) => other.columns?.includes(column) === true);
  if (columns.exposure) misfit("exposure", ({ link }) => link === "log");
  if (transform !== "none") misfit("transform", ({ gaussian }) => gaussian !== undefined);
  if (transform !== "none" && columns.error) {
    const problem = say`${option("error")} is an SD of the values, and would not be one after ${option("transform")}.`;
    refuse("invalid-option", problem, "Transform the values and their errors in the file, or leave one option out.");
  }
}

/** Refuses the first row that the likelihood cannot take, and names those that would take all. */
export function requireSupport(
  registry: Registry,
  name: string,
  likelihood: Likelihood,
  observations: Observations,
  values: Float64Array,
): void {
  const { columns, valueName = "value" } = observations;
  const unexposed = columns?.exposure?.findIndex((exposure) => !(exposure > 0)) ?? -1;
  if (unexposed >= 0) {
    const problem = `${placeOf(observations, unexposed)}: the exposure is ${columns?.exposure[unexposed]}, so nothing could have been observed.`;
    refuse("likelihood-domain", problem, "Give an exposure above 0, or leave the row out.");
  }
  const firstRefused = (by: Likelihood): number =>
    values.findIndex((value, i) => !by.accepts(value, columns && by.columns && rowOf(columns, i)));
  const row = firstRefused(likelihood);
  if (row < 0) return;
  const given = (likelihood.columns ?? []).flatMap((column) =>
    columns?.[column] ? [` with ${column} ${columns[column][row]}`] : [],
  );
  const absent = (likelihood.columns ?? []).filter(
    (column) => FOR_A_LIKELIHOOD.includes(column) && !columns?.[column] && !likelihood.gaussian,
  );
  // The Gaussian takes anything, so it is named last and only if no other fits.
  const others = likelihoodsThat(registry, (other) => !other.gaussian && firstRefused(other) < 0);
  refuse(
    "likelihood-domain",
    `${placeOf(observations, row)}: the likelihood "${name}" cannot take ${observations.values[row]} in column "${valueName}"${given.join("")}.`,
    say`${absent.map((column) => say`Give ${option(column)} if the data has such a column. `)}${choose(likelihood.gaussian ? [] : others.length > 0 ? others : ["gaussian"], "correct the cell")}`,
  );
}
