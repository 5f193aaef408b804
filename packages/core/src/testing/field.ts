import type { Field, FieldPlugin, FieldSettings, KernelForm } from "../contracts/field";
import { API_VERSION } from "../contracts/plugin";
import type { SolverPlugin } from "../contracts/solver";
import type { Columns, Mesh, Points } from "../data";
import { createRandom } from "../random";
import { checkDescription, type Described, trialPoints, valueOf } from "./description";
import { type Facts, factsAbout } from "./facts";
import { checkMarkovForm } from "./markov";
import { denseInverse, forEachEntry, patternOf } from "./matrices";

const POINTS = 12;
const MESH_SIDE = 9;
const TOLERANCE = 1e-7;
const EXTREMES = [30, -30, 1000, -1000];

const NO_SOLVER: SolverPlugin = {
  kind: "solver",
  name: "none",
  apiVersion: API_VERSION,
  analyze() {
    throw new TypeError("This field needs a solver: call checkField(plugin, { solver }).");
  },
};

/**
 * Throws unless a field's covariance is valid, its kernel and its Markov form give that same covariance, and its
 * description fits. By default the points and the mesh are in and around the unit square. A field that reads
 * `columns` needs `points` with them.
 */
export function checkField(
  plugin: FieldPlugin,
  settings: Partial<FieldSettings> & { readonly points?: Points; readonly columns?: Columns } = {},
): void {
  const facts = factsAbout(plugin, "field", "its description");
  const random = createRandom("field");
  const { solver = NO_SOLVER, mesh = plugin.needsMesh ? squareMesh() : undefined, options, columns } = settings;
  const points = settings.points ?? Float64Array.from({ length: 2 * POINTS }, () => random.uniform());
  const create = (): Field => plugin.create({ solver, mesh, options });
  try {
    facts.holds("it says whether it needs a mesh", typeof plugin.needsMesh === "boolean");
    const field = create();
    const part = { parameters: field.parameters, description: field.describe?.() };
    checkDescription(facts, part);
    facts.holds("it has a Markov form or a kernel", Boolean(field.markov ?? field.kernel));

    const pattern = patternOf(points.length / 2, () => true);
    const zeros = (): Float64Array => new Float64Array(pattern.rows.length);
    const operator = field.covariance(points, columns);
    const [first, second] = trialPoints(part);
    // One parameter changes at a time, so that a cache which overlooks it goes stale.
    for (const point of [first, ...first.map((_, k) => first.map((x, j) => (j <= k ? second[j] : x)))]) {
      const here = factsAbout(plugin, "field", `at ${point.map((x) => x.toFixed(2)).join(", ")}`);
      const covariance = zeros();
      const evaluated = create().covariance(points, columns).addTo(covariance, point);
      here.holds("its covariance can be evaluated", evaluated && covariance.every(Number.isFinite));
      const tolerance = TOLERANCE * covariance.reduce((most, entry) => Math.max(most, entry), 0);
      const raised = covariance.slice();
      forEachEntry(pattern, (entry, i, j) => (raised[entry] += i === j ? tolerance : 0));
      // The log of a negative pivot is NaN.
      here.holds("its covariance is positive semidefinite", denseInverse(pattern, raised).logDeterminant > -Infinity);

      const again = zeros();
      operator.addTo(again, point);
      here.close("its covariance does not depend on earlier calls", again, covariance, tolerance);
      operator.addTo(again, point);
      const halved = again.map((entry) => entry / 2);
      here.close("addTo adds to what is there", halved, covariance, tolerance);
      if (operator.addWithoutLevel) {
        const rest = zeros();
        const level = operator.addWithoutLevel(rest, point);
        const whole = rest.map((entry) => entry + level);
        here.close("the level and the rest add up to its covariance", whole, covariance, tolerance);
      }
      if (field.kernel) {
        const [kernel, pairs] = [field.kernel.at(point), zeros()];
        forEachEntry(pattern, (entry, i, j) => {
          pairs[entry] = kernel(points[2 * i], points[2 * i + 1], points[2 * j], points[2 * j + 1]);
        });
        here.close("its kernel gives its covariance", pairs, covariance, tolerance);
        checkMeaning(here, part, point, kernel, points);
      }
      if (field.markov) {
        const projection = field.markov.project(points, columns);
        checkMarkovForm(here, field.markov, point, { projection, covariance, tolerance, sample: point === first });
      }
    }

    for (const point of first.flatMap((_, k) => EXTREMES.map((x) => first.with(k, x)))) {
      const [far, out] = [factsAbout(plugin, "field", "extreme parameters"), zeros()];
      const sound = !operator.addTo(out, point) || out.every(Number.isFinite);
      far.holds("addTo returns false, or its covariance is finite", sound, `At (${point}).`);
    }
  } catch (error) {
    factsAbout(plugin, "field", "any parameters").rethrow(error);
  }
}

/** The SD and the range that users are told are those of the kernel. A mesh would blur both. */
function checkMeaning(
  facts: Facts,
  part: Described,
  point: readonly number[],
  kernel: ReturnType<KernelForm["at"]>,
  [x, y]: Points,
): void {
  const { sd, geometry } = part.description ?? {};
  const variance = kernel(x, y, x, y);
  const stated = valueOf(part, sd, point);
  if (stated !== undefined) facts.close("its SD is that of its kernel", [Math.sqrt(variance)], [stated], 0.01 * stated);
  const range = valueOf(part, geometry?.range, point);
  if (range === undefined) return;
  const [v1, v2] = geometry?.v?.map((name) => point[part.parameters.indexOf(name)]) ?? [0, 0];
  // The long axis lies at half the angle of v, and the ratio of the axes is e^|v|.
  const correlations = [1, -1].map((sign) => {
    const angle = Math.atan2(sign * v2, sign * v1) / 2;
    const reach = range * Math.exp((sign * Math.hypot(v1, v2)) / 2);
    return kernel(x, y, x + reach * Math.cos(angle), y + reach * Math.sin(angle)) / variance;
  });
  facts.close("its correlation is about 0.14 at its range", correlations, [0.14, 0.14], 0.05);
}

/** Covers the unit square with a margin, in cells of unequal sizes. */
function squareMesh(): Mesh {
  const random = createRandom("mesh");
  const vertices: number[] = [];
  const triangles: number[] = [];
  const place = (step: number): number => -0.3 + (1.6 * step) / (MESH_SIDE - 1) + 0.05 * random.uniform();
  for (let row = 0; row < MESH_SIDE; row++) {
    for (let column = 0; column < MESH_SIDE; column++) {
      vertices.push(place(column), place(row));
      const k = row * MESH_SIDE + column;
      if (row > 0 && column > 0) triangles.push(k, k - 1, k - 1 - MESH_SIDE, k, k - 1 - MESH_SIDE, k - MESH_SIDE);
    }
  }
  return { vertices: Float64Array.from(vertices), triangles: Int32Array.from(triangles) };
}
