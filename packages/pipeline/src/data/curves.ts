import { InputError, option, say, type Covariate } from "@anisofield/core";
import { formatNumber } from "../format";
import { indices } from "../numbers";

const KNOTS = 5;

/** The natural cubic spline that is 1 at knot number `knot` and 0 at the others. */
export interface Curve {
  readonly knots: readonly number[];
  readonly knot: number;
}

function refuse(problem: string): never {
  throw new InputError({ code: "invalid-option", problem, remedy: say`Leave it out of ${option("curves")}.` });
}

/** The numeric covariates that `curves` names. An entry may be a list, unless a covariate is called so. */
export function curvedNames(covariates: readonly Covariate[], curves: readonly string[] = []): Set<string> {
  const find = (name: string): Covariate | undefined => covariates.find((each) => each.name === name.trim());
  const names = curves.flatMap((entry) => (find(entry) ? entry : entry.split(","))).map((name) => name.trim());
  for (const name of names.filter(Boolean)) {
    if (!find(name)) refuse(`"${name}" is not among the covariates, so it cannot have a curve.`);
    if (find(name)?.kind === "factor") refuse(`"${name}" is a factor, and a curve needs numbers.`);
  }
  return new Set(names);
}

/** The extremes and the quartiles. Where ties would make knots meet, those of the distinct values. */
function knotsOf(name: string, values: Float64Array): number[] {
  const sorted = values.toSorted();
  const spread = (of: Float64Array): number[] =>
    indices(KNOTS).map((k) => of[Math.round((k * (of.length - 1)) / (KNOTS - 1))]);
  const distinct = sorted.filter((value, i) => value !== sorted[i - 1]);
  if (distinct.length < KNOTS) {
    const problem = `A curve needs ${KNOTS} different values, and "${name}" has ${distinct.length}.`;
    throw new InputError({
      code: "invalid-option",
      problem,
      remedy: say`Move it from ${option("curves")} to ${option("covariates")} or ${option("factors")}.`,
    });
  }
  const knots = spread(sorted);
  return new Set(knots).size === KNOTS ? knots : spread(distinct);
}

/** A covariate's four splines. The middle knot has none, so a coefficient is the effect at a knot less that there. */
export function curvesOf(name: string, values: Float64Array): { name: string; curve: Curve }[] {
  const knots = knotsOf(name, values);
  const labels = (digits: number): string[] => knots.map((knot) => formatNumber(knot, digits));
  const shown = labels([3, 5, 8, 12].find((digits) => new Set(labels(digits)).size === KNOTS) ?? 17);
  return indices(KNOTS)
    .filter((knot) => 2 * knot !== KNOTS - 1)
    .map((knot) => ({ name: `${name} at ${shown[knot]}`, curve: { knots, knot } }));
}

/** The spline as a function, which is straight beyond the outer knots. */
export function splineOf({ knots, knot }: Curve): (x: number) => number {
  const last = knots.length - 1;
  const heights = knots.map((_, k) => Number(k === knot));
  const widths = indices(last).map((k) => knots[k + 1] - knots[k]);
  const slopes = widths.map((width, k) => (heights[k + 1] - heights[k]) / width);

  // The second derivatives, 0 at both ends, solve a tridiagonal system.
  const [bends, carried] = [knots.map(() => 0), knots.map(() => 0)];
  for (let k = 1; k < last; k++) {
    const pivot = 2 * (widths[k - 1] + widths[k]) - widths[k - 1] * carried[k - 1];
    carried[k] = widths[k] / pivot;
    bends[k] = (6 * (slopes[k] - slopes[k - 1]) - widths[k - 1] * bends[k - 1]) / pivot;
  }
  for (let k = last - 1; k > 0; k--) bends[k] -= carried[k] * bends[k + 1];

  return (x) => {
    let k = 0;
    while (k < last - 1 && x > knots[k + 1]) k++;
    const [along, width] = [x - knots[k], widths[k]];
    const share = Math.min(Math.max(along / width, 0), 1);
    const bulge = (1 + share) * bends[k + 1] + (2 - share) * bends[k];
    // Beyond an end this factor goes on along its tangent.
    const arch = share === 0 ? along : share === 1 ? width - along : along * (1 - share);
    return heights[k] + slopes[k] * along - (arch * width * bulge) / 6;
  };
}
