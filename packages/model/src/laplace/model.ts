import type { MarkovForm } from "@anisofield/core";
import { LEAST_FOR_INFORMATION } from "../information";
import { shortcutsOf } from "../latent";
import { createMarkovPredictor } from "../markov-predictor";
import { once } from "../once";
import { hasSurfaces, splitParameters, type Parameters } from "../parameters";
import type { Model, ModelSettings, Moments } from "../types";
import { validateSites } from "../validate";
import { laplaceDerivatives } from "./derivatives";
import { createLaplaceForm, type LaplaceForm } from "./form";

const TOLERANCE = 1e-6;
/** 1 − W_i V_i has lost its digits below this, as it may for a count in the billions. */
const LEAST_LEVERAGE_GAP = 1e-12;

/** For any likelihood that is concave in η. */
export function createLaplaceModel(
  settings: ModelSettings,
  parameters: readonly string[],
  forms: readonly MarkovForm[],
): Model {
  const form = once(() => createLaplaceForm(settings, forms));
  const informative =
    (settings.values.length >= LEAST_FOR_INFORMATION || hasSurfaces(settings)) && forms.every(shortcutsOf);
  let start: Parameters | undefined;

  function evaluate(vector: ArrayLike<number>, tolerance = TOLERANCE): number {
    form().startFrom(start);
    return form().evaluate(splitParameters(settings, vector), tolerance);
  }

  const gradient: Model["gradient"] = (vector, options) => {
    const value = evaluate(vector);
    if (value === -Infinity) return undefined;
    const wanted = informative && options?.information !== false;
    const derivatives = laplaceDerivatives(settings, forms, form(), splitParameters(settings, vector), wanted);
    return derivatives.gradient.every(Number.isFinite) ? { value, ...derivatives } : undefined;
  };

  return {
    parameters,
    get operations() {
      return form().operations;
    },
    get bytes() {
      return 32 * form().factor.entries + 300 * settings.values.length;
    },
    startFrom: (vector) => void (start = vector && splitParameters(settings, vector)),
    logLikelihood: (vector, options) => evaluate(vector, options?.tolerance),
    gradient: forms.every((each) => each.gradient) ? gradient : undefined,
    coefficients: (vector) => (evaluate(vector) > -Infinity ? form().coefficients() : undefined),
    leaveOneOut: (vector) => (evaluate(vector) > -Infinity ? cavities(form()) : undefined),
    predictor(sites) {
      validateSites(sites, settings);
      return createMarkovPredictor(settings, forms, sites, undefined, (extra) => {
        const own = createLaplaceForm(settings, forms, extra);
        own.startFrom(start);
        return own;
      });
    },
  };
}

/** η_i given the other rows: the Gaussian without row i's own quadratic, moved by the skewness of the others alone. */
function cavities(form: LaplaceForm): Moments | undefined {
  const { eta, terms } = form;
  const { variances: own, rowShifts } = form.corrected();
  const gaps = own.map((variance, i) => 1 + terms.d2[i] * variance);
  if (!gaps.every((gap) => gap > LEAST_LEVERAGE_GAP)) return undefined;
  return {
    means: eta.map(
      (mode, i) => mode + (rowShifts[i] - (terms.d3[i] * own[i] ** 2) / 2 - own[i] * terms.d1[i]) / gaps[i],
    ),
    variances: own.map((variance, i) => variance / gaps[i]),
  };
}
