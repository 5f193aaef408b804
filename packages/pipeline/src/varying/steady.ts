import { prepareFit, type FitContext } from "../context";
import { varies } from "./varies";

/** The same fit with nothing varying. It is the pilot of one that varies. */
export function steadyContext(context: FitContext): FitContext {
  const { spec, parts, options, problem } = context;
  if (!varies(spec)) return context;
  const amplitudes = parts.flatMap(({ surfaces }) => surfaces?.list.map(({ amplitude }) => amplitude) ?? []);
  const fixed = Object.fromEntries(Object.entries(options.fixed ?? {}).filter(([name]) => !amplitudes.includes(name)));
  const steady = { ...options, vary: undefined, varyOrder: undefined, varyRate: undefined, fixed };
  return prepareFit(problem.observations, steady, problem.transform.name);
}
