import type { Geometry, Vector2 } from "@anisofield/anisotropy";
import { option, say, type Check, type Frame } from "@anisofield/core";
import { frameTransform, toSites, type Table } from "@anisofield/io";
import type { Extent } from "@anisofield/mesh";
import { formatNumber } from "@anisofield/pipeline";
import { DEVIATIONS, type LocalSd, type LocalSds } from "./deviations";
import { createInterpolator } from "./interpolate";
import { counted, refuse } from "./refuse";
import { readGeometry } from "./parameters";
import type { SimulateOptions } from "./types";

/** The parameters that vary, at a place in the plane. */
export type Varying = (x: number, y: number) => Partial<Geometry>;

const COLUMNS = ["range", "kappa", "ratio", "azimuth", "v1", "v2"] as const;

/** The examples of Llamazares-Elias, Latz and Lindgren (arXiv:2409.02331). In both, |v| is the distance from 0. */
const EXAMPLES = new Map<unknown, (x: number, y: number) => Vector2>([
  // The long axis is along (−y, x), so v has twice that angle.
  ["rotational", (x, y) => [(y * y - x * x) / (Math.hypot(x, y) || 1), (-2 * x * y) / (Math.hypot(x, y) || 1)]],
  ["radial", (x, y) => [x, y]],
]);
export const EXAMPLE_DOMAIN: readonly number[] = [-4, -4, 4, 4];

export function varyingTable({ varying }: SimulateOptions): Table | undefined {
  if (typeof varying === "string" && !EXAMPLES.has(varying)) {
    refuse(
      `There is no example "${varying}".`,
      'Give rotational or radial. To give a path, import from "anisofield/node".',
    );
  }
  return typeof varying === "object" ? varying : undefined;
}

export const clampTo = ({ minX, minY, maxX, maxY }: Extent, x: number, y: number): Vector2 => [
  Math.min(Math.max(x, minX), maxX),
  Math.min(Math.max(y, minY), maxY),
];

/** A mesh reaches far past the box, where a formula may make no sense: there, the parameters stop growing. */
export async function readVarying(
  options: SimulateOptions,
  { frame, box }: { frame: Frame; box: Extent },
): Promise<{ at?: Varying; sds?: LocalSds; checks: readonly Check[] }> {
  const { varying } = options;
  const place = (x: number, y: number) => (): string => `At (${formatNumber(x)}, ${formatNumber(y)})`;
  const table = varyingTable(options);
  if (table) return fromTable(table, frame, box, options);
  if (typeof varying === "function") {
    const { fromPlane } = await frameTransform(frame);
    const at: Varying = (east, north) => {
      const [x, y] = fromPlane(Float64Array.from(clampTo(box, east, north)));
      const found = readGeometry(Object(varying(x, y)), place(x, y));
      if (found.range ?? found.v) return found;
      return refuse(
        `${place(x, y)()}: \`varying\` gives no parameter.`,
        `Return an object with some of ${COLUMNS.join(", ")}.`,
      );
    };
    return { at, checks: [] };
  }
  const example = EXAMPLES.get(varying);
  if (!example) return { checks: [] };
  const farthest = Math.hypot(Math.max(-box.minX, box.maxX), Math.max(-box.minY, box.maxY));
  readGeometry(
    { v1: farthest },
    () => say`In the ${String(varying)} example, at the ${option("domain")}'s farthest corner`,
  );
  const at: Varying = (x, y) => {
    const shrink = Math.min(farthest / Math.hypot(x, y), 1);
    return { v: example(shrink * x, shrink * y) };
  };
  return { at, checks: [] };
}

async function fromTable(table: Table, frame: Frame, box: Extent, options: SimulateOptions) {
  const { source } = table;
  const has = (name: string): boolean => table.columns.some((column) => column.trim().toLowerCase() === name);
  const names = COLUMNS.filter(has);
  const ofSds = DEVIATIONS.filter((name) => has(name) && options[name] === undefined);
  if (names.length === 0) {
    const problem = `${source} has no parameter among its columns ${table.columns.map((name) => `"${name}"`).join(", ")}.`;
    refuse(
      problem,
      say`Give ${option("varying")} a table with range or kappa, with ratio and azimuth, or with v1 and v2.`,
      "missing-column",
    );
  }
  const covariates = [...names, ...ofSds].map((name) => ({ name, kind: "number" as const }));
  const sites = await toSites(table, { frame, missing: options.missing, covariates });
  const cells = (sites.covariates ?? []).map(({ values }) => values as Float64Array);
  const [points, values]: number[][] = [[], []];
  const logSds = ofSds.map((): number[] => []);
  let first: Partial<Geometry> | undefined;
  table.rows.forEach((row, i) => {
    const [x, y] = sites.points.subarray(2 * i);
    if (Number.isNaN(x + y) || cells.some((column) => Number.isNaN(column[i]))) return;
    const found = readGeometry(
      Object.fromEntries(names.map((name, k) => [name, cells[k][i]])),
      () => `${source}, row ${row}`,
    );
    first ??= found;
    points.push(x, y);
    ofSds.forEach((name, k) => {
      const sd = cells[names.length + k][i];
      if (!(sd > 0))
        refuse(
          `${source}, row ${row}: the ${name} is ${sd}.`,
          say`Give a number above 0, or one ${option(name)} for all places.`,
        );
      logSds[k].push(Math.log(sd));
    });
    // In v, azimuths of 179° and 1° average to 0°.
    values.push(Math.log(found.range ?? 1), ...(found.v ?? [0, 0]));
  });
  const given = first ?? refuse(`No row of ${source} is complete.`, "Fill in the missing cells.", "no-sites");
  const interpolate = createInterpolator(Float64Array.from(points), Float64Array.from(values));
  const at: Varying = (x, y) => {
    const [logRange, v1, v2] = interpolate(...clampTo(box, x, y));
    return { range: given.range && Math.exp(logRange), v: given.v && [v1, v2] };
  };

  const sds = Object.fromEntries(ofSds.map((name, k) => [name, localSd(points, logSds[k], box)]));

  const checks = [...sites.checks];
  const dropped = table.rows.length - points.length / 2;
  if (dropped > 0) {
    const message = `A missing cell leaves out ${counted(dropped, "row")} of ${source}.`;
    checks.push({ code: "rows-dropped", severity: "note", message, remedy: "" });
  }
  const reach = Math.hypot(box.maxX - box.minX, box.maxY - box.minY);
  const near = (x: number, y: number): boolean => {
    const [east, north] = clampTo(box, x, y);
    return Math.hypot(x - east, y - north) <= reach;
  };
  if (!points.some((x, k) => k % 2 === 0 && near(x, points[k + 1]))) {
    const message = `Every point of ${source} is far from the region.`;
    checks.push({
      code: "far-from-data",
      severity: "warning",
      message,
      remedy: "Check that both are in the same units.",
    });
  }
  return { at, sds, checks };
}

function localSd(known: readonly number[], logs: readonly number[], box: Extent): LocalSd {
  const level = logs.reduce((sum, log) => sum + log) / logs.length;
  const interpolate = createInterpolator(Float64Array.from(known), Float64Array.from(logs));
  const factorAt = (x: number, y: number): number =>
    Number.isNaN(x + y) ? NaN : Math.exp(interpolate(...clampTo(box, x, y))[0] - level);
  return {
    typical: Math.exp(level),
    factors: (points) => new Float64Array(points.length / 2).map((_, i) => factorAt(points[2 * i], points[2 * i + 1])),
  };
}
