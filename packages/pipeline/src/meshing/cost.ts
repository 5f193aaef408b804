import { distinctTimes, InputError, option, say } from "@anisofield/core";
import type { Check, Field, ModelSpec, Registry } from "@anisofield/core";
import { note, ok } from "../checks/check";
import { distinctPlaces } from "../data/neighbours";
import { counted } from "../format";
import { clamp, indices } from "../numbers";
import { tokenField, type ModelData } from "../spec/model";
import type { FitOptions } from "../spec/options";
import { twinSpec } from "../spec/spec";

/**
 * The operations of one factorization that a fit may spend, for a field that states its cost. In proportion to the rows,
 * the mesh stays the same as times are added. 2e10 take about a second.
 */
const BUDGET = { perRow: 3e6, least: 5e8, most: 2e11 };
/** Laplace's approximation takes about this many times the work for one evaluation. */
const NEWTON = 4;
/** A mesh with fewer shows no pattern at all. */
const LEAST_VERTICES = 150;
/** Dense blocks beyond this take several gigabytes. */
const MOST_DENSE = 3e10;
/** Whoever gives one of these wants a mesh, or has chosen the field. */
const CHOOSING = ["field", "mesh", "mesh2", "maxEdge", "maxEdge2", "maxVertices", "extension", "minAngle"] as const;
/** A window of this many times and rows shows both the range and the persistence. */
const WINDOW = { times: 4, rows: 1500 };

interface Setting {
  readonly registry: Registry;
  readonly options: FitOptions;
  readonly spec: ModelSpec;
  readonly laplace: boolean;
}
type Data = Pick<ModelData, "points" | "columns">;

/** Only a wrapper multiplies the weights. */
function costOf({ registry, options, spec }: Setting, data: Data): Field["cost"] {
  const [part] = spec.fields;
  return part.within && tokenField(registry, part, options.solver, data).cost;
}

const budgetOf = ({ laplace, spec }: Setting, { points }: Data): number =>
  clamp((BUDGET.perRow * points.length) / 2, BUDGET.least, BUDGET.most) / (laplace ? NEWTON : 1) / spec.fields.length;

/** The most vertices at which one factorization stays within the budget. Infinite for an ordinary field. */
export function affordableVertices(setting: Setting, data: Data, budget: number = budgetOf(setting, data)): number {
  const cost = costOf(setting, data);
  if (!cost) return Infinity;
  let vertices = LEAST_VERTICES;
  while (cost(1.03 * vertices, "mesh") <= budget) vertices *= 1.03;
  return Math.round(vertices);
}

/** The rows of a few consecutive times in the middle of the data. Undefined where it has no times. */
export function windowRows({ columns }: Data): number[] | undefined {
  const column = columns?.time;
  if (!column) return undefined;
  const times = distinctTimes(column);
  for (let count = Math.min(WINDOW.times, times.length); ; count++) {
    const first = Math.floor((times.length - count) / 2);
    const rows = indices(column.length).filter(
      (i) => column[i] >= times[first] && column[i] <= times[first + count - 1],
    );
    if (rows.length >= WINDOW.rows || count === times.length) return rows;
  }
}

/** For a field that states its cost: dense blocks at the stations where they are cheaper than the mesh would be. */
export function cheaperForm(setting: Setting, data: Data): { spec: ModelSpec; checks: Check[] } {
  const { registry, options, spec } = setting;
  const [{ name }] = spec.fields;
  const cost = costOf(setting, data);
  if (!cost) return { spec, checks: [] };
  const [places, rows] = [distinctPlaces(data.points).length / 2, data.points.length / 2];
  const [dense, stations] = [cost(places, "dense"), counted(places, "place")];
  if (!registry.get("field", name).needsMesh) {
    if (dense <= MOST_DENSE) return { spec, checks: [] };
    throw new InputError({
      code: "too-large",
      problem: say`With ${option("time")}, the ${name} field holds each of the ${stations} at every time, which is too much.`,
      remedy: say`Use ${option("field", "spde")}, or give fewer times with ${option("timeStep")}.`,
    });
  }
  const twin = twinSpec(registry, spec);
  if (!twin || CHOOSING.some((each) => options[each] !== undefined)) return { spec, checks: [] };
  // Places that are each visited once are no stations, and a mesh makes large maps and totals of them far cheaper.
  const repeated = rows >= 2 * places;
  if (repeated && dense <= Math.min(cost(affordableVertices(setting, data), "mesh"), MOST_DENSE)) {
    const message = `The rows repeat at ${stations}, so the fit uses dense blocks there (the ${twin.fields[0].name} field), which cost less than a mesh.`;
    return { spec: twin, checks: [note("field", message, say`To use a mesh, give ${option("field", name)}.`)] };
  }
  const why = repeated ? `which costs less than dense blocks at the ${stations}` : "since its places seldom repeat";
  return { spec, checks: [ok("field", `The fit uses a mesh, ${why}.`)] };
}
