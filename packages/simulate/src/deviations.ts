import { option, say, type Check, type Points, createCheck } from "@anisofield/core";
import type { Region } from "./region";
import type { Source } from "./source";
import type { SimulateOptions } from "./types";

export const DEVIATIONS = ["sigma", "noise"] as const;

/** An SD that a table gives from place to place: its geometric mean there, and the factor on that at points. */
export interface LocalSd {
  readonly typical: number;
  factors(points: Points): Float64Array;
}

export type LocalSds = Partial<Record<(typeof DEVIATIONS)[number], LocalSd>>;

/** σ(s) times a field whose SD is the typical one. */
export function scaleSource(source: Source, { cells, sites, anchor }: Region, sigma?: LocalSd): Source {
  if (!sigma) return source;
  const [atCells, atSites, atAnchor] = [cells, sites, anchor].map(sigma.factors);
  return {
    ...source,
    draw(random) {
      const drawn = source.draw(random);
      return {
        cells: drawn.cells.map((value, i) => value * atCells[i]),
        sites: drawn.sites.map((value, i) => value * atSites[i]),
      };
    },
    covariance: () => source.covariance().map((value, i) => value * atCells[i] * atAnchor[0]),
  };
}

/** The options with each local SD's typical value, and a note on it. */
export function withTypicalSds(options: SimulateOptions, sds: LocalSds): { options: SimulateOptions; checks: Check[] } {
  const local = DEVIATIONS.filter((name) => sds[name]);
  const checks = local.map((name) =>
    createCheck(
      "note",
      "vary",
      `The ${name} varies in space, and the parameters have its geometric mean.`,
      say`To hold it constant, give ${option(name)}.`,
    ),
  );
  return { options: { ...options, ...Object.fromEntries(local.map((name) => [name, sds[name]?.typical])) }, checks };
}
