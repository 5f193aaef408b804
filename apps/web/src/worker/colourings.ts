import { responseOf } from "@anisofield/pipeline";
import { colourDomain } from "@anisofield/report/colours";
import { colourScale } from "@anisofield/report/maps";
import type { Fit, Prediction } from "anisofield";
import type { Colouring } from "../map/scene";

/** The colours of a map's layers. Each label says what the layer is of. */
export type Colourings = Readonly<Record<"mean" | "sample" | "sd" | "exceedance", Colouring>>;

/** They are the report's, but for cells with exposures or offsets of their own: those are on no scale of the fit's. */
export function colouringsOf(fit: Fit, { mean, sd, samples, summary }: Prediction, shifted: boolean): Colourings {
  const { mapped, label, unit } = responseOf(fit.summary, fit.data.columns);
  const { value } = fit.summary.data;
  const perCell = shifted && fit.data.columns?.exposure !== undefined;
  const exceedance = { ...colourScale(fit, "probability"), label: perCell ? value : mapped };
  if (summary.fieldOnly) {
    const field = (values: Float64Array): Colouring => ({ ...colourScale(fit, "field", values), label: "the field" });
    const spread = { ...colourScale(fit, "field-sd", sd), label: "the field" };
    return { mean: field(mean), sample: field(samples[0] ?? mean), sd: spread, exceedance };
  }
  const scale = colourScale(fit);
  const own = shifted && { domain: colourDomain(scale.log ? mean.map(Math.log) : mean) };
  const values = { ...scale, ...own, label: perCell ? value + (unit ? ` (${unit})` : "") : label };
  return { mean: values, sample: values, sd: { ...colourScale(fit, "sd", sd), label: values.label }, exceedance };
}
