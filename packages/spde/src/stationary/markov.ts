import { diffusionDerivatives, diffusionMatrix, type Vector2 } from "@anisofield/anisotropy";
import type { MarkovForm, Mesh, Points, Projection } from "@anisofield/core";
import { multiplySymmetric } from "@anisofield/sparse";
import { expandProduct, type Expansion } from "./expansion";
import type { StationaryOperator } from "./operator";
import { varianceLadder } from "./variance";

/** 4πκ²σ², the variance of the white noise that drives the equation. */
export function drivingVariance(parameters: ArrayLike<number>): number {
  return 4 * Math.PI * Math.exp(2 * (parameters[0] + parameters[3]));
}

/** Q = K C⁻¹ K / (4πκ²σ²), after Lindgren, Rue and Lindström (2011). */
export function createMarkovForm(
  mesh: Mesh,
  operator: StationaryOperator,
  project: (points: Points) => Projection,
): MarkovForm {
  const { mass, values, factor, pattern: inner } = operator;
  const { size, columnStarts } = inner;
  const logMass = mass.reduce((sum, c) => sum + Math.log(c), 0);
  const image = new Float64Array(size);
  // Simulation and the covariance form never need Q itself.
  let built: Expansion | undefined;
  const expansion = (): Expansion => (built ??= expandProduct(operator));
  let scale = NaN;
  let kappaSquared = NaN;
  let v: Vector2 = [NaN, NaN];

  function assemble(parameters: ArrayLike<number>, out: Float64Array): void {
    operator.assemble(parameters);
    scale = 1 / drivingVariance(parameters);
    kappaSquared = Math.exp(2 * parameters[0]);
    v = [parameters[1], parameters[2]];
    // K C⁻¹ K = G C⁻¹ G + 2κ²K − κ⁴C.
    const { combine, places } = expansion();
    combine(diffusionMatrix(v), scale, out);
    addAt(places, values, 2 * scale * kappaSquared, out);
    const byMass = scale * kappaSquared * kappaSquared;
    for (let j = 0; j < size; j++) out[places[columnStarts[j]]] -= byMass * mass[j];
  }

  function precision(parameters: ArrayLike<number>, out: Float64Array): number {
    if (!operator.update(parameters)) return NaN;
    assemble(parameters, out);
    return 2 * factor.logDeterminant() - logMass + size * Math.log(scale);
  }

  /** Of log|Q| − tr(MQ), or of the trace alone. */
  function gradient(moments: Float64Array, withDeterminant: boolean): number[] {
    const { places, trace } = expansion();
    const weights = withDeterminant ? operator.inverse() : new Float64Array(values.length);
    let withOperator = 0;
    let withMass = 0;
    for (let j = 0; j < size; j++) {
      withMass += mass[j] * moments[places[columnStarts[j]]];
      for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) {
        const copies = e === columnStarts[j] ? 1 : 2;
        withOperator += copies * values[e] * moments[places[e]];
        weights[e] = 2 * copies * (weights[e] - scale * kappaSquared * moments[places[e]]);
      }
    }
    // These are the derivatives through K. The rest is through the scale, the explicit κ² and G C⁻¹ G.
    const [byKappa, ...byV] = operator.chain(weights);
    const [far, diffusion] = [trace(moments), diffusionMatrix(v)];
    const near = kappaSquared * (2 * withOperator - kappaSquared * withMass);
    const byScale = -2 * ((withDeterminant ? size : 0) - scale * (near + far(diffusion, diffusion)));
    return [
      byKappa + byScale - 4 * scale * kappaSquared * (withOperator - kappaSquared * withMass),
      ...diffusionDerivatives(v).map((change, k) => byV[k] - 2 * scale * far(diffusion, change)),
      byScale,
    ];
  }

  // With Q = s K C⁻¹ K, Q⁻¹ (∂Q) x = (∂s/s) x + K⁻¹ (∂K x + C K⁻¹ ∂K C⁻¹ K x).
  function sensitivities(x: Float64Array): Float64Array[] {
    multiplySymmetric(inner, values, x, image);
    const load = image.map((value, j) => value / mass[j]);
    const [direct, block] = [new Float64Array(3 * size), new Float64Array(3 * size)];
    const part = (of: Float64Array, k: number): Float64Array => of.subarray(k * size, (k + 1) * size);
    for (let k = 0; k < 3; k++) {
      const change = operator.derivative(k);
      multiplySymmetric(inner, change, x, part(direct, k));
      multiplySymmetric(inner, change, load, part(block, k));
    }
    factor.solve(block);
    for (let e = 0; e < block.length; e++) block[e] = -direct[e] - mass[e % size] * block[e];
    factor.solve(block);
    // The scale s falls as 1/(κσ)².
    const byScale = x.map((value) => 2 * value);
    return [part(block, 0).map((value, j) => value + byScale[j]), part(block, 1), part(block, 2), byScale];
  }

  return {
    get pattern() {
      return expansion().pattern;
    },
    coordinates: mesh.vertices,
    project,
    precision,
    // As a sum of squares, which does not cancel as the entries of Q would.
    quadraticForm(x) {
      multiplySymmetric(inner, values, x, image);
      let sum = 0;
      for (let j = 0; j < size; j++) sum += (image[j] * image[j]) / mass[j];
      return scale * sum;
    },
    gradient: (moments) => gradient(moments, true),
    shortcuts: {
      of: precision,
      sensitivities,
      assemble,
      traceGradient: (moments) => gradient(moments, false),
      variance: (parameters) => Math.exp(2 * parameters[3]),
      varianceLadder: (parameters, projection) => varianceLadder(operator, parameters, projection),
    },
    sample(parameters, random) {
      const variance = drivingVariance(parameters);
      if (!Number.isFinite(variance) || !operator.update(parameters)) {
        throw new RangeError("The field cannot be drawn at these parameters.");
      }
      const draw = mass.map((c) => Math.sqrt(variance * c) * random.normal());
      factor.solve(draw);
      return draw;
    },
  };
}

function addAt(places: Int32Array, values: Float64Array, scale: number, out: Float64Array): void {
  for (let e = 0; e < places.length; e++) out[places[e]] += scale * values[e];
}
