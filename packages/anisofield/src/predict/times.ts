import { createCheck, distinctTimes, formatTime, InputError, option, say } from "@anisofield/core";
import type { DateOrder, Points, TimeAxis } from "@anisofield/core";
import { refuseOption } from "@anisofield/core/options";
import { parseTimes, type OutputColumn } from "@anisofield/io";
import { atTimes, requireTimes, timesOf, type Fit } from "@anisofield/pipeline";
import { findLattice } from "./grid";
import type { Lattice, Places, Prediction, PredictionTimes } from "./types";

/** Their results take about 700 MB. */
const MOST_ROWS = 5_000_000;

/** By default a grid's longer side has 200 cells, and fewer where its square at every time would pass this. */
const USUAL_ROWS = 1_000_000;

export const cellsAlong = ({ length }: readonly number[]): number | undefined =>
  200 ** 2 * length > USUAL_ROWS ? Math.sqrt(USUAL_ROWS / length) : undefined;

type Asked = number | string | readonly (number | string)[];

/** Undefined if the model is not in time. Observations that came with bare times have numbers in a column "time". */
export const axisOf = ({ data }: Fit): TimeAxis | undefined =>
  data.time ?? (data.columns?.time && { name: "time", kind: "number" });

/** The times that an option names, as the fit counts them. Undefined if it names none. */
export function askedTimes<Name extends string>(
  fit: Fit,
  name: Name,
  options: { readonly [Key in Name]?: Asked } & { readonly dateOrder?: DateOrder },
): number[] | undefined {
  const asked: Asked = options[name] ?? [];
  const given = [asked].flat();
  if (given.length === 0) return undefined;
  const axis = axisOf(fit);
  if (!axis)
    refuseOption(say`${option(name)} is for a model in time.`, say`Leave it out, or fit with ${option("time")}.`);
  return parseTimes(given, { name, axis, dateOrder: options.dateOrder });
}

/** The CSV column of the times, and what a prediction says of them. */
function describeTimes(axis: TimeAxis, times: Float64Array): { column: OutputColumn; times: PredictionTimes } {
  const distinct = distinctTimes(times);
  const values = distinct.map((time) => (axis.kind === "date" ? formatTime(time, axis) : time));
  const places = new Map(distinct.map((time, t) => [time, t]));
  const indices = Int32Array.from(times, (time) => places.get(time) ?? -1);
  const written = axis.kind === "date" ? Array.from(indices, (t) => values[t] ?? null) : times;
  return { column: { name: axis.name, values: written }, times: { name: axis.name, values, indices } };
}

/** The grid that rows form, if no place comes twice at one time. */
async function latticeInTime(fit: Fit, points: Points, { values, indices }: PredictionTimes): Promise<Lattice | null> {
  const [numbers, distinct] = [new Map<string, number>(), [] as number[]];
  const placeOf = indices.map((_, i) => {
    const [x, y] = [points[2 * i], points[2 * i + 1]];
    const place = numbers.get(`${x} ${y}`) ?? distinct.push(x, y) / 2 - 1;
    numbers.set(`${x} ${y}`, place);
    return place;
  });
  const pairs = new Set(Array.from(placeOf, (place, i) => place * (values.length + 1) + indices[i]));
  const lattice = pairs.size === indices.length ? await findLattice(Float64Array.from(distinct), fit.data.frame) : null;
  return lattice && { ...lattice, cells: placeOf.map((place) => lattice.cells[place]) };
}

export function repeated<Values extends Float64Array | Int32Array>(values: Values, count: number): Values {
  const all = new (values.constructor as new (length: number) => Values)(count * values.length);
  for (let t = 0; t < count; t++) all.set(values, t * values.length);
  return all;
}

function repeatColumn({ name, values }: OutputColumn, count: number): OutputColumn {
  if (values instanceof Float64Array) return { name, values: repeated(values, count) };
  return { name, values: Array.from({ length: count * values.length }, (_, i) => values[i % values.length]) };
}

/**
 * For a model in time, a row for each place at each time, one time after another. Sites that have times of their own keep
 * them, unless others are `asked` for. `sites` stay as they are, with `repeats` for their times.
 */
export async function placeInTime(fit: Fit, places: Places, asked: readonly number[] | undefined): Promise<Places> {
  const axis = axisOf(fit);
  if (!axis) return places;
  const { sites, points, lattice, fieldOnly } = places;
  const own = sites.columns?.time;
  if (own && !asked) {
    const { times } = describeTimes(axis, own);
    const timed = fieldOnly ? sites : atTimes(fit, sites, own);
    return { ...places, sites: timed, times, lattice: await latticeInTime(fit, points, times) };
  }

  const repeats = asked ? distinctTimes(asked) : timesOf(fit);
  if (!fieldOnly) requireTimes(fit, repeats);
  const count = points.length / 2;
  if (count * repeats.length > MOST_ROWS) {
    const [cells, limit] = [count, MOST_ROWS].map((n) => n.toLocaleString("en"));
    throw new InputError({
      code: "too-large",
      problem: `${cells} points at ${repeats.length} times pass the limit of ${limit} predictions.`,
      remedy: say`Choose some times with ${option("times")}, or use a larger ${option("cell")} or fewer points.`,
    });
  }
  const all = new Float64Array(count * repeats.length).map((_, i) => repeats[Math.floor(i / count)]);
  const { column, times } = describeTimes(axis, all);
  const kept = places.columns.filter(({ name }) => !own || name.toLowerCase() !== axis.name.toLowerCase());
  const message = say`Every point is predicted at the times of ${option("times")}, and not at its own "${axis.name}".`;
  const notes = own
    ? [createCheck("note", "times-replaced", message, say`To use that column, leave out ${option("times")}.`)]
    : [];
  // A true value belongs to one time.
  const values = !own && repeats.length === 1 ? sites.values : undefined;
  return {
    ...{ ...places, sites: { ...sites, values }, repeats, times, points: repeated(points, repeats.length) },
    columns: [...kept.map((each) => repeatColumn(each, repeats.length)), column],
    lattice: lattice && { ...lattice, cells: repeated(lattice.cells, repeats.length) },
    checks: [...places.checks, ...notes],
  };
}

/** One value for each cell of the grid, and NaN where there is no point. In time, one such band after another. */
export function bandsOf(
  { times }: Pick<Prediction, "times">,
  { grid, cells }: Lattice,
  values: Float64Array,
): Float64Array {
  const size = grid.columns * grid.rows;
  const bands = new Float64Array(size * (times?.values.length ?? 1)).fill(NaN);
  for (let i = 0; i < cells.length; i++) {
    const band = times?.indices[i] ?? 0;
    if (band >= 0 && cells[i] >= 0) bands[band * size + cells[i]] = values[i];
  }
  return bands;
}
