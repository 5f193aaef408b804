import { option, say, type Check, type Posterior } from "@anisofield/core";
import { formatNumber } from "../format";
import { publicName, type ModelPart } from "../spec/parts";
import { note, ok, warning } from "./check";

export const MOST_PARETO_K = 0.7;
const LEAST_ESS = 400;
const MOST_R_HAT = 1.05;

/** Whether the engine's answer can be trusted as an answer to the model. */
export function computationChecks(
  parts: readonly ModelPart[],
  engine: string,
  { diagnostics, gaussian }: Posterior,
  improper: boolean,
): Check[] {
  const { converged, flat, paretoK, ess, rHat, stopped } = diagnostics;
  const names = flat.map((name) => publicName(parts, name)).join(", ");
  const resampled = engine === "adaptive" || engine === "mcmc";
  const more = resampled
    ? say`Raise ${option("draws")}, or compare with the other of ${option("engine", "adaptive")} and mcmc.`
    : say`Use ${option("engine", "adaptive")}.`;
  const capped = stopped === "cap" ? " The engine stopped at its cap on draws." : "";

  const checks = [
    converged
      ? ok("optimizer", "The optimizer reached a mode.")
      : warning(
          "optimizer",
          "The optimizer did not reach a mode, so the MAP values are approximate.",
          say`Hold a weakly determined parameter with ${option("fixed")}, or tighten the prior thresholds.`,
        ),
    flat.length === 0
      ? ok("hessian", "The posterior curves down in every direction at the mode.")
      : warning(
          "hessian",
          `The posterior is flat at the mode along ${names}, so the MAP is not reliable in that direction.`,
          say`${resampled ? "Read the median and interval" : say`Use ${option("engine", "adaptive")}`}, or hold ${names} with ${option("fixed")}.`,
        ),
  ];
  if (paretoK !== undefined) {
    const value = `k-hat is ${paretoK.toFixed(2)}`;
    checks.push(
      paretoK <= MOST_PARETO_K
        ? ok("pareto-k", `The importance weights are reliable: ${value}.`)
        : warning(
            "pareto-k",
            `The importance weights are unreliable: ${value}, above ${MOST_PARETO_K}.${capped}`,
            more,
          ),
    );
  }
  if (ess !== undefined) {
    const value = `The draws are worth ${formatNumber(Math.round(ess))} independent ones`;
    checks.push(
      ess >= LEAST_ESS
        ? ok("ess", `${value}.`)
        : warning("ess", `${value}, and the ends of an interval need ${LEAST_ESS}.${capped}`, more),
    );
  }
  if (rHat !== undefined) {
    const value = `R-hat is ${rHat.toFixed(3)}`;
    checks.push(
      rHat <= MOST_R_HAT
        ? ok("r-hat", `The chains agree: ${value}.`)
        : warning("r-hat", `The chains disagree: ${value}, above ${MOST_R_HAT}.${capped}`, more),
    );
  }
  if (gaussian) {
    const message = "The intervals are Gaussian ones, which are too narrow when the data is small.";
    checks.push(note("gaussian", message, say`For calibrated intervals use ${option("engine", "adaptive")}.`));
  }
  if (improper) {
    const message =
      "The prior is improper, and so is the posterior: these figures describe only the region of its mode.";
    checks.push(
      warning("improper-prior", message, say`Give a finite ${option("priorWidth")}, or use ${option("prior", "pc")}.`),
    );
  }
  return checks;
}
