import type { DesignSites, Moments } from "@anisofield/model";
import { normalCdf } from "@anisofield/scoring";
import { designMatrix } from "../data/design";
import { rowShifts } from "../data/link";
import { pickSites } from "../data/rows";
import { atTimes } from "../data/times";
import type { Fit } from "../types";
import type { Response } from "./response";
import type { Picks } from "./thin";
import type { TotalCells } from "./types";

export type TimedPicks = Picks & { readonly time: number };

/**
 * Sums over several sets of cells. Each result has a row for each set: its total, and then its area above each of the
 * response's crossings.
 */
export interface Sums {
  readonly sites: DesignSites;
  /** The expectations, given the Gaussians of the model's η at the sites. */
  means(moments: Moments, response: Response): Float64Array;
  /** For one draw of η, which it overwrites. `gaps` has half the difference between the two samples of a thinned set. */
  draw(surface: Float64Array, response: Response): { sums: Float64Array; gaps: Float64Array };
}

export function createSums(fit: Fit, cells: TotalCells, sets: readonly TimedPicks[]): Sums {
  const picked = pickSites(
    cells,
    sets.flatMap((set) => set.cells),
  );
  const count = picked.points.length / 2;
  const times = new Float64Array(count);
  const starts = [0];
  for (const [s, { cells: own, time }] of sets.entries())
    times.fill(time, starts[s], (starts[s + 1] = starts[s] + own.length));
  const placed = fit.data.columns?.time ? atTimes(fit, picked, times) : picked;
  const { design } = fit.model;
  const shifts = rowShifts(placed.columns, count).map((own) => own + design.offset);
  const marks = new Float64Array(count);

  return {
    sites: { points: placed.points, columns: placed.columns, design: designMatrix(design, placed) },
    means({ means, variances }, { mean, crossings }) {
      const width = 1 + crossings.length;
      const sums = new Float64Array(sets.length * width);
      sets.forEach(({ weights }, s) => {
        for (let k = 0, i = starts[s]; k < weights.length; k++, i++) {
          const eta = means[i] + shifts[i];
          sums[s * width] += weights[k] * mean(i, eta, variances[i]);
          for (let c = 1; c < width; c++) {
            sums[s * width + c] += weights[k] * normalCdf((eta - crossings[c - 1]) / Math.sqrt(variances[i]) || 0);
          }
        }
      });
      return sums;
    },
    draw(surface, { apply, crossings }) {
      const width = 1 + crossings.length;
      const [sums, gaps] = [0, 1].map(() => new Float64Array(sets.length * width));
      function addUp(column: number, values: Float64Array): void {
        sets.forEach(({ weights, thinned }, s) => {
          const [even, odd] = halfSums(weights, values, starts[s]);
          sums[s * width + column] = even + odd;
          if (thinned) gaps[s * width + column] = even - odd;
        });
      }
      shift(surface, shifts);
      crossings.forEach((crossing, c) => addUp(1 + c, markAbove(surface, crossing, marks)));
      apply(surface);
      addUp(0, surface);
      return { sums, gaps };
    },
  };
}

// These loops run for every cell of every draw, and are several times as fast outside a closure.
function shift(etas: Float64Array, shifts: Float64Array): void {
  for (let i = 0; i < etas.length; i++) etas[i] += shifts[i];
}

function markAbove(etas: Float64Array, crossing: number, marks: Float64Array): Float64Array {
  for (let i = 0; i < etas.length; i++) marks[i] = +(etas[i] > crossing);
  return marks;
}

/** The weighted sums at even and at odd places. */
function halfSums(weights: Float64Array, values: Float64Array, start: number): [number, number] {
  let even = 0;
  let odd = 0;
  for (let k = 0; k < weights.length; k += 2) even += weights[k] * values[start + k];
  for (let k = 1; k < weights.length; k += 2) odd += weights[k] * values[start + k];
  return [even, odd];
}
