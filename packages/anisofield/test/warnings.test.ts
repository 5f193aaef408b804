import { createRandom } from "@anisofield/core";
import { parseMesh } from "@anisofield/mesh";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeWith, expectClose } from "#testing";
import { findLayout } from "../../pipeline/src/data/layout";
import { edgesAround } from "../../pipeline/src/meshing/measure";
import { compare, fit, predict } from "../src";
import { sharedTable, simulated, warnings } from "./data";

const QUICK = { value: "z", field: "exact", engine: "laplace" };
const checkOf = ({ summary }, code) => summary.checks.find((check) => check.code === code);
const rows = simulated({ count: 80 });

describe("how the points lie", () => {
  test("groups and strays are found wherever they are put, in any unit", () => {
    const property = fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 6 }),
      fc.integer({ min: 0, max: 3 }),
      fc.integer({ min: -6, max: 6 }),
      (seed, groups, strays, power) => {
        const random = createRandom(seed);
        const turn = 7 * random.uniform();
        const around = (k) => [Math.cos(turn + k), Math.sin(turn + k)].map((x) => 30 * (k + 1) * x + random.uniform());
        const owners = Array.from({ length: 40 * groups + strays }, (_, i) =>
          i < 40 * groups ? i % groups : i - 39 * groups,
        );
        const layout = findLayout(Float64Array.from(owners.flatMap(around), (x) => x * 10 ** power));
        expect(layout.strays).toEqual(Array.from({ length: strays }, (_, k) => 40 * groups + k));
        expect(layout.groups.map((group) => [group.length, new Set(group.map((i) => owners[i])).size])).toEqual(
          Array(groups).fill([40, 1]),
        );
      },
    );
    fc.assert(property, { seed: 1 });
  });

  test("a position of 0, 0 and a closing row of SDs are named, and are not taken for a line", async () => {
    const utm = rows.map(({ x, y, z }) => ({ x: 5e5 + 3e4 * x, y: 52e5 + 3e4 * y, z }));
    const fitted = await fit([...utm.with(17, { x: 0, y: 0, z: 4 }), { x: 8700, y: 8600, z: 2 }], QUICK);
    expect(checkOf(fitted, "stray-points").message).toMatch(/row 18 lies far .* so does row 81\./i);
    expect(JSON.stringify(fitted.summary.checks)).not.toMatch(/one line/);
  });

  const plots = rows.map(({ x, y, z }, i) => ({ zone: 32 + (i % 2), x: x + 200 * (i % 2), y, z }));

  test("far-apart groups are named with their column and a threshold that suits them", async () => {
    const { message, options, severity } = checkOf(await fit(plots, { ...QUICK, crs: "none" }), "clusters");
    expect([severity, message]).toEqual(["warning", expect.stringContaining('"zone"')]);
    const rangeBelow = Number(options.find(({ name }) => name === "rangeBelow").value);
    const unzoned = plots.map(({ zone, ...row }) => ({ ...row, plot: zone }));
    expect(checkOf(await fit(unzoned, { ...QUICK, crs: "none", rangeBelow }), "clusters").severity).toBe("note");
  });

  test("the mesh is spent on the groups", async () => {
    const corners = rows.map(({ x, y, z }, i) => ({ x: x + 100 * (i % 2), y: y + 100 * ((i >> 1) % 2), z }));
    const { model, data } = await fit(corners, {
      value: "z",
      crs: "none",
      engine: "laplace",
      loo: false,
      meshCheck: false,
      fixed: { range: 0.5, ratio: 1 },
    });
    const mesh = parseMesh(model.meshes[0]);
    expect(Math.max(...edgesAround(mesh, Float64Array.from(data.points)))).toBeLessThan(0.5 / 4);
    expect(edgesAround(mesh, Float64Array.of(50, 50))[0]).toBeGreaterThan(10);
  });
});

describe("a transform of auto", () => {
  const many = simulated({ count: 150 }).map(({ x, y, w, z }) => ({ x, y, u: z - 5 - 2 * w }));
  const shapes = { none: (u) => u + 3.5, sqrt: (u) => (u + 3.5) ** 2, log: Math.exp };
  const leads = (fitted) =>
    checkOf(fitted, "transform")
      .message.match(/\d+\.\d/g)
      .map(Number);

  test.each(Object.keys(shapes))("finds that the data was made under %s, and gives that fit", async (name) => {
    const data = many.map(({ u, ...place }) => ({ ...place, z: shapes[name](u) }));
    const [chosen, named] = await Promise.all(
      ["auto", name].map((transform) => fit(data, { ...QUICK, transform, loo: false })),
    );
    expect([chosen.summary.model.transform, chosen.summary.options.transform]).toEqual([name, "auto"]);
    expect(chosen.posterior.mode).toEqual(named.posterior.mode);
  });

  test("leads by the difference of the fits' own evidence", async () => {
    const data = many.map(({ u, ...place }) => ({ ...place, z: Math.exp(u) }));
    const [auto, log, sqrt, none] = await Promise.all(
      ["auto", "log", "sqrt", "none"].map((transform) => fit(data, { ...QUICK, transform, loo: false })),
    );
    expectClose(
      leads(auto),
      [sqrt, none].map(({ summary }) => log.summary.logEvidence - summary.logEvidence),
      0.01,
    );
  });

  test("does not depend on the unit, also with zeros", async () => {
    const scaled = (unit) => many.map(({ u, ...place }) => ({ ...place, z: unit * Math.max(u + 0.5, 0) ** 2 }));
    const [a, b] = await Promise.all(
      [1e-3, 1e3].map((unit) => fit(scaled(unit), { ...QUICK, transform: "auto", loo: false })),
    );
    expect(leads(a)).toEqual(leads(b));
  });

  test("refuses a threshold on the transformed scale, and serves a comparison by folds", async () => {
    await expect(fit(rows, { ...QUICK, transform: "auto", sigmaAbove: 2 })).rejects.toThrow(
      /--sigma-above is on the scale/,
    );
    const data = many.slice(0, 60).map(({ u, ...place }) => ({ ...place, z: Math.exp(2 * u) }));
    const { summary } = await compare(data, { ...QUICK, transform: "auto", models: ["pc", "isotropic"], folds: 2 });
    expect(summary.models.map(({ fit }) => fit.model.transform)).toEqual(["log", "log"]);
  });
});

describeWith("shared", "errors that grow with the level", () => {
  test.each([
    ["meuse/samples.csv", { value: "zinc" }],
    ["norway/stations-lonlat.csv", { value: "precipitation_mm" }],
  ])("are reported in %s, and not under the transform that is named", async (path, options) => {
    const table = await sharedTable(path);
    const [raw, logged] = await Promise.all(
      ["none", "log"].map((transform) => fit(table, { ...QUICK, ...options, transform })),
    );
    expect(checkOf(raw, "loo-spread").options).toMatchObject([{ name: "transform", value: "log" }]);
    expect(warnings(logged)).not.toContain("loo-spread");
  });
});

describe("a prediction", () => {
  test("warns of a covariate in another unit, with both ranges", async () => {
    const metres = rows.map((row) => ({ ...row, w: 500 + 50 * row.w }));
    const fitted = await fit(metres, { ...QUICK, covariates: ["w"] });
    const feet = await predict(fitted, { at: [{ x: 0.5, y: 0.5, w: 1640 }], draws: 1 });
    expect(checkOf(feet, "extrapolation").message).toMatch(
      /"w" runs from 1640 to 1640 here, and from \d{3} to \d{3} in the data/,
    );
    expect(
      checkOf(await predict(fitted, { at: [{ x: 0.5, y: 0.5, w: 700 }], draws: 1 }), "extrapolation"),
    ).toBeUndefined();
  });

  test("counts negative means where the data has no negative value", async () => {
    const rain = rows.map(({ x, y }) => ({ x, y, z: Math.max(Math.sin(9 * x) * Math.cos(7 * y), 0) }));
    const prediction = await predict(await fit(rain, QUICK), { grid: true, cell: 0.1, draws: 1 });
    const negative = prediction.mean.filter((mean) => mean < 0).length;
    expect(checkOf(prediction, "negative-predictions").message).toContain(`at ${negative} points`);
  });

  test("says that scores at the fitted points are in-sample", async () => {
    const fitted = await fit(rows.slice(0, 60), QUICK);
    expect(checkOf(await predict(fitted, { at: rows.slice(0, 60), draws: 1 }), "in-sample").remedy).toContain(
      fitted.summary.loo.rmse.toPrecision(2).slice(0, 2),
    );
    expect(checkOf(await predict(fitted, { at: rows.slice(60), draws: 1 }), "in-sample")).toBeUndefined();
  });
});
