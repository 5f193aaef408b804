import { boundedSupport, createRandom, type Support } from "@anisofield/core";
import { exactField } from "@anisofield/matern";
import { betaPrior } from "@anisofield/prior-beta";
import { egPrior } from "@anisofield/prior-eg";
import { pcPrior } from "@anisofield/prior-pc";
import { uniformPrior } from "@anisofield/prior-uniform";
import { rasterFigure, type Figure, type Section } from "@anisofield/report";
import { densePattern, jsSolver, multiplySymmetric } from "@anisofield/sparse";
import { curves } from "./priors";

// The setting of the paper's simulation study.
const [COUNT, SIDE] = [15, 10];
const SETTINGS = {
  rangeBelow: { value: 1, probability: 0.01 },
  ratioAbove: { value: 10, probability: 0.01 },
  domainLength: SIDE,
};
const PRIORS = { PC: pcPrior, EG: egPrior, Uniform: uniformPrior, Beta: betaPrior };
/** log κ, v1 and v2. */
const TRUTH = [-0.5, 0.6, 0.5];
const NOISE = 0.1;

interface Axis {
  readonly step: number;
  readonly centres: readonly number[];
}

interface Marginals {
  readonly logKappa: number[];
  /** Row by row, from the highest v2. */
  readonly v: Float64Array;
}

export interface Posteriors {
  readonly logKappa: Axis;
  readonly v: Axis;
  readonly models: readonly { name: string; prior: Marginals; posterior: Marginals }[];
}

/** Cells whose edges fall on the ends of the bounded priors' support, with more before and after. */
function axisOver(low: number, high: number, cells: number, before: number, after: number): Axis {
  const step = (high - low) / cells;
  return { step, centres: Array.from({ length: before + cells + after }, (_, i) => low + (i - before + 0.5) * step) };
}

/** Simulates the observations, and returns their log likelihood up to a constant. */
function simulatedLikelihood(seed: number): (point: readonly number[]) => number {
  const random = createRandom(seed).fork("posteriors");
  const points = new Float64Array(2 * COUNT).map(() => SIDE * random.uniform());
  const operator = exactField.create({ solver: jsSolver }).covariance(points);
  const pattern = densePattern(COUNT);
  const factor = jsSolver.analyze(pattern, { denseColumns: COUNT });
  const covariance = new Float64Array(pattern.rows.length);
  const factorize = (point: readonly number[]): boolean => {
    operator.addTo(covariance.fill(0), [point[0], point[1], point[2], 0]);
    for (let i = 0; i < COUNT; i++) covariance[pattern.columnStarts[i]] += NOISE ** 2;
    return factor.factorize(covariance).ok;
  };
  // With C = RRᵀ, Rz = C R⁻ᵀz.
  factorize(TRUTH);
  const work = new Float64Array(COUNT).map(() => random.normal());
  const values = new Float64Array(COUNT);
  factor.solveTransposedFactor(work);
  multiplySymmetric(pattern, covariance, work, values);
  return (point) => {
    if (!factorize(point)) return -Infinity;
    work.set(values);
    factor.solve(work);
    return -(factor.logDeterminant() + work.reduce((sum, w, i) => sum + w * values[i], 0)) / 2;
  };
}

/** The marginals of each prior and of its posterior, by the midpoint rule over (log κ, v1, v2). */
export async function computePosteriors(seed: number, pause: () => Promise<void>): Promise<Posteriors> {
  const { lower, upper } = boundedSupport(SETTINGS) as Support;
  const [logKappa, v] = [axisOver(lower[0], upper[0], 42, 22, 2), axisOver(lower[1], upper[1], 40, 2, 2)];
  const side = v.centres.length;
  const likelihood = simulatedLikelihood(seed);
  const empty = (): Marginals => ({ logKappa: logKappa.centres.map(() => 0), v: new Float64Array(side * side) });
  const models = Object.entries(PRIORS).map(([name, plugin]) => ({
    name,
    density: plugin.create(SETTINGS),
    prior: empty(),
    posterior: empty(),
  }));
  for (const [k, centre] of logKappa.centres.entries()) {
    await pause();
    for (let cell = 0; cell < side * side; cell++) {
      const point = [centre, v.centres[cell % side], -v.centres[Math.floor(cell / side)]];
      const fit = Math.exp(likelihood(point));
      for (const { density, prior, posterior } of models) {
        const value = Math.exp(density.logDensity(point));
        prior.logKappa[k] += value;
        prior.v[cell] += value;
        posterior.logKappa[k] += value * fit;
        posterior.v[cell] += value * fit;
      }
    }
  }
  const scaled = (sums: Marginals, total: number): Marginals => ({
    logKappa: sums.logKappa.map((sum) => sum / total / logKappa.step),
    v: sums.v.map((sum) => sum / total / v.step ** 2),
  });
  return {
    ...{ logKappa, v },
    models: models.map(({ name, prior, posterior }) => ({
      name,
      // A prior is normalized already.
      prior: scaled(prior, 1 / (logKappa.step * v.step ** 2)),
      posterior: scaled(
        posterior,
        posterior.logKappa.reduce((a, b) => a + b),
      ),
    })),
  };
}

export async function posteriorSections(seed: number, pause: () => Promise<void>): Promise<Section[]> {
  const { logKappa, v, models } = await computePosteriors(seed, pause);
  const stages = ["prior", "posterior"] as const;
  const [side, reach] = [v.centres.length, (v.centres.length * v.step) / 2];
  const grid = { west: -reach, north: reach, cellWidth: v.step, cellHeight: v.step, columns: side, rows: side };
  const captions = {
    prior: "The uniform and beta priors end at ranges of 0.05 and 200.",
    posterior: `The true log κ is ${String(TRUTH[0]).replace("-", "−")}.`,
  };
  const lines: Figure[] = [];
  for (const stage of stages) {
    const text = { name: `${stage}s-log-kappa`, title: `The ${stage}s of log κ`, caption: captions[stage] };
    lines.push(
      await curves(
        text,
        "log κ",
        logKappa.centres,
        Object.fromEntries(models.map((model) => [model.name, model[stage].logKappa])),
      ),
    );
  }
  const maps: Figure[] = [];
  for (const model of models) {
    for (const stage of stages) {
      const values = model[stage].v;
      maps.push(
        await rasterFigure({
          ...{ name: `${stage}-v-${model.name}`, title: `${model.name}: the ${stage} of v` },
          caption: stage === "prior" ? "Before the data." : "The dot is the true v.",
          ...{
            grid,
            values,
            domain: [0, Math.max(...values)],
            label: `${model.name} ${stage}, density`,
            xLabel: "v1",
            yLabel: "v2",
          },
          points: stage === "prior" ? [] : TRUTH.slice(1),
        }),
      );
    }
  }
  return [
    {
      title: "Four priors and their posteriors: log κ",
      text: `One simulated data set of ${COUNT} points in a square of side ${SIDE}, with σ = 1 and a noise of ${NOISE} taken as known. PC and EG give a probability of 0.01 to a range below 1, and to a ratio above 10. With so few points, the prior matters.`,
      figures: lines,
    },
    {
      title: "Four priors and their posteriors: v",
      text: "The same data. PC and EG pull toward isotropy. The uniform and beta priors spread over a square, whose corners have a ratio of 200.",
      figures: maps,
    },
  ];
}
