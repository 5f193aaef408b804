import {
  createRegistry,
  InputError,
  option,
  say,
  type Check,
  type ModelSpec,
  type Observations,
  type Registry,
} from "@anisofield/core";
import { needsLaplace } from "@anisofield/model";
import { prepareProblem, type Problem } from "./data/problem";
import { likelihoodNote, requireCompatible, requireSupport } from "./data/support";
import { TRANSFORMS } from "./data/transform";
import { cheaperForm } from "./meshing/cost";
import { kernelSpec } from "./neighbours/spec";
import { describeModel, type DescribedModel } from "./spec/describe";
import { heldParameters } from "./spec/held";
import { createLikelihood } from "./spec/model";
import { acceptOptions, type FitOptions, type TransformName } from "./spec/options";
import { modelBlocks, tailStatements, type StatedBlock, type TailStatements } from "./spec/priors";
import type { NamedTheta } from "./spec/quantities";
import { requireSmoothness } from "./spec/smoothness";
import { specOf } from "./spec/spec";
import { startingGuesses, type Starts } from "./spec/starts";
import { requireVarying, varyingSpec } from "./varying/spec";

/** All that the steps of one fit share. */
export interface FitContext extends DescribedModel {
  readonly registry: Registry;
  readonly options: FitOptions;
  readonly spec: ModelSpec;
  readonly needsMesh: boolean;
  /** Their number, in a fit by Vecchia's approximation. */
  readonly neighbours?: number;
  /** Whether the fields integrate out by Laplace's approximation, and not exactly. */
  readonly laplace: boolean;
  readonly problem: Problem;
  readonly statements: TailStatements;
  readonly blocks: readonly StatedBlock[];
  readonly held: NamedTheta;
  readonly starts: Starts;
  /** About the options, and whether they suit the values. */
  readonly checks: readonly Check[];
  /** The file that will have each point's scores, for a check to name. By default loo.csv. */
  readonly scoresFile?: string;
}

/** Everything that can be refused is refused here, before any long work. `chosen` stands for a transform of "auto". */
export function prepareFit(observations: Observations, given: FitOptions, chosen: TransformName = "none"): FitContext {
  const { options, checks } = acceptOptions(given);
  const registry = createRegistry(options.plugins);
  registry.get("solver", options.solver);
  registry.get("engine", options.engine);
  const neighbours = typeof options.neighbours === "number" ? options.neighbours : undefined;
  const asked = varyingSpec(specOf(registry, options, observations.columns), observations.points, options);
  const likelihood = createLikelihood(registry, asked.likelihood);
  const laplace = needsLaplace({ likelihood, columns: observations.columns });
  const { spec, checks: ofForm } = neighbours
    ? { spec: kernelSpec(registry, asked, options.solver), checks: [] }
    : cheaperForm({ registry, options, spec: asked, laplace }, observations);
  const needsMesh = spec.fields.some(({ name }) => registry.get("field", name).needsMesh);
  if (!needsMesh && (options.mesh || options.maxEdge !== undefined)) {
    const problem = `The field "${spec.fields[0].name}" uses no mesh.`;
    const remedy = say`Leave out ${option("mesh")} and ${option("maxEdge")}, or ${option("field")}.`;
    throw new InputError({ code: "invalid-option", problem, remedy });
  }
  const model = describeModel(registry, spec, options);
  requireSmoothness(model, options);
  const held = heldParameters(model, options);
  requireVarying({ ...model, spec, options, held, laplace, needsMesh });
  requireCompatible(registry, spec.likelihood.name, likelihood, observations, options);
  if (neighbours && (laplace || spec.terms)) {
    const problem = say`${option("neighbours")} is for plain Gaussian noise, with no groups, known errors or limits.`;
    throw new InputError({ code: "invalid-option", problem, remedy: "Leave it out: the mesh serves every model." });
  }
  const problem = prepareProblem(observations, options, {
    likelihood,
    guess(mean) {
      const start = model.likelihood.description.start({ range: 0, sd: 0.5, mean });
      return likelihood.parameters.map((name) => start[name] ?? 0);
    },
    requireSupport: (values) => requireSupport(registry, spec.likelihood.name, likelihood, observations, values),
    transform: TRANSFORMS[options.transform === "auto" ? chosen : (options.transform ?? "none")],
    noiseIsHeld: model.likelihood.sd?.parameters.every((name) => name in held),
  });
  const statements = tailStatements(registry, problem, options);
  const blocks = modelBlocks(registry, model, statements, problem, options);
  const starts = startingGuesses(model, problem, held);
  return {
    ...model,
    registry,
    options,
    spec,
    needsMesh,
    neighbours,
    laplace,
    problem,
    statements,
    blocks,
    held,
    starts,
    checks: [...checks, ...ofForm, ...likelihoodNote(registry, likelihood, observations)],
  };
}
