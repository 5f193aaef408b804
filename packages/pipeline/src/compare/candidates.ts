import { InputError, option, say, type Check, type Observations } from "@anisofield/core";
import { refuseOption } from "@anisofield/core/options";
import { note } from "../checks/check";
import { prepareFit } from "../context";
import { pickObservations } from "../data/rows";
import { counted } from "../format";
import { indices } from "../numbers";
import type { FitOptions } from "../spec/options";
import type { Candidate } from "./job";
import { readingOption, requireOwn, type NamedModel } from "./named";
import type { Reread } from "./types";

export interface Admitted extends NamedModel, Candidate {}

export interface Failure {
  readonly name: string;
  readonly error: Error;
}

/** The models that a fit would take, each with its data. The others join `failures`. */
export async function admit(
  models: readonly NamedModel[],
  given: Observations,
  shared: FitOptions,
  failures: Failure[],
  reread?: Reread,
): Promise<Admitted[]> {
  const admitted: Admitted[] = [];
  for (const { name, own } of models) {
    try {
      requireOwn(own);
      const reading = readingOption(own);
      if (reading && !reread) {
        const problem = say`${option(reading)} needs a table, and the data is given as observations.`;
        refuseOption(problem, "Give the data as rows or as a table.");
      }
      const observations = reading && reread ? await reread(own) : given;
      admitted.push({ name, own, observations, options: prepareFit(observations, { ...shared, ...own }).options });
    } catch (error) {
      failures.push({ name, error: error instanceof Error ? error : new Error(String(error)) });
    }
  }
  return admitted;
}

const rowsOf = ({ rows, values }: Observations): number[] => indices(values.length).map((i) => rows?.[i] ?? i + 1);

/**
 * A covariate with missing cells costs its model those rows, and so all models lose them. `observations` has the
 * columns and covariates of every model, to plan the folds by.
 */
export function onCommonRows(given: readonly Admitted[]): {
  candidates: Admitted[];
  observations: Observations;
  checks: Check[];
} {
  const lists = given.map(({ observations }) => rowsOf(observations));
  const sets = lists.map((list) => new Set(list));
  const kept = lists.map((list) => indices(list.length).filter((i) => sets.every((set) => set.has(list[i]))));
  const lost = Math.max(...lists.map((list, c) => list.length - kept[c].length));
  if (kept[0].length === 0) {
    const problem = "No row has all of the cells that the models need.";
    throw new InputError({
      code: "invalid-data",
      problem,
      remedy: "Leave out a covariate that has many missing cells.",
    });
  }
  const candidates = given.map((each, c) => ({ ...each, observations: pickObservations(each.observations, kept[c]) }));
  const all = candidates.map(({ observations }) => observations);
  const observations = {
    ...all[0],
    covariates: all.flatMap(({ covariates = [] }) => covariates),
    columns: Object.assign({}, ...all.map(({ columns }) => columns).reverse()),
    checks: given[0].observations.checks,
  };
  const message = `Some models lack a cell in ${counted(lost, "row")}, so all are compared on the other ${kept[0].length}.`;
  const remedy = "The command that fits a model uses every row that this model can.";
  return { candidates, observations, checks: lost > 0 ? [note("common-rows", message, remedy)] : [] };
}
