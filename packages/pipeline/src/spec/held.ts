import { vectorFromAxes } from "@anisofield/anisotropy";
import { InputError, option, say, type Phrase, type Quantity } from "@anisofield/core";
import type { DescribedModel } from "./describe";
import type { ModelOptions } from "./options";
import type { ModelPart } from "./parts";
import { boundsOf, parameterAt, quantityAt, type NamedTheta, type Shape } from "./quantities";

const FIXED = option("fixed");

type Take = (name: string, accepts: (value: number) => boolean, wanted: string) => number | undefined;

function refuse(problem: Phrase, remedy: string): never {
  throw new InputError({ code: "invalid-option", problem, remedy });
}

/** The parameters that `fixed` and `isotropic` hold. */
export function heldParameters(model: DescribedModel, { fixed = {}, isotropic }: ModelOptions): NamedTheta {
  const left = new Map(Object.entries(fixed));
  const take: Take = (name, accepts, wanted) => {
    const value = left.get(name);
    left.delete(name);
    if (value !== undefined && !accepts(value))
      refuse(say`${FIXED} cannot hold ${name} at ${value}.`, `Give ${wanted}.`);
    return value;
  };
  const held: Record<string, number> = {};

  for (const { summary, shape, description } of model.parts) {
    Object.assign(held, description.held);
    for (const quantity of summary.quantities) {
      const value = take(quantity.name, (given) => Number.isFinite(parameterAt(quantity, given)), wantedBy(quantity));
      const own = held[quantity.parameter];
      if (value !== undefined && own !== undefined && value !== quantityAt(quantity, own)) {
        const problem = say`${FIXED} cannot hold ${quantity.name} at ${value}: the other options hold it at ${quantityAt(quantity, own)}.`;
        refuse(problem, "Leave one of them out.");
      }
      if (value !== undefined) held[quantity.parameter] = parameterAt(quantity, value);
    }
    if (shape?.direction) holdDirection(held, shape.direction, take, isotropic);
  }
  for (const name of left.keys()) refuse(say`${FIXED} knows no parameter "${name}".`, `Use ${holdable(model)}.`);

  const ranges = model.fields.flatMap(({ shape }) => shape?.range ?? []);
  ranges.slice(1).forEach((range, f) => {
    if (!(range.of(held) <= ranges[f].of(held))) return;
    refuse(say`${FIXED} makes ${range.name} the shorter range.`, "Swap the two fields.");
  });
  return held;
}

function wantedBy(quantity: Quantity): string {
  const [least, most] = boundsOf(quantity);
  if (least === -Infinity) return "a finite number";
  return most === Infinity ? `a number above ${least}` : `a number between ${least} and ${most}`;
}

function holdDirection(
  held: Record<string, number>,
  direction: NonNullable<Shape["direction"]>,
  take: Take,
  isotropic?: boolean,
): void {
  const names = direction.ratio.parameters;
  const ratio = take(direction.ratio.name, (value) => value >= 1 && value < Infinity, "a number of 1 or more");
  const azimuth = take(direction.azimuth.name, Number.isFinite, "degrees clockwise from north");
  if (ratio !== undefined || azimuth !== undefined) {
    if (ratio === undefined || (azimuth === undefined && ratio > 1) || names.some((name) => name in held)) {
      refuse(say`${FIXED} takes ratio and azimuth together, in place of v1 and v2.`, "Give both, or use v1 and v2.");
    }
    vectorFromAxes({ ratio, azimuth: azimuth ?? 0 }).forEach((value, k) => (held[names[k]] = value));
  }
  if (!isotropic) return;
  if (names.some((name) => held[name])) {
    const problem = say`${option("isotropic")} holds v1 and v2 at 0, and ${FIXED} holds them elsewhere.`;
    refuse(problem, "Leave one of them out.");
  }
  for (const name of names) held[name] = 0;
}

function holdable({ fields: [first, ...others], likelihood }: DescribedModel): string {
  const namesOf = ({ quantities }: ModelPart): string[] =>
    quantities.filter(({ own, unit }) => own || unit !== "length").map(({ name }) => name);
  const names = [likelihood, first].flatMap(namesOf);
  const more = others.map(({ suffix }) => `, and the same with ${suffix}`).join("");
  return `${[names.slice(0, -1).join(", "), ...names.slice(-1)].filter(Boolean).join(" or ")}${more}`;
}
