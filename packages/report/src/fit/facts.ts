import { responseOf, type Fit, type ReportedQuantity } from "@anisofield/pipeline";
import { lengthText, numberText } from "../numbers";
import type { PageOptions } from "../page/page";
import { isRound, judgedByLogScore, pointsAnyWay, scalesOf, varies } from "./context";
import { intervalText, valueText } from "./tables";

/** The few numbers that are set large at the top of a report. */
export function keyFacts(fit: Fit): PageOptions["facts"] {
  const { summary } = fit;
  const { parameters, loo, data } = summary;
  const average = varies(summary) ? "on average; " : "";
  const fact = (label: string, { name, unit }: ReportedQuantity, shown?: string) => {
    const { median, fixed } = parameters[name];
    const value = shown ?? (unit === "length" ? lengthText(median, data.unit) : valueText(unit, median));
    return { label, value, note: fixed ? "held fixed" : `${average}95%: ${intervalText(unit, parameters[name])}` };
  };
  const fields = scalesOf(summary).flatMap((scale) => {
    const { tag, shape } = scale;
    const { direction } = shape;
    if (!direction || isRound(summary, scale)) return [fact(`Range${tag}`, shape.range)];
    const ranges = [fact("Range, long axis", direction.major), fact("Range, short axis", direction.minor)];
    if (tag) return [fact(`Mean range${tag}`, shape.range), fact(`Ratio${tag}`, direction.ratio)];
    const axis = fact("Long axis, from north", direction.azimuth, pointsAnyWay(summary, scale) ? "unclear" : undefined);
    return [...ranges, fact("Mean range", shape.range), fact("Ratio of the axes", direction.ratio), axis];
  });
  if (!loo) return fields;
  if (judgedByLogScore(fit))
    return [...fields, { label: "Log score", value: numberText(loo.log), note: "leave-one-out; lower is better" }];
  const value = lengthText(loo.rmse, responseOf(summary).unit ?? null);
  return [...fields, { label: "Prediction error", value, note: "leave-one-out RMSE" }];
}
