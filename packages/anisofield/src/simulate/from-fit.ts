import { vectorFromAxes } from "@anisofield/anisotropy";
import { InputError, option, say, type Polygon } from "@anisofield/core";
import { frameTransform, type Table } from "@anisofield/io";
import { convexHull, extent } from "@anisofield/mesh";
import { localParameters, type Fit } from "@anisofield/pipeline";
import { toTable } from "../input";

/** Ten cells to the shortest half wave that a surface can have. */
const CELLS = 80;

export const isFit = (given: unknown): given is Fit => Object(given).format === "anisofield-fit";

/** A fit's surfaces at its MAP, as a table over all of its region, which is its boundary or else the data's hull. */
export async function tabulateFit(fit: Fit): Promise<{ table: Table; region: readonly Polygon[] }> {
  const { frame, points, source } = fit.data;
  const hull = convexHull(Float64Array.from(points));
  const ring = Array.from({ length: hull.length / 2 }, (_, i) => [hull[2 * i], hull[2 * i + 1]] as const);
  const region = fit.model.boundary ?? [[ring]];
  const { minX, minY, maxX, maxY } = extent(Float64Array.from([...hull, ...region.flat(3)]));
  const cell = Math.max(maxX - minX, maxY - minY) / CELLS;
  const [columns, rows] = [maxX - minX, maxY - minY].map((side) => Math.ceil(side / cell) + 1);
  const nodes = new Float64Array(2 * columns * rows).map((_, k) =>
    k % 2 ? minY + cell * Math.floor((k >> 1) / columns) : minX + cell * ((k >> 1) % columns),
  );
  const { varies, range, ratio, azimuth, sigma, noise } = localParameters(fit, nodes);
  if (!varies) {
    throw new InputError({
      code: "invalid-option",
      problem: say`The fit${source ? ` of ${source}` : ""} was made without ${option("vary")}, so nothing in it varies.`,
      remedy: say`Give its parameters with ${option("range")}, ${option("ratio")}, ${option("azimuth")} and ${option("sigma")}.`,
    });
  }
  const at = (await frameTransform(frame)).fromPlane(nodes);
  const records = Array.from(range, (_, i) => {
    const [v1, v2] = vectorFromAxes({ ratio: ratio[i], azimuth: azimuth[i] });
    const sds = { sigma: sigma[i], ...(!Number.isNaN(noise[i]) && { noise: noise[i] }) };
    return { [frame.x]: at[2 * i], [frame.y]: at[2 * i + 1], range: range[i], v1, v2, ...sds };
  });
  return { table: toTable(records), region };
}
