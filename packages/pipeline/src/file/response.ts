import type { Likelihood } from "@anisofield/core";
import { TRANSFORMS } from "../data/transform";
import type { TransformName } from "../spec/options";
import type { FitSummary } from "../types";

type Columns = Readonly<Record<string, ArrayLike<number> | undefined>>;

/** What it takes to name a model's values. A fit's summary has all of it. */
export interface Measured extends Pick<FitSummary, "options"> {
  readonly data: { readonly value: string };
  readonly model: { readonly transform: TransformName };
  readonly parts?: readonly Pick<Likelihood, "link">[];
}

/** How a model's values stand to its linear predictor. */
export interface ResponseScale {
  /** Absent for Gaussian noise. */
  readonly link?: Likelihood["link"];
  /** Of the SDs and the coefficients. Absent where it is that of the values. */
  readonly scale?: "log" | "logit" | "sqrt";
  /** What a map shows: "rain", "probability of present", "count per unit of hours". */
  readonly mapped: string;
  /** The unit that the user gave to the values. A probability has none. */
  readonly unit?: string;
  /** `mapped` with the unit, for a legend: "rain (mm)". */
  readonly label: string;
  /** The linear predictor: "log(rain)", "the log-odds of present". */
  readonly modelled: string;
  /** Observations on the scale of a map: for one trial, one unit of exposure and an offset of 0. */
  toMapped(values: ArrayLike<number>): Float64Array;
}

/** `columns` are those of the observations. Without them, the options tell which there were. */
export function responseOf({ data, model, parts, options = {} }: Measured, columns: Columns = {}): ResponseScale {
  const link = parts?.find((part) => part.link)?.link;
  const linked = link === "identity" ? undefined : link;
  const scale = linked ?? (model.transform === "none" ? undefined : model.transform);
  const { trials, exposure, offset } = columns;
  const effort = options.exposure ?? (exposure && "exposure");
  const amount = effort ? `${data.value} per unit of ${effort}` : data.value;
  const plain = scale ? `${scale}(${linked ? "mean " : ""}${amount})` : amount;

  const unit = link !== "logit" && options.unit ? String(options.unit) : undefined;
  const mapped = link === "logit" ? `${(options.trials ?? trials) ? "share" : "probability"} of ${amount}` : amount;

  function withoutOffset(value: number, shift: number): number {
    if (scale === "logit") return value / (value + (1 - value) * Math.exp(shift));
    const { forward, back } = TRANSFORMS[scale ?? "none"];
    return back(forward(value) - shift);
  }
  return {
    link,
    scale,
    mapped,
    unit,
    label: unit ? `${data.value} (${unit})${effort ? ` per unit of ${effort}` : ""}` : mapped,
    modelled: link === "logit" ? `the log-odds of ${amount}` : plain,
    toMapped: (values) =>
      Float64Array.from(values, (value, i) => {
        const each = value / (trials?.[i] ?? 1) / (exposure?.[i] ?? 1);
        return offset ? withoutOffset(each, offset[i]) : each;
      }),
  };
}
