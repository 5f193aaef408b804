import {
  API_VERSION,
  type EnginePlugin,
  type EngineSettings,
  type Posterior,
  type Random,
  type Target,
} from "@anisofield/core";
import { clamp, squareMatrix, type Rows, type Vector } from "./algebra";
import { bridgeEvidence } from "./bridge";
import { mixing } from "./chains";
import { findModeWithCurvature, higherModeIfSeen } from "./curvature";
import { findDefences, type Defence } from "./defences";
import { Ellipsoid, Student } from "./elliptical";
import { createEvaluator, type Evaluator } from "./evaluator";
import { mixtureDensity, refitMixture, sampleMixture, type Mixture } from "./mixture";
import { drawCount, drawWithin, refuseImproper, SAMPLING } from "./sampling";
import { weightedMoments } from "./weighted";

const DEFAULT_CAP = 200_000;
const CHAINS = 8;
const WANTED_ESS = 1000;
const LARGEST_R_HAT = 1.01;
const FIRST_STAGE = 60;
/** The share of each chain, from its start, that is thrown away. */
const WARM_UP = 0.25;
const MOST_DRAWS = 4000;
const WANTED_ACCEPTANCE = 0.25;

export const mcmcEngine: EnginePlugin = {
  kind: "engine",
  name: "mcmc",
  apiVersion: API_VERSION,
  description: "Adaptive Metropolis on several chains: the slow check on the other engines",
  run,
};

/** The state of every chain after one step. */
interface Step {
  readonly points: Rows;
  readonly values: Vector;
  /** After a jump: log p − log q where each chain stood, and where it was invited. */
  readonly ratios?: { readonly stood: Vector; readonly invited: Vector };
}

async function run(target: Target, settings: EngineSettings): Promise<Posterior> {
  refuseImproper(target, "mcmc");
  const cap = drawCount(settings, settings.budget ?? DEFAULT_CAP);
  const evaluator = createEvaluator(target, settings);
  const firstMode = await findModeWithCurvature(evaluator);
  const random = settings.random.fork("mcmc");
  const size = target.start.length;
  const chainCount = Math.min(cap, clamp(Math.floor(cap / 100), 2, CHAINS));
  const { defences, evaluations } = await findDefences(evaluator, firstMode, cap);
  const longest = Math.floor((cap - evaluations) / chainCount);

  let jumps: Mixture = [{ share: 1, student: new Student(firstMode.point, firstMode.covariance) }];
  let walk = new Ellipsoid(firstMode.point, firstMode.covariance);
  let stride = 2.38 / Math.sqrt(size);

  let remaining = (12 * WANTED_ESS) / chainCount;
  evaluator.expect(SAMPLING, chainCount * Math.min(remaining, longest));
  const starts = drawWithin(evaluator, chainCount, () => sampleMixture(jumps, random)).points;
  const startValues = await evaluator.values(starts);
  const chains = Array.from({ length: chainCount }, (_, c) => c);
  const steps: Step[] = [
    {
      points: chains.map((c) => (startValues[c] > -Infinity ? starts[c] : firstMode.point)),
      values: chains.map((c) => (startValues[c] > -Infinity ? startValues[c] : firstMode.value)),
    },
  ];

  // The proposals change only between stages, which grow longer, so the adaptation dies away.
  for (let stage = FIRST_STAGE; ;) {
    const end = Math.min(longest, steps.length + stage);
    evaluator.expect(SAMPLING, chainCount * Math.min(Math.max(remaining, stage), longest - steps.length));
    let [walked, moved] = [0, 0];
    while (steps.length < end) {
      const from = steps[steps.length - 1];
      if (steps.length % 2 === 0) {
        steps.push(await jump(evaluator, from, jumps, defences, random));
        continue;
      }
      // Strides of many lengths serve a posterior whose scale changes from place to place.
      const invited = from.points.map((point) => walk.scatter(point, stride * Math.exp(random.normal() / 2), random));
      const values = await evaluator.values(invited);
      const next = metropolis(
        from,
        { points: invited, values },
        chains.map((c) => values[c] - from.values[c]),
        random,
      );
      walked += chainCount;
      moved += chains.filter((c) => next.points[c] !== from.points[c]).length;
      steps.push(next);
    }

    const kept = steps.slice(Math.floor(WARM_UP * steps.length));
    const { rHat, ess } = mixing(chains.map((c) => kept.map(({ points }) => points[c])));
    const draws = thin(kept, Math.floor(MOST_DRAWS / chainCount)).flatMap(({ points }) => points);
    const weights = draws.map(() => 1 / draws.length);
    const reached = ess >= WANTED_ESS && rHat < LARGEST_R_HAT;

    if (reached || steps.length >= longest) {
      const mode = await higherModeIfSeen(
        evaluator,
        firstMode,
        steps.flatMap(({ points }) => points),
        steps.flatMap(({ values }) => values),
      );
      const ratios = kept.flatMap((step) => step.ratios ?? []);
      return {
        mode: mode.point,
        modeCovariance: mode.covariance,
        draws,
        weights,
        logEvidence: bridgeEvidence(
          ratios.flatMap(({ invited }) => invited),
          ratios.flatMap(({ stood }) => stood),
        ),
        diagnostics: { converged: mode.converged, flat: mode.flat, ess, rHat, stopped: reached ? "target" : "cap" },
      };
    }

    const worth = Math.min(draws.length, Math.max(2 * ess, 5 * size));
    jumps = refitMixture(jumps, draws, weights, worth);
    const { mean, covariance } = weightedMoments(draws, weights);
    const trust = worth / (worth + size + 2);
    const before = walk.scale;
    walk = new Ellipsoid(
      mean,
      squareMatrix(size, (i, j) => trust * covariance[i][j] + (1 - trust) * before[i][j]),
    );
    stride *= Math.exp(2 * (moved / walked - WANTED_ACCEPTANCE));
    remaining = steps.length * clamp((1.05 * WANTED_ESS) / ess - 1, 0.2, 10);
    stage = Math.ceil(Math.max(FIRST_STAGE, Math.min(remaining, steps.length / 2)));
  }
}

/** Invites each chain to a point drawn from the mixture or a defence, wherever it stands, so that it can change regime. */
async function jump(
  evaluator: Evaluator,
  from: Step,
  mixture: Mixture,
  defences: readonly Defence[],
  random: Random,
): Promise<Step> {
  const fittedShare = defences.reduce((rest, { share }) => rest - share, 1);
  function logRatio(point: Vector, value: number): number {
    if (value === -Infinity) return value;
    const fitted = fittedShare * mixtureDensity(mixture, point);
    return value - Math.log(defences.reduce((sum, defence) => sum + defence.share * defence.density(point), fitted));
  }
  const points = from.points.map(() => {
    let rest = random.uniform();
    return defences.find(({ share }) => (rest -= share) < 0)?.sample(random) ?? sampleMixture(mixture, random);
  });
  const values = await evaluator.values(points);
  const stood = from.points.map((point, c) => logRatio(point, from.values[c]));
  const invited = points.map((point, c) => logRatio(point, values[c]));
  const logOdds = invited.map((ratio, c) => ratio - stood[c]);
  return { ...metropolis(from, { points, values }, logOdds, random), ratios: { stood, invited } };
}

function metropolis(from: Step, invited: Step, logOdds: Vector, random: Random): Step {
  const chosen = logOdds.map((odds) => (Math.log(random.uniform()) < odds ? invited : from));
  return { points: chosen.map(({ points }, c) => points[c]), values: chosen.map(({ values }, c) => values[c]) };
}

function thin<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(items.length, most);
  return Array.from({ length: count }, (_, k) => items[Math.floor((k * items.length) / count)]);
}
