import {
  InputError,
  option,
  say,
  type Check,
  type Columns,
  type Likelihood,
  type Observations,
  type Phrase,
  type Registry,
  type Row,
} from "@anisofield/core";
import { note } from "../checks/check";
import { counted } from "../format";
import { mean } from "../numbers";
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

/** The likelihoods besides the Gaussian that take every value, from the narrowest to the widest. */
const takersOf = (registry: Registry, values: Float64Array): string[] =>
  likelihoodsThat(registry, (other) => !other.gaussian && values.every((value) => other.accepts(value)));

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

/** For each column: which entries it can have, what another one is called, and what to give. */
const ENTRIES: Readonly<Record<string, readonly [(entry: number) => boolean, string, string]>> = {
  exposure: [(exposure) => exposure > 0, "the exposure", "an exposure above 0"],
  trials: [(trials) => isCount(trials) && trials > 0, "the number of trials", "a whole number above 0"],
  error: [(sd) => sd >= 0, "the error", "an SD of 0 or more"],
};

function requireEntries(observations: Observations): void {
  const { columns = {}, valueName = "value" } = observations;
  for (const [name, [accepts, subject, wanted]] of Object.entries(ENTRIES)) {
    const row = columns[name]?.findIndex((entry) => !accepts(entry)) ?? -1;
    if (row < 0) continue;
    const problem = `${placeOf(observations, row)}: ${subject} cannot be ${columns[name][row]}.`;
    refuse("likelihood-domain", problem, `Give ${wanted}, or leave the row out.`);
  }
  const sides = columns.censored;
  if (sides?.every((side) => side !== 0 && side === sides[0])) {
    const problem = `Every cell of "${valueName}" is ${sides[0] < 0 ? "an upper" : "a lower"} limit, so nothing says where the values lie.`;
    refuse("constant-value", problem, "Add rows with measured values.");
  }
}

/** What is wrong with a value, found by asking the likelihood about its neighbours. */
function faultOf(likelihood: Likelihood, value: number, row: Row): string {
  const takes = (other: number): boolean => likelihood.accepts(other, row);
  if (value < 0 && !takes(-1)) return "is negative";
  if (value === 0) return "is zero";
  if (row.trials !== undefined && value > row.trials) return `is more than the row's ${counted(row.trials, "trial")}`;
  if (row.trials === undefined && takes(0) && takes(1) && !takes(2) && !takes(0.5)) return "is neither 0 nor 1";
  return !Number.isInteger(value) && takes(Math.round(value)) ? "is not a whole number" : "is out of range";
}

/** Refuses the first row that the likelihood cannot take, and names those that would take all. */
export function requireSupport(
  registry: Registry,
  name: string,
  likelihood: Likelihood,
  observations: Observations,
  values: Float64Array,
): void {
  requireEntries(observations);
  const { columns, valueName = "value" } = observations;
  const isRefused = (value: number, i: number): boolean => !likelihood.accepts(value, columns && rowOf(columns, i));
  const row = values.findIndex(isRefused);
  if (row < 0) return;
  const count = values.filter(isRefused).length;
  const fault = faultOf(likelihood, values[row], rowOf(columns, row));
  const problem = `${placeOf(observations, row)}: ${observations.values[row]} in column "${valueName}" ${fault}, so the likelihood "${name}" cannot take it.${count > 1 ? ` It refuses ${counted(count, "row")} in all.` : ""}`;

  const takers = takersOf(registry, values);
  // The Gaussian takes anything, so it is named only if no other does.
  const others = likelihood.gaussian ? [] : takers.length > 0 ? takers : ["gaussian"];
  const hints = [
    likelihood.columns?.includes("trials") &&
      !(columns?.trials && isCount(values[row])) &&
      say`For positives among several tested, give their count as the value, and the number tested with ${option("trials")}. `,
    likelihood.link === "log" &&
      values[row] > 0 &&
      !Number.isInteger(values[row]) &&
      say`For a rate, give the count as the value, and its divisor with ${option("exposure")}. `,
  ].filter((hint) => typeof hint === "object");
  const otherwise = columns?.trials ? say` Another likelihood takes no ${option("trials")}.` : "";
  refuse("likelihood-domain", problem, say`${hints}${choose(others, "correct the cell")}${otherwise}`);
}

/** With a larger mean, counts are near enough to continuous. */
const SMALL_COUNTS = 10;

/** A note when Gaussian noise is fitted to presences, to small counts or to mostly zeros. */
export function likelihoodNote(registry: Registry, likelihood: Likelihood, observations: Observations): Check[] {
  const { values, columns, valueName = "value" } = observations;
  const zeros = values.filter((value) => value === 0).length;
  if (!likelihood.gaussian || zeros === 0 || columns?.censored || columns?.error) return [];
  const counts = values.every(isCount);
  let kind: string;
  if (values.every((value) => value === 0 || value === 1)) kind = "is 0 or 1 in every row";
  else if (counts && mean(values) < SMALL_COUNTS) kind = "looks like small counts";
  else if (2 * zeros > values.length) kind = `is 0 in ${zeros} of ${counted(values.length, "row")}`;
  else return [];
  const takers = takersOf(registry, values).slice(0, counts && values.some((value) => value > 1) ? 2 : 1);
  if (takers.length === 0) return [];
  const message = `"${valueName}" ${kind}. Gaussian noise describes such values badly, and its intervals may hold impossible ones.`;
  return [note("likelihood", message, choose(takers, "keep this fit as a rough map"))];
}
