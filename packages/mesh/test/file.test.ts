import { InputError } from "@anisofield/core";
import { describeWith, readShared } from "#testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { buildMesh, meshBoundary, meshToJson, parseMesh, validateMesh } from "../src";
import { flat, scatter, square } from "./helpers";

const vertices = square(0, 1);
const triangles = [
  [0, 1, 2],
  [0, 2, 3],
];

test("a mesh comes back unchanged from its file", () => {
  const mesh = buildMesh({ points: flat(scatter(20)), maxEdge: 0.2 });
  expect(parseMesh(JSON.parse(JSON.stringify(meshToJson(mesh))))).toEqual(mesh);
});

test("triangles of mixed orientation come back counter-clockwise", () => {
  expect(
    meshToJson(
      parseMesh({
        vertices,
        triangles: [
          [0, 2, 1],
          [0, 2, 3],
        ],
      }),
    ).triangles,
  ).toEqual(triangles);
});

test.each([
  ['there is no list "vertices"', null],
  ['there is no list "triangles"', { vertices }],
  ["there are no triangles", { vertices, triangles: [] }],
  ["vertex 4 is not a pair of finite numbers", { vertices: [...vertices, [0, null]], triangles }],
  ["vertex 0 is not a pair of finite numbers", { vertices: [[0, Infinity]], triangles }],
  ["triangle 0 is not three whole numbers", { vertices, triangles: [[0, 1, 2.5]] }],
  ["triangle 0 names vertex 4294967296", { vertices, triangles: [[2 ** 32, 1, 2]] }],
  ["triangle 2 has no area", { vertices, triangles: [...triangles, [0, 1, 1]] }],
  [
    "triangle 0 has no area",
    {
      vertices: [
        [0, 0],
        [0.1, 0.3],
        [0.3, 0.9],
      ],
      triangles: [[0, 1, 2]],
    },
  ],
  ["triangle 2 repeats triangle 0", { vertices, triangles: [...triangles, [2, 1, 0]] }],
  [
    "triangles 0 and 1 overlap",
    {
      vertices,
      triangles: [
        [0, 1, 2],
        [0, 1, 3],
      ],
    },
  ],
  ["vertex 3 is in no triangle", { vertices, triangles: [[0, 1, 2]] }],
])("a broken file is refused by name: %s", (fault, json) => {
  expect(() => parseMesh(json, { source: "mesh.json" })).toThrow(InputError);
  expect(() => parseMesh(json, { source: "mesh.json" })).toThrow(`mesh.json: ${fault}`);
});

test("a file that counts from 1 is told so", () => {
  expect(() =>
    parseMesh({
      vertices,
      triangles: [
        [1, 2, 3],
        [1, 3, 4],
      ],
    }),
  ).toThrow("subtract 1");
});

test("any JSON is either a sound mesh or refused as input", () => {
  const indices = fc.array(fc.array(fc.integer({ min: -1, max: 4 }), { minLength: 3, maxLength: 3 }), { maxLength: 3 });
  const files = fc.record({
    vertices: fc.oneof(fc.constant(vertices), fc.jsonValue()),
    triangles: fc.oneof(indices, fc.jsonValue()),
  });
  fc.assert(
    fc.property(fc.oneof(files, fc.jsonValue()), (json) => {
      try {
        return validateMesh(parseMesh(json)).length === 0;
      } catch (error) {
        return error instanceof InputError;
      }
    }),
  );
});

test("the validator finds clockwise triangles, small angles and long edges", () => {
  const mesh = parseMesh({ vertices, triangles });
  expect(validateMesh(mesh, { minAngle: 45, maxEdge: Math.SQRT2 })).toEqual([]);
  expect(validateMesh(mesh, { minAngle: 45.1 })[0]).toMatch("below 45.1°");
  expect(validateMesh(mesh, { maxEdge: 1.4 })[0]).toMatch("above 1.4");
  expect(validateMesh({ ...mesh, triangles: Int32Array.of(0, 2, 1, 0, 2, 3) })).toEqual(["triangle 0 runs clockwise"]);
});

test("a square's boundary is its four sides, counter-clockwise", () => {
  expect(meshBoundary(parseMesh({ vertices, triangles }))).toEqual(Int32Array.of(0, 1, 1, 2, 2, 3, 3, 0));
});

describeWith("shared", "the paper's mesh", () => {
  test("is read, and has the boundary that Euler's formula gives a disc", () => {
    const mesh = parseMesh(JSON.parse(readShared("data/norway/mesh.json")));
    expect(mesh.vertices.length / 2).toBe(1235);
    expect(meshBoundary(mesh).length / 2).toBe(2 * 1235 - mesh.triangles.length / 3 - 2);
  });
});
