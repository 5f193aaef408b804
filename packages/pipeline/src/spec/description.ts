import { describeMatern, weightNames } from "@anisofield/anisotropy";
import type { Description, Field, Guess, PriorBlock, Quantity } from "@anisofield/core";

/** A description with a quantity for every parameter but the weights of surfaces, under the names that the model gives them. */
export interface FullDescription extends Description {
  readonly priors: readonly PriorBlock[];
  start(guess: Guess): Readonly<Record<string, number>>;
}

/** For a field that does not describe itself: the Matérn field's names keep their meaning. */
export function describeByNames(parameters: readonly string[]): Description {
  const matern = describeMatern();
  const has = (name: string): boolean => parameters.includes(name);
  const quantities = matern.quantities.filter(({ parameter }) => has(parameter));
  if (quantities.length === matern.quantities.length) return matern;

  const kept = (name?: string): string | undefined => quantities.find((quantity) => quantity.name === name)?.name;
  const range = kept(matern.geometry?.range);
  const v = matern.geometry?.v?.every(has) ? matern.geometry.v : undefined;
  const priors = (matern.priors ?? [])
    .map((block) => (block.kind === "plugin" && !v ? { ...block, parameters: block.parameters.slice(0, 1) } : block))
    .filter((block) => block.parameters.every(has));
  return { quantities, priors, start: matern.start, sd: kept(matern.sd), geometry: range ? { range, v } : undefined };
}

/** A field that is spread from another and renames its parameters inherits a description that is not its own. */
export function descriptionOf(part: Pick<Field, "parameters" | "describe">): Description {
  const given = part.describe?.();
  const fits = given?.quantities.every(({ parameter }) => part.parameters.includes(parameter));
  return given && fits ? given : describeByNames(part.parameters);
}

export function completeDescription(
  { title, quantities, priors = [], start, sd, geometry, perRow, surfaces, held, time }: Description,
  parameters: readonly string[],
  suffix: string,
): FullDescription {
  const weights = weightNames(surfaces);
  const named = (name: string): string => name + suffix;
  const quantityOf = (parameter: string): Quantity => {
    const given = quantities.find((each) => each.parameter === parameter) ?? { name: parameter, unit: "none" as const };
    return {
      ...given,
      name: named(given.name),
      title: ("title" in given && given.title) || given.name,
      parameter: named(parameter),
    };
  };
  const blockOf = (block: PriorBlock): PriorBlock =>
    block.kind === "deviation"
      ? { ...block, parameters: [named(block.parameters[0])] }
      : { ...block, parameters: block.parameters.map(named) };
  return {
    title,
    perRow,
    surfaces,
    quantities: parameters.filter((name) => !weights.includes(name)).map(quantityOf),
    priors: priors.map(blockOf),
    start: (guess) => Object.fromEntries(Object.entries(start?.(guess) ?? {}).map(([name, x]) => [named(name), x])),
    held: held && Object.fromEntries(Object.entries(held).map(([name, x]) => [named(name), x])),
    time: time && { sd: named(time.sd), persistence: named(time.persistence) },
    sd: sd && named(sd),
    geometry: geometry && {
      ...geometry,
      range: named(geometry.range),
      v: geometry.v && [named(geometry.v[0]), named(geometry.v[1])],
      ...(typeof geometry.smoothness === "string" && { smoothness: named(geometry.smoothness) }),
    },
  };
}
