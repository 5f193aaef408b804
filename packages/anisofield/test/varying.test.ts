import { localParameters } from "@anisofield/pipeline";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";
import { describeFit, fit, formatPrediction, parseFit, predict, simulate } from "../src";
import { simulated, warnings } from "./data";

/** The values swing ten times as widely in the east as in the west. */
const rows = simulated({ count: 90, range: 0.3, place: (random) => [2 * random.uniform(), random.uniform()] }).map(
  ({ x, y, w, z }) => ({ x, y, z: (z - 5 - 2 * w) * 10 ** (x / 2) }),
);
const SMALL = { value: "z", varyOrder: 2, maxVertices: 250, meshCheck: false, draws: 100 };
const varying = await fit(rows, { ...SMALL, vary: "all" });
const ENDS = [0.1, 1.9].map((x) => ({ x, y: 0.5 }));

describe("a fit that varies", () => {
  const { summary } = varying;

  test("reports the constants and the amplitudes, and no weight", () => {
    const amplitudes = ["range", "anisotropy", "sigma", "noise"].map((name) => `variation_${name}`);
    expect(Object.keys(summary.parameters).filter((name) => name.startsWith("variation"))).toEqual(amplitudes);
    expect(summary.theta.names).toHaveLength(9);
    expect(JSON.stringify(summary)).not.toMatch(/\w\[\d+\]/);
    expect(describeFit(summary).headline).toMatch(/sigma.* from place to place/);
  });

  test("warns of few points, and says that leave-one-out flatters it", () => {
    expect(warnings(varying)).toContain("vary-few-points");
    expect(warnings(varying)).not.toContain("optimizer");
    expect(summary.checks.find(({ code }) => code === "loo-varying")?.message).toMatch(/flatter/);
  });

  test("reopens as format 2, and predicts with the local sigma and noise", async () => {
    const reopened = await parseFit(JSON.parse(JSON.stringify(varying)));
    expect(reopened.formatVersion).toBe(2);
    const options = { at: ENDS, parameters: true, draws: 1, samples: 1 };
    const prediction = await predict(reopened, options);
    expect(prediction).toEqual(await predict(varying, options));
    const { sigma, noise } = prediction.parameters!;
    expect(sigma[1] / sigma[0]).toBeGreaterThan(3);
    const left = prediction.obsSd.map((sd, i) => Math.sqrt(sd ** 2 - prediction.sd[i] ** 2));
    expectClose(left, noise, 1e-4);
    const [{ content }] = await formatPrediction(prediction, { format: "csv" });
    expect(new TextDecoder().decode(content as Uint8Array)).toMatch(
      /field_sd,range,ratio,azimuth,sigma,noise,sample_1/,
    );
  });

  test("is refused when its file has lost a weight's name", async () => {
    const damaged = JSON.parse(JSON.stringify(varying).replace("v1[2]", "v1[9]"));
    await expect(parseFit(damaged)).rejects.toThrow(/weights do not match its surfaces/);
  });

  test("can be simulated from, with its local SDs", async () => {
    const options = { varying, at: ENDS, realizations: 400, cell: 0.2, maxEdge: 0.05, extension: 0.4 };
    const { observations } = await simulate(options);
    const local = localParameters(varying, observations!.points);
    const sd = (of: (r: number) => number) => Math.hypot(...observations!.fields.map((_, r) => of(r))) / 20;
    const { fields, values } = observations!;
    // Three standard errors are 11%. The field's own SD is sigma only up to the mesh and the change of its range.
    expectClose(
      [0, 1].map((i) => sd((r) => values[r][i] - fields[r][i])),
      local.noise,
      0.11,
    );
    expectClose(
      [0, 1].map((i) => sd((r) => fields[r][i])),
      local.sigma,
      0.2,
    );
  });

  test("turns and rescales with the data", async () => {
    const [angle, length, unit] = [0.7, 3e4, 1e-6];
    const move = ({ x, y }) => ({
      x: 5e5 + length * (x * Math.cos(angle) - y * Math.sin(angle)),
      y: 6e6 + length * (x * Math.sin(angle) + y * Math.cos(angle)),
    });
    const other = await fit(
      rows.map((row) => ({ ...move(row), z: unit * (row.z - 300) })),
      { ...SMALL, vary: "all", loo: false },
    );
    const [a, b] = [varying, other].map((each) => localParameters(each, Float64Array.from(each.data.points)));
    for (const [name, factor] of Object.entries({ range: length, ratio: 1, sigma: unit, noise: unit })) {
      expectClose(
        b[name],
        a[name].map((value: number) => factor * value),
        1e-3,
      );
    }
    const turns = a.azimuth.map((before, i) => (before - b.azimuth[i] + 180) % 180);
    expectClose(
      turns,
      turns.map(() => (180 * angle) / Math.PI),
      1e-3,
    );
  });
});

test("with the amplitudes held at 0 it is the stationary fit", async () => {
  const shared = {
    value: "z",
    mesh: varying.model.meshes[0],
    meshCheck: false,
    loo: false as const,
    engine: "laplace",
    draws: 50,
  };
  const fixed = { variation_range: 0, variation_anisotropy: 0, variation_sigma: 0, variation_noise: 0 };
  const { summary: flat } = await fit(rows, { ...shared, vary: "all", varyOrder: 1, fixed });
  const { summary: steady } = await fit(rows, shared);
  // Either climb stops a small part of an SD from the mode.
  steady.theta.names.forEach((name, k) => {
    const quantity = steady.parts!.flatMap((part) => part.quantities).find(({ parameter }) => parameter === name)!;
    const [a, b] = [flat, steady]
      .map(({ parameters }) => parameters[quantity.name].map)
      .map(quantity.scale ? Math.log : Number);
    expectClose(a - b, 0, 0.25, Math.sqrt(steady.theta.covariance[k][k]));
  });
});

test("in degrees, the azimuth is from each point's own north", async () => {
  const stations = rows.slice(0, 30).map(({ x, y, z }) => ({ lon: 30 * x, lat: 50 + 20 * y, z }));
  const fixed = { range: 900, ratio: 2, azimuth: 45, sigma: 3, noise: 1 };
  const steady = await fit(stations, { value: "z", field: "exact", fixed, loo: false });
  const at = [20, 40].map((lon) => ({ lon, lat: 60 }));
  const { azimuth, range } = (await predict(steady, { at, parameters: true })).parameters!;
  expectClose(range, [900, 900], 1e-9);
  // Meridians converge by the sine of the latitude for each degree of longitude.
  expectClose(azimuth[1] - azimuth[0], 20 * Math.sin(Math.PI / 3), 0.02);
});

test.each([
  [{ scales: 2 }, /--vary and --scales 2/],
  [{ neighbours: 10 }, /--vary and --neighbours/],
  [{ smoothness: 0.5 }, /--smoothness/],
  [{ field: "exact" }, /--vary needs a mesh/],
  [{ field: "exact", vary: "noise" }, /--vary needs a mesh/],
  [{ engine: "mcmc" }, /too many weights for --engine mcmc/],
  [{ isotropic: true, vary: "anisotropy" }, /--isotropic leaves no anisotropy/],
  [{ likelihood: "gamma", vary: "noise" }, /only plain Gaussian noise/],
  [{ error: "x" }, /--vary range,anisotropy,sigma/],
  [{ vary: "ratio" }, /all, or some of range/],
  [{ vary: undefined, varyOrder: 2 }, /--vary-order needs --vary/],
  [{ fixed: { variation_range: -1 } }, /below 0/],
])("%j is refused by name", async (options, message) => {
  await expect(fit(rows, { value: "z", vary: "all", ...options } as never)).rejects.toThrow(message);
});
