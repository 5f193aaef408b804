import { kappaFromRange, rangeFromKappa, vectorFromAxes, type Vector2 } from "@anisofield/anisotropy";
import { InputError } from "@anisofield/core";
import { indices } from "../numbers";
import { isPositive, type ModelOptions } from "../spec/options";

/** Unconstrained parameters by the model's names: logKappa, v1, v2, logSigma, the same with _2, and logNoise. */
export type NamedTheta = Readonly<Record<string, number>>;

export const suffixes = (scales: number): string[] => indices(scales).map((f) => (f === 0 ? "" : `_${f + 1}`));

export const nameTheta = (names: readonly string[], theta: readonly number[]): NamedTheta =>
  Object.fromEntries(names.map((name, k) => [name, theta[k]]));

export function fieldParameters(theta: NamedTheta, suffix: string): { range: number; v: Vector2; sigma: number } {
  return {
    range: rangeFromKappa(Math.exp(theta[`logKappa${suffix}`])),
    v: [theta[`v1${suffix}`], theta[`v2${suffix}`]],
    sigma: Math.exp(theta[`logSigma${suffix}`]),
  };
}

/** The name that users know a parameter by. */
export const publicName = (name: string): string =>
  name.replace("logKappa", "range").replace("logSigma", "sigma").replace("logNoise", "noise");

function refuse(problem: string, remedy: string): never {
  throw new InputError({ code: "invalid-option", problem, remedy });
}

/** The parameters that `fixed` and `isotropic` hold. */
export function heldParameters({ fixed = {}, isotropic, scales = 1 }: ModelOptions): NamedTheta {
  const left = new Map(Object.entries(fixed));
  const take = (name: string, accepts: (value: number) => boolean, wanted: string): number | undefined => {
    const value = left.get(name);
    left.delete(name);
    if (value !== undefined && !accepts(value)) refuse(`--fixed cannot hold ${name} at ${value}.`, `Give ${wanted}.`);
    return value;
  };
  const positive = (name: string): number | undefined => take(name, isPositive, "a number above 0");
  const held: Record<string, number> = {};

  for (const suffix of suffixes(scales)) {
    const [range, sigma] = [positive(`range${suffix}`), positive(`sigma${suffix}`)];
    if (range !== undefined) held[`logKappa${suffix}`] = Math.log(kappaFromRange(range));
    if (sigma !== undefined) held[`logSigma${suffix}`] = Math.log(sigma);

    const names = [`v1${suffix}`, `v2${suffix}`];
    let v: readonly (number | undefined)[] = names.map((name) => take(name, Number.isFinite, "a finite number"));
    const ratio = take(`ratio${suffix}`, (value) => value >= 1 && value < Infinity, "a number of 1 or more");
    const azimuth = take(`azimuth${suffix}`, Number.isFinite, "degrees clockwise from north");
    if (ratio !== undefined || azimuth !== undefined) {
      if (ratio === undefined || (azimuth === undefined && ratio > 1) || v.some((part) => part !== undefined)) {
        refuse("--fixed takes ratio and azimuth together, in place of v1 and v2.", "Give both, or use v1 and v2.");
      }
      v = vectorFromAxes({ ratio, azimuth: azimuth ?? 0 });
    }
    if (isotropic && v.some((part) => part)) {
      refuse("--isotropic holds v1 and v2 at 0, and --fixed holds them elsewhere.", "Leave one of them out.");
    }
    names.forEach((name, k) => {
      const value = isotropic ? 0 : v[k];
      if (value !== undefined) held[name] = value;
    });
  }
  const noise = positive("noise");
  if (noise !== undefined) held.logNoise = Math.log(noise);
  for (const name of left.keys()) {
    const second = scales === 2 ? ", and the same with _2" : "";
    refuse(`--fixed knows no parameter "${name}".`, `Use noise, range, v1, v2, ratio, azimuth or sigma${second}.`);
  }
  if (held.logKappa <= held.logKappa_2) refuse("--fixed makes range_2 the shorter range.", "Swap the two fields.");
  return held;
}
