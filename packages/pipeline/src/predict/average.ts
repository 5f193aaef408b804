import { createPause, type WorkOptions } from "@anisofield/core";
import type { Moments } from "@anisofield/model";
import { indices, sum } from "../numbers";
import type { Ensemble } from "../posterior/sample";
import type { Forecast } from "../predictive/types";
import type { PredictionRecipe } from "./job";
import type { DrawMoments, Layers } from "./layers";
import type { PredictionSession } from "./session";

const CONDITIONING = "Conditioning on the data";
/** The sites of one summary: few enough that all their draws stay in the cache, and that threads finish together. */
const BLOCK = 2000;
/** With neighbours, a task of this many sites takes a fraction of a second. */
const NEIGHBOUR_SITES = 10_000;
/** In exact kriging a task may pay for a factorization, so it takes at least twice as many sites as there are data. */
const LEAST_KERNEL_SITES = 500;
/** With more operations than this for a site and a draw, conditioning costs more than the summaries. */
const SUMMARY_OPERATIONS = 2000;
/** What quadrature adds to the summaries of a site. */
const QUADRATURE_OPERATIONS = 1e5;
/** Sites times draws whose moments are held at a time: 128 MB. */
const MOST_HELD = 4e6;
const BLOCKS_AT_A_TIME = 200;

export interface Averaging extends WorkOptions {
  /** Takes the results for the sites from `start` on, in any order. */
  onLayers(layers: Layers, start: number): void;
  /** Takes the distribution of a new measurement at each site, in their order. */
  readonly onMeasurement?: (site: number, forecast: Forecast) => void;
  /** Whether that distribution takes quadrature, and has no closed form. */
  readonly integrated: boolean;
}

type Span = { start: number; end: number };

const spans = ({ start, end }: Span, length: number): Span[] =>
  indices(Math.ceil((end - start) / length)).map((k) => ({
    start: start + k * length,
    end: Math.min(start + (k + 1) * length, end),
  }));

export function weightsOf({ counts }: Ensemble): number[] {
  const total = sum(counts);
  return counts.map((count) => count / total);
}

const keep = ({ thetas, counts }: Ensemble, kept: readonly boolean[]): Ensemble => ({
  thetas: thetas.filter((_, s) => kept[s]),
  counts: counts.filter((_, s) => kept[s]),
});

/**
 * Averages over the draws that can be evaluated, and returns those. How the work is cut depends on its size alone, and
 * so no result depends on who does it.
 */
export async function averageOver(
  session: PredictionSession,
  recipe: PredictionRecipe,
  ensemble: Ensemble,
  averaging: Averaging,
): Promise<Ensemble> {
  const [draws, sites] = [ensemble.thetas.length, recipe.sites.points.length / 2];
  const { operations } = session.predictor;
  const quadrature = averaging.integrated && !averaging.onMeasurement ? QUADRATURE_OPERATIONS * sites : 0;
  await session.expect(draws, quadrature);
  const dear = operations > SUMMARY_OPERATIONS * sites + quadrature / draws;
  return (dear || averaging.onMeasurement ? byDraws : bySites)(session, recipe, ensemble, averaging);
}

/** Every thread conditions on all draws, and summarizes its share of the sites. */
async function bySites(
  session: PredictionSession,
  { sites }: PredictionRecipe,
  given: Ensemble,
  { signal, onProgress, onLayers }: Averaging,
): Promise<Ensemble> {
  const pause = createPause(signal);
  const kept: boolean[] = [];
  for (const theta of given.thetas) {
    kept.push(session.surfaceAt(theta) !== undefined);
    onProgress?.({ stage: CONDITIONING, done: kept.length, total: given.thetas.length });
    await pause();
  }
  const ensemble = keep(given, kept);
  if (ensemble.thetas.length === 0) return ensemble;
  const total = sites.points.length / 2;
  const mixture = { thetas: ensemble.thetas, weights: weightsOf(ensemble) };
  let done = 0;
  for (const round of spans({ start: 0, end: total }, BLOCKS_AT_A_TIME * BLOCK)) {
    const tasks = spans(round, BLOCK).map((span) => ({ ...mixture, ...span }));
    await session.ask("layers", tasks, (layers, t) => {
      onLayers(layers, tasks[t].start);
      onProgress?.({ stage: "Predicting", done: (done += layers.mean.length), total });
    });
  }
  return ensemble;
}

/** Each thread conditions on its share of the draws, and this one summarizes. */
async function byDraws(
  session: PredictionSession,
  { model, sites }: PredictionRecipe,
  ensemble: Ensemble,
  { signal, onProgress, onLayers, onMeasurement }: Averaging,
): Promise<Ensemble> {
  const pause = createPause(signal);
  const total = sites.points.length / 2;
  const held = Math.ceil(MOST_HELD / ensemble.thetas.length);
  const unmeshed = model.neighbours ? NEIGHBOUR_SITES : Math.max(LEAST_KERNEL_SITES, 2 * model.data.values.length);
  const length = model.meshes.length > 0 ? held : unmeshed;
  for (const round of spans({ start: 0, end: total }, Math.max(held, length))) {
    const pieces = spans(round, length);
    const tasks = ensemble.thetas.flatMap((theta) => pieces.map((piece) => ({ theta, ...piece })));
    const answers = pieces.map((): (DrawMoments | null)[] => []);
    let done = 0;
    await session.ask("moments", tasks, (moments, t) => {
      answers[t % pieces.length][Math.floor(t / pieces.length)] = moments;
      if (round.start === 0) onProgress?.({ stage: CONDITIONING, done: ++done, total: tasks.length });
    });
    ensemble = keep(ensemble, answers[0].map(Boolean));
    if (ensemble.thetas.length === 0) break;

    const summarizer = session.summarizerOf(ensemble.thetas, weightsOf(ensemble));
    for (const [p, piece] of pieces.entries()) {
      const draws = answers[p].filter((moments) => moments !== null);
      for (const { start, end } of spans(piece, BLOCK)) {
        const block = draws.map((moments) => cut(moments, start - piece.start, end - piece.start));
        onLayers(summarizer.layers(block, start, onMeasurement), start);
        onProgress?.({ stage: "Predicting", done: end, total });
        await pause();
      }
    }
  }
  return ensemble;
}

function cut(moments: DrawMoments, start: number, end: number): DrawMoments {
  const part = ({ means, variances }: Moments): Moments => ({
    means: means.subarray(start, end),
    variances: variances.subarray(start, end),
  });
  const noiseFactors = moments.noiseFactors?.subarray(start, end);
  return { ...moments, total: part(moments.total), field: part(moments.field), noiseFactors };
}
