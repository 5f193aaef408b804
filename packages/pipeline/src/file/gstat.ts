import { toGstat } from "@anisofield/anisotropy";
import { nameTheta } from "../spec/quantities";
import type { Fit } from "../types";
import { partsOf } from "./description";

/** Enough for gstat's predictions to match ours to about five digits. */
const DIGITS = 6;

const inR = (value: number): string => String(Number(value.toPrecision(DIGITS)));

/**
 * The covariance at the MAP as a call of gstat's `vgm`, on the scale of the transform and in the fit's plane. There is
 * none unless Matérn fields and one Gaussian noise for all rows are the whole model.
 */
export function gstatModel({
  summary,
  posterior,
  data,
}: Pick<Fit, "summary" | "posterior" | "data">): string | undefined {
  const parts = partsOf(summary);
  const [fields, noise] = [parts.slice(0, -1), parts.at(-1)?.sd];
  if (!noise || parts.some(({ link }) => link) || data.columns?.error || data.columns?.censored) return undefined;

  const theta = nameTheta(posterior.names, posterior.mode);
  const expressed = new Set(noise.parameters);
  let model: string | undefined;
  for (const { shape, sd } of fields) {
    if (!shape?.smoothness || !sd) return undefined;
    for (const quantity of [shape.range, shape.direction?.ratio, sd, shape.smoothness])
      if (typeof quantity === "object") quantity.parameters.forEach((name) => expressed.add(name));
    const { range, anis, kappa } = { kappa: 1, ...toGstat(shape.at(theta)) };
    const terms = [
      `psill = ${inR(sd.of(theta) ** 2)}, model = "Mat", range = ${inR(range)}, kappa = ${inR(kappa)}`,
      ...(anis[1] < 1 ? [`anis = c(${anis.map(inR).join(", ")})`] : []),
      model ? `add.to = ${model}` : `nugget = ${inR(noise.of(theta) ** 2)}`,
    ];
    model = `vgm(${terms.join(", ")})`;
  }
  return posterior.names.every((name) => expressed.has(name)) ? model : undefined;
}
