import {
  formatTime,
  InputError,
  option,
  say,
  type Check,
  type Likelihood,
  type Mesh,
  type Phrase,
} from "@anisofield/core";
import { warning } from "../checks/check";
import { describeExtent, placeOf } from "../data/rows";
import { counted, formatNumber } from "../format";
import { edgesAround } from "../meshing/measure";
import { neededColumns } from "../predict/columns";
import type { Fit } from "../types";
import type { Total, TotalCells } from "./types";

/** Of the area of any one total. */
const MOST_OMITTED = 0.01;
const [USABLE, MISSING, OUTSIDE] = [0, 1, 2];

/** The cells of one region at one time. Blocks with the same cells share the array. */
export interface Block extends Pick<Total, "region" | "area" | "omitted"> {
  /** NaN if the model is not in time. */
  readonly time: number;
  readonly cells: readonly number[];
}

function refuse(code: string, problem: string | Phrase, remedy: string | Phrase): never {
  throw new InputError({ code, problem, remedy });
}

function groupBy<Key>(cells: Iterable<number>, keyOf: (cell: number) => Key): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (const cell of cells) {
    const key = keyOf(cell);
    if (groups.get(key)?.push(cell) === undefined) groups.set(key, [cell]);
  }
  return groups;
}

function requireCells(cells: TotalCells): void {
  const { points, areas, regions = areas, columns } = cells;
  if (areas.length === 0 || points.length !== 2 * areas.length || regions.length !== areas.length) {
    refuse(
      "invalid-data",
      "The cells' points, areas and regions differ in number, or there are none.",
      "Give one of each for every cell.",
    );
  }
  const bad = areas.findIndex((area) => !(area >= 0 && area < Infinity));
  if (bad >= 0) {
    const problem = `${placeOf(cells, bad)} has ${Number.isNaN(areas[bad]) ? "no area" : `the area ${areas[bad]}`}.`;
    refuse("invalid-area", problem, "Give every cell an area of 0 or more, or remove its row.");
  }
  const timeless = columns?.time?.findIndex(Number.isNaN) ?? -1;
  if (timeless >= 0)
    refuse("invalid-data", `${placeOf(cells, timeless)} has no time.`, "Fill the cell, or remove its row.");
}

function statesOf(cells: TotalCells, meshes: readonly Mesh[], likelihood: Likelihood): Uint8Array {
  const { points, covariates = [] } = cells;
  const states = new Uint8Array(cells.areas.length);
  for (const mesh of meshes) edgesAround(mesh, points).forEach((edge, i) => edge >= 0 || (states[i] = OUTSIDE));
  for (let i = 0; i < states.length; i++) if (!Number.isFinite(points[2 * i] + points[2 * i + 1])) states[i] = MISSING;
  for (const column of [...covariates.map(({ values }) => values), ...neededColumns(likelihood, cells)]) {
    for (let i = 0; i < states.length; i++) if (column[i] === null || Number.isNaN(column[i])) states[i] = MISSING;
  }
  return states;
}

/** Why some cells cannot be summed, and what to do. */
function explain(fit: Fit, cells: TotalCells, states: Uint8Array, among: Iterable<number>): [string, Phrase] {
  const byState = groupBy(among, (cell) => states[cell]);
  const [missing, outside] = [byState.get(MISSING), byState.get(OUTSIDE)];
  const first = (some: number[]): string => (cells.rows ? ` (${placeOf(cells, some[0])} is the first)` : "");
  const causes = [
    outside && `${counted(outside.length, "cell")} outside the fit's mesh${first(outside)}`,
    missing && `${counted(missing.length, "cell")} with a missing coordinate or covariate${first(missing)}`,
  ];
  const extents = `The cells have ${describeExtent(cells.points.filter((_, k) => states[k >> 1] !== MISSING))}, and the data has ${describeExtent(Float64Array.from(fit.data.points))}.`;
  const cover = outside ? say`${extents} Fit with a ${option("boundary")} that holds the cells. ` : "";
  const fill = missing ? "Fill in what is missing. " : "";
  return [
    causes.filter(Boolean).join(", and "),
    say`${cover}${fill}If those cells are no part of the region, take them out of it.`,
  ];
}

/** The blocks of each region, by time. `times` is [NaN] for a model that is not in time. */
export function findBlocks(
  fit: Fit,
  cells: TotalCells,
  times: readonly number[],
  { meshes, likelihood }: { readonly meshes: readonly Mesh[]; readonly likelihood: Likelihood },
): { regions: Block[][]; checks: Check[] } {
  requireCells(cells);
  const { areas, regions: names, source = "the cells" } = cells;
  const own = cells.columns?.time;
  const states = statesOf(cells, meshes, likelihood);
  const areaOf = (some: readonly number[]): number => some.reduce((total, cell) => total + areas[cell], 0);
  const left: number[][] = [];
  let worst = 0;

  function screen(region: string | null, time: number, given: readonly number[]): Block {
    const [usable, others] = [true, false].map((kept) =>
      given.filter((cell) => areas[cell] > 0 && (states[cell] === USABLE) === kept),
    );
    const [area, lost] = [areaOf(usable), areaOf(others)];
    const subject = `${region === null ? source : `"${region}"`}${own ? ` at ${formatTime(time, fit.data.time)}` : ""}`;
    if (area + lost === 0)
      refuse("invalid-area", `There is no area in ${subject}.`, "Give its cells an area, or remove them.");
    const share = lost / (area + lost);
    if (share > MOST_OMITTED) {
      const [causes, remedy] = explain(fit, cells, states, others);
      const problem = `${formatNumber(100 * share)}% of the area of ${subject} cannot be summed, and the limit is ${100 * MOST_OMITTED}%: ${causes}.`;
      refuse(others.some((cell) => states[cell] === OUTSIDE) ? "outside-mesh" : "missing-covariate", problem, remedy);
    }
    worst = Math.max(worst, share);
    left.push(others);
    return { region, time, cells: usable, area, omitted: { cells: others.length, area: lost } };
  }

  const regions = Array.from(
    groupBy(areas.keys(), (cell) => names?.[cell] ?? null),
    ([region, all]) => {
      const shared = own ? undefined : screen(region, NaN, all);
      const byTime = own && groupBy(all, (cell) => own[cell]);
      return times.flatMap((time) => {
        const given = byTime?.get(time);
        return shared ? { ...shared, time } : given ? screen(region, time, given) : [];
      });
    },
  );
  if (worst === 0) return { regions, checks: [] };
  const [causes, remedy] = explain(fit, cells, states, left.flat());
  const message = `The totals leave out ${causes}. That is at most ${formatNumber(100 * worst, 2)}% of the area of any total.`;
  return { regions, checks: [warning("cells-omitted", message, remedy)] };
}
