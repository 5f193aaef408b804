import { vectorFromAxes } from "@anisofield/anisotropy";
import { createRandom } from "@anisofield/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createGridSampler, maternCovariance, simulateGrid, type GridSettings } from "../src";
import { broadWaves } from "../src/grid/broad";
import { fineAmplitudes } from "../src/grid/fine";
import { splitScales } from "../src/grid/split";

/** The covariance that the waves' amplitudes imply at a lag of i columns and j rows, with no Monte Carlo error. */
function impliedCovariance(settings: GridSettings): (i: number, j: number) => number {
  const split = splitScales(settings);
  const { width, height, p, q, shear } = split;
  const [fine, { alongP, alongQ, amplitudes }] = [fineAmplitudes(split), broadWaves(split)];
  return (i, j) => {
    const phase = (k: number): number =>
      2 * Math.PI * (((k % width) * i) / width + (Math.floor(k / width) * j) / height);
    let sum = fine.reduce((total, sd, k) => total + sd * sd * Math.cos(phase(k)), 0);
    amplitudes.forEach((sds, a) => {
      const inner = sds.reduce((total, sd, b) => total + sd * sd * Math.cos(alongQ[b] * q * j), 0);
      sum += inner * Math.cos(alongP[a] * p * (i - shear * j));
    });
    return sum;
  };
}

describe("simulateGrid", () => {
  it("implies the formula's covariance and variogram, for ranges from a tenth of a cell to 10⁵ cells", () => {
    const between = (low: number, high: number) =>
      fc.integer({ min: 0, max: 1000 }).map((k) => low * (high / low) ** (k / 1000));
    const side = fc.integer({ min: 2, max: 42 });
    const azimuths = fc.integer({ min: 0, max: 179 });
    fc.assert(
      fc.property(between(0.1, 1e5), between(1, 200), azimuths, side, side, (range, ratio, azimuth, columns, rows) => {
        const model = { range, v: vectorFromAxes({ ratio, azimuth }), sigma: 1 };
        const [implied, formula] = [impliedCovariance({ ...model, columns, rows, cell: 1 }), maternCovariance(model)];
        const variance = implied(0, 0);
        expect(Math.abs(variance - 1)).toBeLessThan(1e-3);
        for (const i of [1 - columns, -1, 0, 1, columns >> 1, columns - 1]) {
          for (const j of [0, 1, rows >> 1, rows - 1]) {
            const [got, wanted] = [implied(i, j), formula(i, -j)];
            expect(Math.abs(got - wanted)).toBeLessThan(1e-3);
            expect(Math.abs(variance - got - (1 - wanted))).toBeLessThanOrEqual(5e-3 * (1 - wanted));
          }
        }
      }),
      { numRuns: 100 },
    );
  });

  it.each([
    { range: 1.5, ratio: 3 },
    { range: 6, ratio: 4 },
    { range: 300, ratio: 12 },
  ])("draws have the variogram along and across the long axis at range $range and ratio $ratio", ({ range, ratio }) => {
    const model = { range: 2 * range, v: vectorFromAxes({ ratio, azimuth: 45 }), sigma: 3 };
    const [columns, rows, count] = [10, 8, 1500];
    const draw = createGridSampler({ ...model, columns, rows, cell: 2 });
    const random = createRandom(1);
    const fields = Array.from({ length: count }, () => draw(random));
    const formula = maternCovariance(model);
    // The mean of n squares of a normal has the relative SD √(2/n).
    const expectSquare = (of: (field: Float64Array) => number, wanted: number): void => {
      const mean = fields.reduce((sum, field) => sum + of(field) ** 2, 0) / count;
      expect(Math.abs(mean / wanted - 1)).toBeLessThan(4 * Math.sqrt(2 / count));
    };
    for (const cell of [0, 35, 79]) expectSquare((field) => field[cell], 9);
    for (const k of [1, 3, 7]) {
      expectSquare((field) => field[7 * columns] - field[(7 - k) * columns + k], 18 - 2 * formula(2 * k, 2 * k));
      expectSquare((field) => field[2] - field[k * columns + k + 2], 18 - 2 * formula(2 * k, -2 * k));
    }
  });

  it("changes little with a small change of the parameters, also through isotropy", () => {
    const at = (t: number): Float64Array =>
      simulateGrid({
        range: 20 * Math.exp(3 * t),
        v: [t, -t / 2],
        sigma: 1,
        columns: 32,
        rows: 32,
        cell: 1,
        random: createRandom(3),
      });
    let previous = at(-1);
    for (let step = -99; step <= 100; step++) {
      const field = at(step / 100);
      const change = Math.sqrt(field.reduce((sum, value, k) => sum + (value - previous[k]) ** 2, 0) / field.length);
      // Two independent fields differ by √2.
      expect(change).toBeLessThan(0.1);
      previous = field;
    }
  });

  it.each([
    [{ columns: 5000, rows: 5000 }, /limit/],
    [{ columns: 2.5 }, /no grid/],
    [{ cell: 0 }, /no grid/],
    [{ range: -1 }, /no Matérn/],
    [{ range: 1e20 }, /too extreme/],
    [{ v: [0, 14] as const, range: 1000 }, /ratio is too large/],
  ])("refuses %o", (change, message) => {
    const settings = { range: 10, v: [0, 0] as const, sigma: 1, columns: 128, rows: 128, cell: 1 };
    expect(() => createGridSampler({ ...settings, ...change })).toThrow(message);
  });
});
