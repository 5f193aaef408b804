import { InputError } from "@anisofield/core";
import { ellipse, type Geometry, halfAngle, kappaFromRange, rangeFromKappa, vectorFromAxes } from "./axes";
import { diffusionMatrix, type Vector2, vectorFromMatrix } from "./matrix";

/** H = γI + β w wᵀ. */
export interface FuglstadForm {
  readonly gamma: number;
  readonly beta: number;
  readonly w: Vector2;
}

/** With a unit w along the long axis. */
export function toFuglstad(v: Vector2): FuglstadForm {
  const r = Math.hypot(v[0], v[1]);
  const angle = halfAngle(v);
  return { gamma: Math.exp(-r), beta: 2 * Math.sinh(r), w: [Math.cos(angle), Math.sin(angle)] };
}

/** w may have any length. Where det H is not one, this is the shape alone: multiply the range by det(H)^¼. */
export function fromFuglstad({ gamma, beta, w: [x, y] }: FuglstadForm): Vector2 {
  requirePositive("Fuglstad's form", { gamma });
  return vectorFromMatrix({ xx: gamma + beta * x * x, xy: beta * x * y, yy: gamma + beta * y * y });
}

/** The arguments of gstat's `vgm(psill, "Mat", range, anis = anis, kappa = kappa)`. */
export interface GstatParameters {
  /** The scale a in (h/a)^ν K_ν(h/a) along the main axis: 1/√(8ν) of the range along it. */
  readonly range: number;
  /** The main axis in degrees clockwise from north, and the minor range over the major. */
  readonly anis: readonly [number, number];
  /** The smoothness ν. Where it is absent, give gstat 1: its own default is 0.5. */
  readonly kappa?: number;
}

export function toGstat(geometry: Geometry): GstatParameters {
  const { major, ratio, azimuth } = ellipse(geometry);
  const { smoothness: kappa } = geometry;
  return { range: major / Math.sqrt(8 * (kappa ?? 1)), anis: [azimuth, 1 / ratio], ...(kappa && { kappa }) };
}

export function fromGstat({ range, anis: [azimuth, across], kappa }: GstatParameters): Geometry {
  requirePositive("gstat's model", { range, "anisotropy ratio": across, kappa: kappa ?? 1 });
  return fromMainAxis(range * Math.sqrt(kappa ?? 1), across, azimuth, kappa);
}

/** The arguments of GSTools' `Matern(dim=2, nu=…, len_scale=…, anis=…, angles=…)`, with its default rescale of 1. */
export interface GstoolsParameters {
  /** The scale ℓ in (√ν h/ℓ)^ν K_ν(√ν h/ℓ) along the main axis. */
  readonly len_scale: number;
  /** The scale across the main axis over that along it. It may exceed one. */
  readonly anis: number;
  /** The main axis in radians counter-clockwise from x. */
  readonly angles: number;
  /** The smoothness ν, 1 by default. */
  readonly nu?: number;
}

export function toGstools(geometry: Geometry): GstoolsParameters {
  const { major, ratio, angle } = ellipse(geometry);
  const { smoothness: nu } = geometry;
  return { len_scale: major / Math.sqrt(8), anis: 1 / ratio, angles: angle, ...(nu && { nu }) };
}

export function fromGstools({ len_scale, anis, angles, nu }: GstoolsParameters): Geometry {
  requirePositive("GSTools' model", { len_scale, anis, nu: nu ?? 1 });
  return fromMainAxis(len_scale, anis, 90 - (angles * 180) / Math.PI, nu);
}

/** The parameters of a field fitted by sdmTMB with `anisotropy = TRUE`. Its κ, H and reported range are ours. */
export interface SdmTmbParameters {
  readonly ln_kappa: number;
  /** log H₁₁ and H₁₂; H₂₂ follows from det H = 1. */
  readonly ln_H_input: readonly [number, number];
}

export function toSdmTmb({ range, v, smoothness = 1 }: Geometry): SdmTmbParameters {
  if (smoothness !== 1) {
    const problem = `sdmTMB's fields have smoothness 1, and this one has ${smoothness}.`;
    throw new InputError({ code: "invalid-anisotropy", problem, remedy: "Fit again at smoothness 1." });
  }
  const { xx, xy } = diffusionMatrix(v);
  return { ln_kappa: Math.log(kappaFromRange(range)), ln_H_input: [Math.log(xx), xy] };
}

export function fromSdmTmb({ ln_kappa, ln_H_input: [logXx, xy] }: SdmTmbParameters): Geometry {
  const kappa = Math.exp(ln_kappa);
  requirePositive("sdmTMB's model", { kappa });
  const xx = Math.exp(logXx);
  return { range: rangeFromKappa(kappa), v: vectorFromMatrix({ xx, xy, yy: (1 + xy * xy) / xx }) };
}

function fromMainAxis(scale: number, across: number, azimuth: number, smoothness?: number): Geometry {
  const axes = across <= 1 ? { ratio: 1 / across, azimuth } : { ratio: across, azimuth: azimuth + 90 };
  return { range: scale * Math.sqrt(8 * across), v: vectorFromAxes(axes), ...(smoothness && { smoothness }) };
}

function requirePositive(subject: string, values: Record<string, number>): void {
  for (const [name, value] of Object.entries(values)) {
    if (Number.isFinite(value) && value > 0) continue;
    throw new InputError({
      code: "invalid-anisotropy",
      problem: `In ${subject}, the ${name} is ${value}.`,
      remedy: "Give it a positive, finite value.",
    });
  }
}
