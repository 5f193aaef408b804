import assert from "node:assert/strict";
import { buildMesh, createLocator, validateMesh } from "@anisofield/mesh";

const points = Float64Array.of(0, 0, 10, 1, 7, 8, 2, 6);
const mesh = buildMesh({ points, maxEdge: 1, outerEdge: 2, extension: 4 });
assert.deepEqual(validateMesh(mesh, { minAngle: 20 }), []);

// Barycentric weights give back the point.
const { columns, weights } = createLocator(mesh).project(Float64Array.of(5, 4));
const x = weights.reduce((sum, weight, k) => sum + weight * mesh.vertices[2 * columns[k]], 0);
assert.ok(Math.abs(x - 5) < 1e-12);
