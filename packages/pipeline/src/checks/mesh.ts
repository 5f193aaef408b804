import { ellipse, type Geometry } from "@anisofield/anisotropy";
import { option, say, type Check, type Points } from "@anisofield/core";
import { counted, formatNumber } from "../format";
import { EDGES_PER_RANGE, type ChosenMesh } from "../meshing/choose";
import { clearance, edgesAround } from "../meshing/measure";
import { orderStatistic } from "../numbers";
import type { MeshError, MeshSummary } from "../types";
import { note, ok, warning } from "./check";

export const MOST_SHIFT = 0.5;
// Where the error was not measured, the edges are judged against the range.
const LEAST_EDGES_PER_RANGE = 5;
// At one range from a Neumann boundary the variance is 1% too high; at half a range, 14%.
const LEAST_CLEARANCE = 0.75;
const MOST_POINTS_FOR_EXACT = 2000;
// About what the default solver holds.
const MOST_ADVISED_VERTICES = 2_000_000;

const REFERENCES: Record<MeshError["reference"], string> = {
  exact: "the exact field",
  "exact-subset": "the exact field on a subset of the data",
  "finer-mesh": "a finer mesh",
};

export function meshChecks(
  meshes: readonly ChosenMesh[],
  summary: MeshSummary,
  points: Points,
  geometries: readonly (Geometry | undefined)[],
  allows: { readonly exact: boolean; readonly neighbours: boolean; readonly evenMesh: boolean },
): Check[] {
  const fields = geometries.filter((geometry) => geometry !== undefined);
  if (fields.length < meshes.length) return [judgeWithoutRange(summary)];
  const { error, vertices } = summary;
  const edgesPerRange = fields.map(
    ({ range, v }, f) => range / orderStatistic(edgesAround(meshes[f].mesh, points, v), 0.5),
  );
  const coarse = error ? error.shift > MOST_SHIFT : Math.min(...edgesPerRange) < LEAST_EDGES_PER_RANGE;
  const finding = error
    ? `The mesh moves no parameter by more than ${error.shift.toFixed(2)} posterior SD, against ${REFERENCES[error.reference]}.`
    : `A range spans ${formatNumber(Math.min(...edgesPerRange), 2)} edges of the mesh at the data.`;
  const fault = error
    ? `The mesh is too coarse: it moves ${error.parameter} by ${error.shift.toFixed(2)} posterior SD, against ${REFERENCES[error.reference]}.`
    : `The mesh is too coarse. ${finding}`;
  const edge = formatNumber(Math.min(ellipse(fields[0]).minor / EDGES_PER_RANGE, 0.6 * summary.edge), 2);
  // The error falls about as one over the vertices.
  const growth = Math.max(3, (2 * (error?.shift ?? 0)) / MOST_SHIFT);
  const budget = Math.min(Number((vertices * growth).toPrecision(2)), MOST_ADVISED_VERTICES);
  const [{ automatic, limited }] = meshes;
  // One edge everywhere costs far more than a graded mesh, so a larger budget comes first.
  const finer = !automatic
    ? allows.evenMesh
      ? say`give ${option("maxEdge", edge)}, or try the automatic mesh`
      : "try the automatic mesh"
    : limited
      ? say`raise its budget with ${option("maxVertices", budget)}`
      : say`give ${option("maxEdge", edge)}, which takes many more vertices`;
  const count = points.length / 2;
  const meshless = allows.neighbours ? say` Or fit with ${option("neighbours")}, which needs no mesh.` : "";
  const remedy =
    allows.exact && count <= MOST_POINTS_FOR_EXACT
      ? say`For ${counted(count, "point")}, ${option("field", "exact")} needs no mesh. Or ${finer}.`
      : say`To fix it, ${finer}.${meshless}`;

  const margins = fields.map(({ range, v }, f) => clearance(meshes[f].mesh, points, v) / range);
  const margin = Math.min(...margins);
  const reach = `${formatNumber(margin, 2)} ranges past the data`;
  const extension = formatNumber(2 * ellipse(fields[margins.indexOf(margin)]).major, 2);
  const clear = margin >= LEAST_CLEARANCE;
  const first =
    clear || !error || error.reference === "finer-mesh" ? "" : "Widen it first: its near outline may be the cause. ";
  return [
    coarse ? warning("mesh-coarse", fault, say`${first}${remedy}`) : ok("mesh-coarse", finding),
    clear
      ? ok("mesh-boundary", `The mesh reaches ${reach}.`)
      : warning(
          "mesh-boundary",
          `The mesh reaches only ${reach}, and its outline inflates the variance nearby.`,
          say`Build it with ${option("extension", extension)}.`,
        ),
  ];
}

/** With no range to hold the edges against, only a measured error says anything. */
function judgeWithoutRange({ error }: MeshSummary): Check {
  const remedy = say`Fit again with a smaller ${option("maxEdge")}, and see what moves.`;
  if (!error) return note("mesh-coarse", "The field describes no range, so its mesh was not judged.", remedy);
  const moved = `The mesh moves ${error.parameter} by ${error.shift.toFixed(2)} posterior SD, against ${REFERENCES[error.reference]}.`;
  return error.shift > MOST_SHIFT ? warning("mesh-coarse", moved, remedy) : ok("mesh-coarse", moved);
}
