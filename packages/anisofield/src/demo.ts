import { kappaFromRange, vectorFromAxes } from "@anisofield/anisotropy";
import { createRandom } from "@anisofield/core";
import { exactField } from "@anisofield/matern";
import { densePattern, jsSolver, multiplySymmetric } from "@anisofield/sparse";

const TRUTH = { range: 25, ratio: 2.5, azimuth: 60, sigma: 120, noise: 25 };
const MEAN = 900;
const [STATIONS, WIDTH, HEIGHT] = [200, 120, 90];

export interface DemoData {
  readonly rows: { x: number; y: number; rainfall: number }[];
  /** By the names of a fit's parameters and coefficients. */
  readonly truth: Readonly<Record<string, number>>;
}

/** Simulated rain gauges, drawn from the closed-form covariance so that the truth owes nothing to a mesh. */
export function demoData({ seed = 1 }: { readonly seed?: number } = {}): DemoData {
  const random = createRandom(seed).fork("demo");
  const tenths = (value: number): number => Math.round(10 * value) / 10;
  const points = new Float64Array(2 * STATIONS).map((_, k) => tenths(random.uniform() * (k % 2 ? HEIGHT : WIDTH)));
  const [v1, v2] = vectorFromAxes(TRUTH);

  const pattern = densePattern(STATIONS);
  const covariance = new Float64Array(pattern.rows.length);
  const theta = [Math.log(kappaFromRange(TRUTH.range)), v1, v2, Math.log(TRUTH.sigma)];
  exactField.create({ solver: jsSolver }).covariance(points).addTo(covariance, theta);
  for (let i = 0; i < STATIONS; i++) covariance[pattern.columnStarts[i]] += TRUTH.noise ** 2;
  // With C = RRᵀ, Rz = C R⁻ᵀz.
  const factor = jsSolver.analyze(pattern, { denseColumns: STATIONS });
  factor.factorize(covariance);
  const normals = new Float64Array(STATIONS).map(() => random.normal());
  factor.solveTransposedFactor(normals);
  const values = new Float64Array(STATIONS);
  multiplySymmetric(pattern, covariance, normals, values);

  const stretch = Math.sqrt(TRUTH.ratio);
  const axes = { rangeMajor: TRUTH.range * stretch, rangeMinor: TRUTH.range / stretch };
  return {
    rows: Array.from(values, (value, i) => ({
      x: points[2 * i],
      y: points[2 * i + 1],
      rainfall: tenths(MEAN + value),
    })),
    truth: { ...TRUTH, ...axes, v1, v2, "(intercept)": MEAN },
  };
}
