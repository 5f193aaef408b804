import type { Random } from "@anisofield/core";
import { eigenpairs, scaled, squareMatrix, type Rows, type Vector } from "./algebra";
import { DEGREES, Student } from "./elliptical";

const MOST_COMPONENTS = 6;
const EM_STEPS = 4;
const LEAST_WORTH = 0.5;
/** Effective draws that pay for one free parameter of the mixture. */
const DRAWS_PER_PARAMETER = 2;
/** Maximum likelihood fits the bulk, whereas importance weights suffer most from tails that are too light. */
const WIDENING = 1.3;

export interface Component {
  readonly share: number;
  readonly student: Student;
}

export type Mixture = readonly Component[];

export function mixtureDensity(mixture: Mixture, point: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k < mixture.length; k++) sum += mixture[k].share * mixture[k].student.density(point);
  return sum;
}

export function sampleMixture(mixture: Mixture, random: Random): number[] {
  let rest = random.uniform();
  let k = 0;
  while (k < mixture.length - 1 && (rest -= mixture[k].share) > 0) k++;
  return mixture[k].student.sample(random);
}

/**
 * Refits a mixture of Student-t to weighted points by EM, with as many components as they can pay for. The weights
 * sum to one, and `ess` is how many independent draws they are worth.
 */
export function refitMixture(previous: Mixture, points: Rows, weights: ArrayLike<number>, ess: number): Mixture {
  const size = points[0].length;
  const parameters = (size * (size + 3)) / 2 + 1;
  const affordable = Math.floor(ess / (DRAWS_PER_PARAMETER * Math.max(parameters, 10)));
  let anchors = previous;
  while (anchors.length < Math.min(affordable, MOST_COMPONENTS, 2 * previous.length + 1)) anchors = split(anchors);

  const sample = condense(points, weights, ess);
  let mixture = anchors;
  for (let step = 0; step < EM_STEPS; step++) mixture = improve(mixture, anchors, sample);
  return mixture.map(({ share, student }) => ({
    share,
    student: new Student(student.centre, scaled(student.scale, WIDENING)),
  }));
}

/** Points, each with the number of independent draws that it is worth. */
interface Sample {
  readonly points: Rows;
  readonly worths: readonly number[];
}

/** Most points weigh next to nothing: a systematic subsample stands for those, and saves most of the fit's time. */
function condense(points: Rows, weights: ArrayLike<number>, ess: number): Sample {
  const [kept, worths]: [Vector[], number[]] = [[], []];
  let carried = LEAST_WORTH / 2;
  points.forEach((point, s) => {
    const worth = weights[s] * ess;
    if (worth < LEAST_WORTH) {
      carried += worth;
      if (carried < LEAST_WORTH) return;
      carried -= LEAST_WORTH;
    }
    kept.push(point);
    worths.push(Math.max(worth, LEAST_WORTH));
  });
  return { points: kept, worths };
}

/** Halves the heaviest component along its longest axis. */
function split(mixture: Mixture): Mixture {
  const heaviest = mixture.reduce((a, b) => (b.share > a.share ? b : a));
  const { centre, scale } = heaviest.student;
  const { value, vector } = eigenpairs(scale)[centre.length - 1];
  const offset = vector.map((x) => 0.6 * Math.sqrt(value) * x);
  const narrower = squareMatrix(centre.length, (i, j) => scale[i][j] - offset[i] * offset[j]);
  // An eigenvector's sign is arbitrary; the order of the halves should not be.
  const sign = offset.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)) > 0 ? 1 : -1;
  const halves = [sign, -sign].map((side) => ({
    share: heaviest.share / 2,
    student: new Student(
      centre.map((x, i) => x + side * offset[i]),
      narrower,
    ),
  }));
  return [...mixture.filter((component) => component !== heaviest), ...halves];
}

/** One EM step. Each component also counts a few imaginary draws from its anchor, so that none can collapse. */
function improve(mixture: Mixture, anchors: Mixture, { points, worths }: Sample): Mixture {
  const size = mixture[0].student.centre.length;
  const count = mixture.length;
  const densities = new Float64Array(count);
  const distances = new Float64Array(count);
  const masses = new Float64Array(count);
  const pulls = new Float64Array(count);
  // Moments are taken about each component's present centre, where they do not cancel.
  const firsts = new Float64Array(count * size);
  const seconds = new Float64Array(count * size * size);
  const offset = new Float64Array(size);

  for (let s = 0; s < points.length; s++) {
    const point = points[s];
    let total = 0;
    for (let k = 0; k < count; k++) {
      const { share, student } = mixture[k];
      distances[k] = student.squaredDistance(point);
      total += densities[k] = share * student.densityAt(distances[k]);
    }
    for (let k = 0; k < count; k++) {
      const mass = (worths[s] * densities[k]) / total;
      if (!(mass > 0.01)) continue;
      const pull = (mass * (DEGREES + size)) / (DEGREES + distances[k]);
      const { centre } = mixture[k].student;
      masses[k] += mass;
      pulls[k] += pull;
      for (let i = 0; i < size; i++) {
        const pulled = pull * (offset[i] = point[i] - centre[i]);
        firsts[k * size + i] += pulled;
        for (let j = 0, row = (k * size + i) * size; j <= i; j++) seconds[row + j] += pulled * offset[j];
      }
    }
  }

  const imagined = size + 2;
  const totalMass = masses.reduce((sum, mass) => sum + mass + 1, 0);
  return mixture.map(({ student: { centre } }, k) => {
    const anchor = anchors[k].student;
    const toAnchor = anchor.centre.map((x, i) => x - centre[i]);
    const pull = pulls[k] + imagined;
    const shift = toAnchor.map((x, i) => (firsts[k * size + i] + imagined * x) / pull);
    const scale = squareMatrix(size, (i, j) => {
      const seen = seconds[(k * size + Math.max(i, j)) * size + Math.min(i, j)];
      // Dividing by the pull rather than the mass has the same fixed point, and reaches it sooner.
      return (seen + imagined * (anchor.scale[i][j] + toAnchor[i] * toAnchor[j])) / pull - shift[i] * shift[j];
    });
    return {
      share: (masses[k] + 1) / totalMass,
      student: new Student(
        centre.map((x, i) => x + shift[i]),
        scale,
      ),
    };
  });
}
