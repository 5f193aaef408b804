import { createRandom } from "@anisofield/core";
import { buildMesh, createLocator } from "@anisofield/mesh";
import { against, fastest, printTable, time } from "../tools.js";

export default function geometry() {
  const random = createRandom(1);
  const points = new Float64Array(2e6).map(() => random.uniform());
  const corners = Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1);
  let mesh;
  const build = () => (mesh = buildMesh({ points: corners, maxEdge: 0.0043, outerEdge: 0.05, extension: 0.2 }));
  const meshing = fastest(1, build);
  const locating = fastest(1, () => createLocator(mesh).project(points));
  printTable([
    {
      "Work, first run": `A mesh of ${(mesh.vertices.length / 2).toLocaleString("en")} vertices`,
      Time: against(meshing, 1, time),
    },
    { "Work, first run": "Locating a million points in it", Time: against(locating, 1, time) },
  ]);
}
