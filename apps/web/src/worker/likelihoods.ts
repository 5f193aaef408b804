import { createRegistry, type Likelihood } from "@anisofield/core";
import { defaultPlugins } from "anisofield";

/** What the form needs to know of a likelihood. */
export interface LikelihoodTraits {
  /** Absent for Gaussian noise. */
  readonly link?: Likelihood["link"];
  /** Whether it has an SD of its own. */
  readonly noisy: boolean;
  /** The options that a fit would refuse with it. */
  readonly refused: readonly string[];
}

function traitsOf({ link = "identity", gaussian, columns = [], describe }: Likelihood): LikelihoodTraits {
  const takes = {
    ...Object.fromEntries(["trials", "error", "censored"].map((name) => [name, columns.includes(name)])),
    ...{ exposure: link === "log", overdispersed: !gaussian, transform: gaussian, neighbours: gaussian },
  };
  const refused = Object.entries(takes).flatMap(([name, taken]) => (taken ? [] : [name]));
  return { link: gaussian ? undefined : link, noisy: describe().sd !== undefined, refused };
}

export const likelihoodTraits = (): Record<string, LikelihoodTraits> =>
  Object.fromEntries(
    createRegistry(defaultPlugins)
      .list("likelihood")
      .map((plugin) => [plugin.name, traitsOf(plugin.create({}))]),
  );

export const everyLikelihood: (input: null) => Promise<Record<string, LikelihoodTraits>> = async () =>
  likelihoodTraits();
