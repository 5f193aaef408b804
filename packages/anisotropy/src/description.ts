import type { Description } from "@anisofield/core";
import { kappaFromRange } from "./axes";

/** Of a stationary Matérn field of smoothness one, whose parameters are logKappa, v1, v2 and logSigma. */
export const describeMatern = (): Description => ({
  title: "a Matérn field",
  quantities: [
    {
      name: "range",
      title: "Range",
      unit: "length",
      parameter: "logKappa",
      scale: "inverse-exp",
      factor: Math.sqrt(8),
    },
    { name: "v1", unit: "none", parameter: "v1" },
    { name: "v2", unit: "none", parameter: "v2" },
    { name: "sigma", title: "Sigma, the SD of the field", unit: "value", parameter: "logSigma", scale: "exp" },
  ],
  priors: [
    { kind: "plugin", parameters: ["logKappa", "v1", "v2"] },
    { kind: "deviation", parameters: ["logSigma"] },
  ],
  start: ({ range, sd }) => ({ logKappa: Math.log(kappaFromRange(range)), v1: 0, v2: 0, logSigma: Math.log(sd) }),
  sd: "sigma",
  geometry: { range: "range", v: ["v1", "v2"], smoothness: 1 },
});
