import { kappaFromRange } from "@anisofield/anisotropy";
import { createCheck, option, say, type Phrase, type Projection, type SolverPlugin } from "@anisofield/core";
import { createLocator, extent, type Extent } from "@anisofield/mesh";
import { formatNumber } from "@anisofield/pipeline";
import { createVaryingField } from "@anisofield/spde";
import { checkMesh } from "./mesh-checks";
import { buildSimulationMesh, probesOf, type GeometryAt } from "./meshing";
import { counted, refuse } from "./refuse";
import type { Parameters } from "./parameters";
import { completePoints, type Region } from "./region";
import type { Source } from "./source";
import type { SimulateOptions } from "./types";
import type { Varying } from "./varying";

const describe = ({ minX, minY, maxX, maxY }: Extent): string =>
  `x from ${formatNumber(minX)} to ${formatNumber(maxX)} and y from ${formatNumber(minY)} to ${formatNumber(maxY)}`;

const countInside = ({ rowStarts }: Projection): number =>
  rowStarts.reduce((count, start, i) => count + Number(start < rowStarts[i + 1]), 0);

/** NaN for a point outside the mesh. */
function interpolate({ rowStarts, columns, weights }: Projection, field: Float64Array): Float64Array {
  const values = new Float64Array(rowStarts.length - 1);
  for (let i = 0; i < values.length; i++) {
    if (rowStarts[i] === rowStarts[i + 1]) values[i] = NaN;
    for (let e = rowStarts[i]; e < rowStarts[i + 1]; e++) values[i] += weights[e] * field[columns[e]];
  }
  return values;
}

export function femSource(
  region: Region,
  parameters: Parameters,
  { varying, solver, options }: { varying?: Varying; solver: SolverPlugin; options: SimulateOptions },
): Source {
  const at: GeometryAt = (x, y) => {
    const { range = parameters.range, v = parameters.v } = varying?.(x, y) ?? {};
    return { range, v };
  };
  const field = { at, varies: varying !== undefined, probes: probesOf(region) };
  const { mesh: given } = options;
  const mesh = given ?? buildSimulationMesh(region, field, options);
  const { vertices } = mesh;
  const locator = createLocator(mesh);
  const [cells, sites, anchor] = [region.cells, region.sites, region.anchor].map((points) => locator.project(points));
  const outside = (what: string | Phrase): never =>
    refuse(
      say`The mesh does not reach ${what}. It has ${describe(extent(vertices))}; the region has ${describe(region.box)}.`,
      given
        ? say`Check that both use the same units, or leave out ${option("mesh")}.`
        : say`Give a larger ${option("extension")}.`,
      "outside-mesh",
    );
  if (countInside(cells) === 0) outside("any cell of the grid");
  if (countInside(anchor) < region.anchor.length / 2) outside(say`the point of ${option("covarianceWith")}`);
  const checks = checkMesh(mesh, { ...field, area: region.area, locator }, options);
  const emptyCells = region.cells.length / 2 - countInside(cells);
  const emptySites = completePoints(region.sites).length / 2 - countInside(sites);
  if (emptySites > 0 && countInside(sites) === 0) outside("any of the points");
  if (emptyCells + emptySites > 0) {
    const empty = counted(emptyCells, "cell") + (emptySites > 0 ? ` and ${counted(emptySites, "point")}` : "");
    const remedy = given
      ? say`Give a ${option("boundary")} or a ${option("domain")} inside the mesh.`
      : say`Give a larger ${option("extension")}.`;
    checks.push(createCheck("warning", "outside-mesh", `The mesh does not reach ${empty}, left empty.`, remedy));
  }

  const size = vertices.length / 2;
  const [kappa, v1, v2] = [0, 1, 2].map(() => new Float64Array(size));
  for (let j = 0; j < size; j++) {
    const { range, v } = at(vertices[2 * j], vertices[2 * j + 1]);
    [kappa[j], v1[j], v2[j]] = [kappaFromRange(range), ...v];
  }
  const solution = createVaryingField(mesh, { kappa, v1, v2, sigma: parameters.sigma, solver });
  return {
    draw(random) {
      const weights = solution.sample(random);
      return { cells: interpolate(cells, weights), sites: interpolate(sites, weights) };
    },
    covariance() {
      const weights = new Float64Array(size);
      for (let e = 0; e < anchor.rowStarts[1]; e++) weights[anchor.columns[e]] += anchor.weights[e];
      return interpolate(cells, solution.covarianceWith(weights));
    },
    vertices: size,
    checks,
  };
}
