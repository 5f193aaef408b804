import type { Extension, MarkovForm, Projection, Random, SparsePattern } from "@anisofield/core";
import { entryIndex } from "@anisofield/sparse";
import { createDesignProduct, jointProjection, latentOffsets } from "./latent";
import type { Parameters } from "./parameters";
import type { DesignSites, Surface } from "./types";
import { validateSpan } from "./validate";
import { dot } from "./vectors";

/** A list of weights that is longer than this is known by its array, and not by its content. */
const LONG_LIST = 16;
const BLOCK = 2048;

/** Reads the surface at sites from the posterior of the weights, where some form has an `extend`. */
export interface ExtendedSites {
  /** A row for each distinct set of weights that a site reads together. The pattern must hold their pairs. */
  readonly cliques: Projection;
  /** For the moments at all sites. */
  readonly operations: number;
  /** It keeps both arrays. */
  moments(
    pattern: SparsePattern,
    parameters: Parameters,
    mean: Float64Array,
    inverse: Float64Array,
  ): Surface["moments"];
  /** The surface for a draw of the weights, with a draw of what they do not hold. */
  sample(parameters: Parameters, weights: Float64Array, random: Random): Float64Array;
}

/** Of a form whose weights hold all of its field. */
export function plainExtension(form: MarkovForm, sites: Omit<DesignSites, "design">): Extension {
  const { rowStarts, columns, weights } = jointProjection([form], sites);
  return {
    weightsAt: (site) => columns.subarray(rowStarts[site], rowStarts[site + 1]),
    at: () => ({
      rows: (start, end) => ({
        factors: weights.subarray(rowStarts[start], rowStarts[end]),
        variances: new Float64Array(end - start),
      }),
      sample: () => new Float64Array(rowStarts.length - 1),
    }),
  };
}

export function extendSites(
  forms: readonly MarkovForm[],
  own: readonly (Extension | undefined)[],
  sites: DesignSites,
): ExtendedSites {
  const { design } = sites;
  const count = sites.points.length / 2;
  const width = design.length / count;
  const offsets = latentOffsets(forms);
  const latent = offsets[forms.length];
  const extensions = forms.map((form, f) => own[f] ?? plainExtension(form, sites));

  const names = new Map<Int32Array, string>();
  const nameOf = (list: Int32Array): string =>
    list.length <= LONG_LIST ? list.join() : (names.get(list) ?? names.set(list, `#${names.size}`).get(list) ?? "");
  const known = new Map<string, number>();
  const members: number[][] = [];
  const lengths = forms.map(() => new Int32Array(count));
  const cliqueOf = new Int32Array(count).map((_, site) => {
    const lists = extensions.map((extension) => extension.weightsAt(site));
    lists.forEach((list, f) => (lengths[f][site] = list.length));
    const key = lists.map(nameOf).join(" ");
    if (!known.has(key))
      known.set(key, members.push(lists.flatMap((list, f) => Array.from(list, (j) => offsets[f] + j))) - 1);
    return known.get(key) ?? 0;
  });
  const rowStarts = new Int32Array(members.length + 1);
  members.forEach((clique, c) => (rowStarts[c + 1] = rowStarts[c] + clique.length));
  const columns = Int32Array.from(members.flat());
  const coefficients = Array.from({ length: width }, (_, k) => latent + k);

  /** Visits each site with its unknowns, its factors on them (the coefficients last), and the variance of the rest. */
  function eachSite(
    parameters: Parameters,
    start: number,
    end: number,
    visit: (site: number, row: Float64Array, rest: number) => void,
  ): void {
    const parts = extensions.map((extension, f) => extension.at(parameters.fields[f]).rows(start, end));
    const firsts = lengths.map((each) => {
      const sums = new Int32Array(end - start);
      for (let k = 1; k < sums.length; k++) sums[k] = sums[k - 1] + each[start + k - 1];
      return sums;
    });
    // Sites that read the same unknowns come together, so that their covariance is gathered once.
    const order = new Int32Array(end - start).map((_, k) => start + k).sort((a, b) => cliqueOf[a] - cliqueOf[b]);
    let row = new Float64Array(0);
    for (const site of order) {
      const length = members[cliqueOf[site]].length + width;
      if (row.length !== length) row = new Float64Array(length);
      let [filled, rest] = [0, 0];
      for (let f = 0; f < parts.length; f++) {
        const { factors, variances } = parts[f];
        for (let k = 0, first = firsts[f][site - start]; k < lengths[f][site]; k++) row[filled++] = factors[first + k];
        rest += variances[site - start];
      }
      for (let k = 0; k < width; k++) row[filled++] = design[site * width + k];
      visit(site, row, rest);
    }
  }

  function project(parameters: Parameters): Projection {
    const starts = new Int32Array(count + 1);
    cliqueOf.forEach((c, site) => (starts[site + 1] = starts[site] + members[c].length));
    const [unknowns, factors] = [new Int32Array(starts[count]), new Float64Array(starts[count])];
    for (let start = 0; start < count; start += BLOCK) {
      eachSite(parameters, start, Math.min(start + BLOCK, count), (site, row) => {
        unknowns.set(members[cliqueOf[site]], starts[site]);
        factors.set(row.subarray(0, row.length - width), starts[site]);
      });
    }
    return { rowStarts: starts, columns: unknowns, weights: factors };
  }
  // Draws come in runs at one value of the parameters.
  let drawing:
    | { parameters: Parameters; parts: ReturnType<Extension["at"]>[]; product(weights: Float64Array): Float64Array }
    | undefined;

  return {
    cliques: { rowStarts, columns, weights: new Float64Array(0) },
    operations: cliqueOf.reduce((sum, c) => sum + 2000 + 300 * members[c].length + 3 * members[c].length ** 2, 0),
    moments: (pattern, parameters, mean, inverse) => (start, end) => {
      validateSpan(start, end, count);
      const [means, variances, fieldMeans, fieldVariances] = [0, 1, 2, 3].map(() => new Float64Array(end - start));
      let [gathered, centre, block] = [-1, new Float64Array(0), new Float64Array(0)];
      eachSite(parameters, start, end, (site, row, rest) => {
        if (gathered !== cliqueOf[site]) {
          const unknowns = [...members[(gathered = cliqueOf[site])], ...coefficients];
          centre = Float64Array.from(unknowns, (j) => mean[j]);
          block = new Float64Array((row.length * (row.length + 1)) / 2);
          for (let a = 0, e = 0; a < row.length; a++)
            for (let b = 0; b <= a; b++) block[e++] = inverse[entryIndex(pattern, unknowns[a], unknowns[b])];
        }
        const at = site - start;
        let [level, variance] = [0, rest];
        for (let a = 0, e = 0; a <= row.length; e += ++a) {
          if (a === row.length - width) [fieldMeans[at], fieldVariances[at]] = [level, Math.max(variance, 0)];
          if (a === row.length) break;
          level += row[a] * centre[a];
          variance += row[a] * (2 * dot(block, e, row, 0, a) + row[a] * block[e + a]);
        }
        [means[at], variances[at]] = [level, Math.max(variance, 0)];
      });
      return { total: { means, variances }, field: { means: fieldMeans, variances: fieldVariances } };
    },
    sample(parameters, weights, random) {
      if (drawing?.parameters !== parameters) {
        const parts = extensions.map((extension, f) => extension.at(parameters.fields[f]));
        drawing = { parameters, parts, product: createDesignProduct(project(parameters), design, weights.length) };
      }
      const surface = drawing.product(weights);
      for (const part of drawing.parts) {
        const rest = part.sample(random);
        for (let site = 0; site < count; site++) surface[site] += rest[site];
      }
      return surface;
    },
  };
}
