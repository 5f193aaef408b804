import { expect, it } from "vitest";
import { demoData, fit, mesh, predict, simulate } from "../src";

const rows = demoData().rows.slice(0, 20);
const [x, y, rainfall] = (["x", "y", "rainfall"] as const).map((name) => rows.map((row) => row[name]));
const QUICK = { value: "rainfall", field: "exact", engine: "laplace" };

it("columns give the fit, the predictions and the simulation that rows give", async () => {
  const columns = { x: Float64Array.from(x), y, rainfall } as never;
  const fitted = await fit(rows, QUICK);
  expect((await fit(columns, QUICK)).summary).toEqual(fitted.summary);
  expect((await predict(fitted, { at: columns })).mean).toEqual((await predict(fitted, { at: rows })).mean);
  const settings = { method: "fft", cell: 5 } as const;
  expect(await simulate({ ...settings, at: columns })).toEqual(await simulate({ ...settings, at: rows }));
});

it.each(["points", "cells", "values", "length"])("a column may be called %s, and may have gaps", async (name) => {
  const columns = { x, y, [name]: [null, NaN, ...rainfall.slice(2)] } as never;
  const { data } = await fit(columns, { ...QUICK, value: name });
  expect(Array.from(data.values)).toEqual(rainfall.slice(2));
});

it.each<[string, unknown, RegExp]>([
  ["uneven columns", { x, y, rainfall: [1] }, /"x" has 20 and "rainfall" has 1/],
  ["empty columns", { x: [], y: [] }, /no rows/],
  ["a single row", rows[0], /"x" in the data is not an array/],
  ["an empty object", {}, /no columns/],
  ["a promise", Promise.resolve(rows), /Add await/],
  ["a file's bytes", new TextEncoder().encode("x,y"), /readTable/],
  ["rows that are arrays", [[1, 2, 3]], /row 1 is not an object/],
  ["GeoJSON", { type: "FeatureCollection", features: [] }, /"type" in the data/],
  ["a number", 7, /cannot be 7|must be a table/],
])("refuses %s as data", async (_, data, message) => {
  const refusal = { name: "InputError", message: expect.stringMatching(message) };
  await expect(fit(data as never, QUICK)).rejects.toMatchObject(refusal);
  await expect(mesh(data as never)).rejects.toMatchObject(refusal);
  await expect(simulate({ at: data as never })).rejects.toMatchObject(refusal);
});

it.each([
  { points: 3 },
  { points: Float64Array.from([...x, ...y]) },
  { points: null, values: rainfall, rows: [] },
  { points: [...x, ...y], values: rainfall.map(String) },
  { points: rows.map((row) => [row.x, row.y]), values: rainfall },
])("refuses malformed observations (%#)", async (data) => {
  await expect(fit(data as never, QUICK)).rejects.toMatchObject({ name: "InputError" });
});
