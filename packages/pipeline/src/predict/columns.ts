import { InputError, type Likelihood, type Registry, type Sites } from "@anisofield/core";
import { pickSites, placeOf } from "../data/rows";
import { requireSupport } from "../data/support";
import { pickRows } from "../numbers";

/** The sites' columns in which a gap leaves no prediction. Only a scored value can be a limit. */
export const neededColumns = ({ columns: own = [] }: Likelihood, { columns = {} }: Sites): Float64Array[] =>
  ["offset", "exposure", "group", ...own].flatMap((name) =>
    name in columns && name !== "censored" ? [columns[name]] : [],
  );

/** Refuses a site at which nothing could be measured, and a value to score that the likelihood cannot take. */
export function requireMeasurable(
  registry: Registry,
  name: string,
  likelihood: Likelihood,
  sites: Sites,
  usable: readonly number[],
  truth: Float64Array | undefined,
  valueName: string | undefined,
): void {
  const rules: [string, (cell: number) => boolean, string][] = [
    ["exposure", (cell) => cell > 0, "a number above 0"],
    ["trials", (cell) => cell > 0 && Number.isInteger(cell), "a whole number above 0"],
  ];
  for (const [role, valid, wanted] of rules) {
    const column = sites.columns?.[role];
    const bad = column && usable.find((i) => !valid(column[i]));
    if (!column || bad === undefined) continue;
    const problem = `${placeOf(sites, bad)}: nothing can be measured with ${role} ${column[bad]}.`;
    throw new InputError({ code: "likelihood-domain", problem, remedy: `Give ${wanted}, or empty the cell.` });
  }
  if (!truth || likelihood.gaussian) return;
  const scored = usable.filter((i) => !Number.isNaN(truth[i]));
  const values = pickRows(truth, 1, scored);
  requireSupport(registry, name, likelihood, { ...pickSites(sites, scored), values, valueName }, values);
}
