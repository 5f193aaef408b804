import { maternCovariance } from "@anisofield/matern";
import { parseMesh } from "@anisofield/mesh";
import { jsSolver } from "@anisofield/sparse";
import { spdeField } from "@anisofield/spde";
import fc from "fast-check";
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { describeWith, expectClose, readShared } from "#testing";
import { fit, formatCsv, predict, readTable, total, totalColumns, type Mesh } from "../src";
import { coverPolygons } from "../src/total/cover";
import { sharedTable, simulated } from "./data";

const FIXED = { range: 0.4, v1: 0.3, v2: -0.2, sigma: 1, noise: 0.3 };
const QUICK = { value: "z", fixed: FIXED, loo: false, meshCheck: false, coefficientPrecision: 0.01 } as const;
const rows = simulated({ count: 30, v: [0.3, -0.2], noise: 0.3 });
const sum = (values: Iterable<number>): number => [...values].reduce((a, b) => a + b, 0);
const grid = (side: number) =>
  Array.from({ length: side * side }, (_, i) => ({
    x: ((i % side) + 0.5) / side,
    y: (Math.floor(i / side) + 0.5) / side,
  }));
const box = (west: number, south: number, east: number, north: number): [number, number][] => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
];
const geojson = (regions: [string, [number, number][][]][]) => ({
  content: JSON.stringify({
    type: "FeatureCollection",
    features: regions.map(([id, coordinates]) => ({
      type: "Feature",
      properties: { id },
      geometry: { type: "Polygon", coordinates },
    })),
  }),
});

type Place = { x: number; y: number };
type Covariance = (a: Place, b: Place) => number;

const kernel = maternCovariance({ ...FIXED, v: [FIXED.v1, FIXED.v2] });
const matern: Covariance = (a, b) => kernel(a.x - b.x, a.y - b.y);

/** The prior covariance that a mesh gives among some places. */
function onMesh(mesh: Mesh, places: Place[]): Covariance {
  const { length } = places;
  const packed = new Float64Array((length * (length + 1)) / 2);
  const parameters = [Math.log(Math.sqrt(8) / FIXED.range), FIXED.v1, FIXED.v2, Math.log(FIXED.sigma)];
  const points = Float64Array.from(places.flatMap(({ x, y }) => [x, y]));
  spdeField.create({ solver: jsSolver, mesh }).covariance(points).addTo(packed, parameters);
  return (...pair) => {
    const [j, i] = pair.map((place) => places.indexOf(place)).sort((a, b) => a - b);
    return packed[j * length - (j * (j + 1)) / 2 + i];
  };
}

/** The Gaussian of the surface at some cells, by dense algebra. The intercept is a part of the covariance. */
function posterior(cells: Place[], values: number[], prior = matern): { mean: number[]; covariance: Matrix } {
  const between = (a: Place[], b: Place[]) => new Matrix(a.map((p) => b.map((q) => 100 + prior(p, q))));
  const cross = between(cells, rows);
  const weights = cross.mmul(inverse(between(rows, rows).add(Matrix.eye(rows.length).mul(FIXED.noise ** 2))));
  return {
    mean: weights.mmul(Matrix.columnVector(values)).to1DArray(),
    covariance: between(cells, cells).sub(weights.mmul(cross.transpose())),
  };
}

describe("a Gaussian total", () => {
  const cells = grid(8).map((cell, i) => ({ ...cell, size: 1 + (i % 3) }));
  const areas = Matrix.rowVector(cells.map(({ size }) => size));
  function closedForm(prior?: Covariance): { centre: number; sd: number } {
    const { mean, covariance } = posterior(
      cells,
      rows.map(({ z }) => z),
      prior,
    );
    const sd = Math.sqrt(areas.mmul(covariance).mmul(areas.transpose()).get(0, 0));
    return { centre: sum(mean.map((value, i) => value * cells[i].size)), sd };
  }

  // 4,000 draws leave an SD an error of 1.1%, and the end of an interval one of 0.03 SD.
  test.each([
    ["the exact field", { field: "exact" }],
    ["neighbours", { neighbours: 29 }],
    ["a mesh", { maxEdge: 0.2 }],
  ])("has its closed form with %s", async (_, options) => {
    const fitted = await fit(rows, { ...QUICK, ...options });
    const [mesh] = fitted.model.meshes;
    const { centre, sd } = closedForm(mesh && onMesh(parseMesh(mesh), [...cells, ...rows]));
    const [found] = (await total(fitted, { at: cells, area: "size", samples: 4000 })).totals;
    expectClose(found.total.mean, centre, 1e-6);
    expectClose(found.total.sd, sd, 0.04);
    expectClose((found.total.upper - found.total.lower) / 2, 1.96 * sd, 0.05);
    expectClose(found.average.upper * found.area, found.total.upper, 1e-12);
  });

  test("of logarithms is that of lognormal measurements, noise included", async () => {
    const fitted = await fit(
      rows.map((row) => ({ ...row, z: Math.exp(row.z / 3) })),
      { ...QUICK, field: "exact", transform: "log" },
    );
    const logs = posterior(
      cells,
      rows.map(({ z }) => z / 3),
    );
    const { covariance } = logs;
    const parts = logs.mean.map((m, i) => Math.exp(m + (covariance.get(i, i) + FIXED.noise ** 2) / 2));
    const variance = sum(parts.flatMap((a, i) => parts.map((b, j) => a * b * Math.expm1(covariance.get(i, j)))));
    const [found] = (await total(fitted, { at: cells, area: 1, samples: 4000 })).totals;
    expectClose(found.total.mean, sum(parts), 1e-6);
    expectClose(found.total.sd, Math.sqrt(variance), 0.05);
  });

  test("from a sample of the cells has the mean and the spread of them all", async () => {
    const fitted = await fit(rows, { ...QUICK, maxEdge: 0.2 });
    const { centre, sd } = closedForm(onMesh(parseMesh(fitted.model.meshes[0]), [...cells, ...rows]));
    // So many regions leave each only 32 of its cells.
    const at = Array.from({ length: 930 }, (_, copy) => cells.map((cell) => ({ ...cell, copy }))).flat();
    const { totals } = await total(fitted, { at, area: "size", by: "copy", samples: 300 });
    expectClose(
      totals.map((found) => found.total.mean),
      totals.map(() => centre),
      1e-6,
    );
    // 300 draws leave a variance an error of 8%.
    expectClose(sum(totals.map((found) => found.total.sd ** 2)) / totals.length, sd * sd, 0.25);
  });
});

describe("a total and the map", () => {
  const at = grid(6).map((cell, i) => ({ ...cell, side: cell.x < 0.5 ? "west" : "=east", hours: 1 + (i % 2) }));
  const measured = rows.map((row, i) => ({
    ...row,
    hours: 2,
    lab: i % 3,
    count: Math.round(Math.abs(row.z)),
    seen: row.z > 5,
  }));
  const { noise, ...field } = FIXED;

  test.each([
    ["counts with an exposure", { value: "count", likelihood: "poisson", exposure: "hours", fixed: field }, 9, "mean"],
    [
      "a mesh whose variances are corrected",
      { field: "spde", maxEdge: 0.3, value: "count", transform: "sqrt" },
      4,
      "obsMean",
    ],
    ["presences", { value: "seen", likelihood: "binomial", overdispersed: true }, 0.4, "mean"],
    ["square roots", { value: "count", transform: "sqrt" }, 4, "obsMean"],
    [
      "groups and an offset",
      { groups: "lab", offset: "hours", fixed: { ...field, noise, sigma_group: 0.5 } },
      5,
      "mean",
    ],
  ] as const)("agree for %s", async (_, options, threshold, layer) => {
    const fitted = await fit(measured, { ...QUICK, field: "exact", ...options });
    const map = await predict(fitted, { at, exceed: threshold });
    const result = await total(fitted, { at, area: 2, by: "side", exceed: threshold, below: threshold, samples: 200 });
    expect(result.totals.map(({ region }) => region)).toEqual(["west", "=east"]);
    for (const { region, area, total: found, exceed = [], below = [] } of result.totals) {
      const over = (values: Float64Array): number => 2 * sum(values.filter((_, i) => at[i].side === region));
      expectClose(found.mean, over(map[layer]), 1e-6);
      expectClose(exceed[0].mean, over(map.exceedance[0]), 1e-6);
      expectClose([below[0].mean, below[0].lower], [area - exceed[0].mean, area - exceed[0].upper], 1e-9, 1);
      expect(Math.abs(found.median - found.mean)).toBeLessThan(0.5 * found.sd);
    }
    expect(formatCsv(totalColumns(result))).toContain("\n,'=east,36,");
  });
});

describe("regions", () => {
  test("are cut into cells that keep the area of any union of boxes with holes", () => {
    const corner = fc.integer({ min: -6, max: 6 });
    const boxes = fc.array(fc.tuple(corner, corner, fc.integer({ min: 3, max: 6 }), fc.boolean()), {
      minLength: 1,
      maxLength: 4,
    });
    fc.assert(
      fc.property(boxes, fc.double({ min: 0.4, max: 30, noNaN: true }), (given, cell) => {
        const polygons = given.map(([x, y, side, holed]) => [
          box(x, y, x + side, y + side),
          ...(holed ? [box(x + 1, y + 1, x + 2, y + 2)] : []),
        ]);
        const squares = given.flatMap(([x, y, side, holed]) =>
          Array.from({ length: side * side }, (_, i) =>
            holed && i === side + 1 ? [] : `${x + (i % side)} ${y + Math.floor(i / side)}`,
          ).flat(),
        );
        expectClose(sum(coverPolygons(polygons, cell).areas), new Set(squares).size, 1e-6);
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  test("that overlap each count in full, and once without a name", async () => {
    const fitted = await fit(rows, { ...QUICK, field: "exact" });
    const regions = geojson([
      ["a", [box(0, 0, 0.6, 1), box(0.1, 0.1, 0.3, 0.6)]],
      ["b", [box(0.4, 0, 1, 1)]],
      [
        "tiny",
        [
          [
            [0.5, 0.5],
            [0.501, 0.5],
            [0.5, 0.501],
          ],
        ],
      ],
    ]);
    const areas = async (name?: string) =>
      (await total(fitted, { regions, name, cell: 0.1, samples: 40 })).totals.map(({ area }) => area);
    expectClose(await areas("id"), [0.5, 0.6, 5e-7], 1e-9);
    expectClose(await areas(), [0.9], 1e-9);
    await expect(areas("ID2")).rejects.toThrow('Its properties are "id"');
  });

  test("in degrees have their area on the ellipsoid, also across the 180th meridian", async () => {
    const degrees = rows.map(({ x, y, z }) => ({ lon: ((160 + 40 * x + 180) % 360) - 180, lat: 45 + 30 * y, z }));
    const fitted = await fit(degrees, { ...QUICK, field: "exact", fixed: { ...FIXED, range: 1000 } });
    // The area of WGS 84 from the equator to a latitude, for each degree of longitude.
    const e = 0.0818191908426;
    const zone = (latitude: number, s = Math.sin((latitude * Math.PI) / 180)): number =>
      (Math.PI / 360) * 6356.752314 ** 2 * (s / (1 - (e * s) ** 2) + Math.atanh(e * s) / e);
    const expected = 40 * (zone(75) - zone(45));
    const cells = grid(10).map(({ x, y }) => ({ lon: 160 + 40 * x, lat: 45 + 30 * y }));
    for (const where of [
      { regions: geojson([["sea", [box(160, 45, -160, 75)]]]), cell: 200 },
      { at: cells, area: "auto" },
    ]) {
      expectClose((await total(fitted, { ...where, samples: 40 })).totals[0].area, expected, 1e-4);
    }
  });
});

describe("cells that cannot be summed", () => {
  const cells = grid(15).map((cell) => ({ ...cell, w: 0 }));
  const fitting = fit(rows, { ...QUICK, covariates: ["w"], maxEdge: 0.2 });

  test("are counted below 1% of the area", async () => {
    const at = [...cells, { x: 50, y: 0, w: 0 }, { x: 0.5, y: 0.5, w: null }];
    const { totals, checks } = await total(await fitting, { at, area: 2, samples: 40 });
    expect(totals[0]).toMatchObject({ area: 450, cells: 225, omitted: { cells: 2, area: 4 } });
    expect(checks).toMatchObject([{ code: "cells-omitted", severity: "warning" }]);
  });

  test.each([
    [{ at: [...cells, ...Array(3).fill({ x: 50, y: 0, w: 0 })], area: 1 }, "1.32% of the area"],
    [
      { at: [...cells.map((cell) => ({ ...cell, r: "a" })), { x: 0.5, y: 0.5, r: "b" }], area: 1, by: "r" },
      '100% of the area of "b"',
    ],
    [{ at: cells.map((cell, i) => ({ ...cell, a: i === 4 ? null : 1 })), area: "a" }, "row 5 has no area"],
    [{ at: cells }, "--area auto"],
    [{ at: cells, area: 1, times: [2004] }, "--times is for a model in time"],
    [{ regions: [[box(0, 0, 1, 1)]] }, '--raster "w=FILE.tif"'],
    [{ regions: [[box(0, 0, 1, 1)]], by: "r" }, "--by needs --at"],
  ])("are refused: case %#", async (options, message) => {
    await expect(total(await fitting, options)).rejects.toThrow(message);
  });
});

describeWith("shared", "the cod survey at fixed parameters", () => {
  test.each(["tweedie", "time"])("has the totals of Hamiltonian Monte Carlo: %s", async (name) => {
    const { likelihood, value, covariates, time, coefficientPrecision, fixed, totals } = JSON.parse(
      readShared("reference/likelihoods.json"),
    )[name];
    const years = totals.map((each) => each.time);
    const hauls = readShared("data/pcod/hauls.csv")
      .split("\n")
      .filter((line, i) => i === 0 || !time || years.includes(parseInt(line)));
    const mesh = JSON.parse(readShared("data/pcod/mesh.json"));
    const fitted = await fit(await readTable(hauls.join("\n")), {
      ...QUICK,
      likelihood,
      value,
      covariates,
      time,
      coefficientPrecision,
      fixed,
      mesh,
    });
    const found = (await total(fitted, { at: await sharedTable("pcod/grid.csv"), area: 4, samples: 1000 })).totals;
    expect(found.map((each) => [each.time, each.area])).toEqual(years.map((year) => [year, 29256]));
    found.forEach(({ total: own }, t) => {
      expectClose(own.mean, totals[t].mean, 1e-4);
      expectClose(own.mean, totals[t].exactMean, 0.03);
      expectClose(own.lower, totals[t].exactLower, 0.1);
      expectClose(own.upper, totals[t].exactUpper, 0.1);
    });
  });
});
