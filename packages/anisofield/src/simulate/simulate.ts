// Puts tables, files and reference systems into the simulator's plane.
import { createCheck, InputError, option, say, type Check, type Frame } from "@anisofield/core";
import { acceptDeclared, simulateOptions } from "@anisofield/core/options";
import { tableColumns, toLocations, toSites, type Table } from "@anisofield/io";
import { convexHull } from "@anisofield/mesh";
import { checkSimulateOptions, simulate } from "@anisofield/simulate";
import { coordinateColumns } from "../columns";
import { frameOfCrs, toMesh, toPolygons, toTable } from "../input";
import { withDefaults } from "../plugins";
import { isFit, tabulateFit } from "./from-fit";
import type { SimulateOptions, Simulation } from "./types";

export async function runSimulation(given: SimulateOptions): Promise<Simulation> {
  const list = simulateOptions();
  const { options, checks: unknown } = acceptDeclared(list, given);
  const method = checkSimulateOptions(options);
  const { at, x, y, missing } = options;
  if (typeof at === "string") {
    const problem = "The points must be a table or an array of rows.";
    throw new InputError({ code: "invalid-data", problem, remedy: 'To give a path, import from "anisofield/node".' });
  }
  const table = at ? toTable(at) : undefined;
  const { varying, fit, region } = await openVarying(options);
  const frame =
    fit?.data.frame ?? (await chooseFrame(options, table ?? (typeof varying === "object" ? varying : undefined)));
  const sites = table && frame && (await toSites(table, { frame, x, y, missing }));
  if (sites && !sites.points.some((value, k) => Number.isFinite(value + sites.points[k ^ 1]))) {
    const problem = `No row of ${table.source} has both coordinates.`;
    throw new InputError({ code: "no-sites", problem, remedy: "Fill in the missing cells." });
  }
  const boundary = (await toPolygons(options.boundary, frame)) ?? (options.domain ? undefined : region);

  // The frame now stands for the three that name coordinates.
  const passed = list.options.map(({ name }) => name).filter((name) => !["crs", "x", "y"].includes(name));
  const result = await simulate({
    ...Object.fromEntries(Object.entries(options).filter(([name]) => passed.includes(name))),
    ...{ method, frame, boundary, varying, at: sites?.points },
    mesh: toMesh(options.mesh),
    plugins: withDefaults(options.plugins),
  });
  const { summary, observations } = result;
  const notes = projectionNotes(result.frame, options.crs === undefined && !fit ? boundary?.flat(3) : undefined);
  return {
    ...result,
    summary: { ...summary, checks: [...unknown, ...(sites?.checks ?? []), ...notes, ...summary.checks] },
    observations: observations && {
      ...observations,
      columns: table ? tableColumns(table) : coordinateColumns(result.frame, observations.points),
    },
  };
}

/** A fit brings its own plane and region. */
async function openVarying({ varying, crs }: SimulateOptions) {
  if (!isFit(varying)) return { varying: typeof varying === "object" ? toTable(varying) : varying };
  if (crs !== undefined) {
    const problem = say`A fit in ${option("varying")} has its own reference system, which ${option("crs")} cannot change.`;
    throw new InputError({ code: "invalid-option", problem, remedy: "Leave that out." });
  }
  const { table, region } = await tabulateFit(varying);
  return { varying: table, fit: varying, region };
}

/** A table decides the plane, as it would in a fit. Otherwise the region's own corners do. */
async function chooseFrame(options: SimulateOptions, table?: Table): Promise<Frame | undefined> {
  const { crs, domain, boundary } = options;
  if (table) return (await toLocations(table, options)).frame;
  if (crs === undefined) return undefined;
  // Only degrees need the corners; a boundary may be in another system than a projected `crs`.
  const probe = await frameOfCrs(crs);
  if (probe.projection === null) return probe;
  const written = (await toPolygons(boundary))?.flat(3);
  if (!written && !domain) {
    const problem = `${crs} is in degrees, and the region is not given.`;
    throw new InputError({
      code: "invalid-option",
      problem,
      remedy: say`Add ${option("domain")} or ${option("boundary")}.`,
    });
  }
  const [west, south, east, north] = domain ?? [];
  const corners = domain
    ? Float64Array.of(west, south, east, south, east, north, west, north)
    : convexHull(Float64Array.from(written ?? []));
  return { ...(await frameOfCrs(crs, corners)), x: "lon", y: "lat" };
}

/** `corners` are those of a boundary whose reference system is not given. */
function projectionNotes({ projection }: Frame, corners?: readonly number[]): Check[] {
  if (projection !== null) {
    const message =
      "Longitude and latitude are projected stereographically. The grid lies in that plane, and lengths are in km.";
    return [createCheck("note", "projection", message)];
  }
  if (!corners?.every((value, k) => Math.abs(value) <= (k % 2 ? 90 : 360))) return [];
  const remedy = say`If they are degrees, add ${option("crs", "EPSG:4326")}.`;
  return [createCheck("note", "projection", "The boundary's coordinates are taken as planar.", remedy)];
}
