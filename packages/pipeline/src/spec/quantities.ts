import { azimuth, ellipse, ratio, type Geometry } from "@anisofield/anisotropy";
import type { Description, Quantity } from "@anisofield/core";

/** Unconstrained parameters by their names in the model. */
export type NamedTheta = Readonly<Record<string, number>>;

export const nameTheta = (names: readonly string[], theta: readonly number[]): NamedTheta =>
  Object.fromEntries(names.map((name, k) => [name, theta[k]]));

type Scale = NonNullable<Quantity["scale"]>;

interface Conversion {
  forward(parameter: number, factor: number): number;
  back(value: number, factor: number): number;
}

const SCALES: Readonly<Record<Scale, Conversion>> = {
  linear: { forward: (x, factor) => factor * x, back: (y, factor) => y / factor },
  exp: { forward: (x, factor) => factor * Math.exp(x), back: (y, factor) => Math.log(y / factor) },
  "inverse-exp": { forward: (x, factor) => factor / Math.exp(x), back: (y, factor) => Math.log(factor / y) },
  logistic: { forward: (x, factor) => factor / (1 + Math.exp(-x)), back: (y, factor) => Math.log(y / (factor - y)) },
  // It reaches 0 in floating point, so 0 can be held.
  decay: {
    forward: (x, factor) => factor * Math.exp(-Math.exp(-x)),
    back: (y, factor) => Math.max(-Math.log(-Math.log(y / factor)), -700),
  },
};

export const quantityAt = ({ scale = "linear", factor = 1, offset = 0 }: Quantity, parameter: number): number =>
  SCALES[scale].forward(parameter, factor) + offset;

/** Not finite for a value that the quantity cannot take. */
export const parameterAt = ({ scale = "linear", factor = 1, offset = 0 }: Quantity, value: number): number =>
  SCALES[scale].back(value - offset, factor);

/** The open interval of the quantity's values. */
export function boundsOf(quantity: Quantity): [least: number, most: number] {
  const ends = [quantityAt(quantity, -Infinity), quantityAt(quantity, Infinity)];
  return [Math.min(...ends), Math.max(...ends)];
}

/** An entry of a summary's `parameters`: a part's own quantity, or one that follows from its geometry. */
export interface ReportedQuantity {
  readonly name: string;
  readonly title: string;
  readonly unit: Quantity["unit"];
  /** The bound below its values: 0 for a length, 1 for a ratio. */
  readonly least: number;
  /** Whether it says nothing of an isotropic field. */
  readonly directional: boolean;
  /** Those that it is computed from. */
  readonly parameters: readonly string[];
  /** Present where it is a monotone function of one parameter. */
  readonly own?: Quantity;
  of(theta: NamedTheta): number;
}

/** A field's ellipse, and the quantities that describe it. */
export interface Shape {
  readonly range: ReportedQuantity;
  /** Absent for a field that is isotropic by nature. */
  readonly direction?: Readonly<Record<"v1" | "v2" | "ratio" | "azimuth" | "major" | "minor", ReportedQuantity>>;
  /** Of a Matérn correlation: its ν, or the quantity that is. */
  readonly smoothness?: number | ReportedQuantity;
  /** With the smoothness, if there is one, so that `maternCovariance` and `toGstat` can take it as it is. */
  at(theta: NamedTheta): Geometry;
}

export const reported = (own: Quantity, directional: boolean): ReportedQuantity => ({
  ...{ name: own.name, title: own.title ?? own.name, unit: own.unit, least: boundsOf(own)[0] },
  ...{ directional, parameters: [own.parameter], own },
  of: (theta) => quantityAt(own, theta[own.parameter]),
});

export function shapeOf(
  geometry: Description["geometry"],
  quantities: readonly ReportedQuantity[],
  suffix: string,
): Shape | undefined {
  const range = quantities.find(({ name }) => name === geometry?.range);
  if (!geometry || !range) return undefined;
  const { v, smoothness: stated } = geometry;
  const smoothness = typeof stated === "string" ? quantities.find(({ name }) => name === stated) : stated;
  const at = (theta: NamedTheta): Geometry => ({
    range: range.of(theta),
    v: v ? [theta[v[0]], theta[v[1]]] : [0, 0],
    ...(smoothness && { smoothness: typeof smoothness === "number" ? smoothness : smoothness.of(theta) }),
  });
  if (!v) return { range, smoothness, at };

  const [v1, v2] = v.flatMap((parameter) => quantities.filter(({ own }) => own?.parameter === parameter));
  const derived = (name: string, title: string, unit: Quantity["unit"], of: (geometry: Geometry) => number) => ({
    ...{ name: name + suffix, title, unit, least: 0, directional: true },
    parameters: unit === "length" ? [...range.parameters, ...v] : v,
    of: (theta: NamedTheta) => of(at(theta)),
  });
  const direction = {
    ...{ v1, v2 },
    ratio: { ...derived("ratio", "Ratio of the axes", "none", (shape) => ratio(shape.v)), least: 1 },
    azimuth: derived("azimuth", "Azimuth of the long axis", "angle", (shape) => azimuth(shape.v)),
    major: derived("rangeMajor", "Range along the long axis", "length", (shape) => ellipse(shape).major),
    minor: derived("rangeMinor", "Range across it", "length", (shape) => ellipse(shape).minor),
  };
  return { range, direction, smoothness, at };
}
