import type { Observations } from "@anisofield/core";
import { acceptDeclared, compareOptions, fitOptions } from "@anisofield/core/options";
import * as pipeline from "@anisofield/pipeline";
import {
  isSites,
  observe,
  toMesh,
  toPolygons,
  type BoundaryInput,
  type Data,
  type MeshInput,
  type ObserveOptions,
} from "./input";
import { withDefaults, type WithDefaults } from "./plugins";

/** The pipeline's options, with the columns to use and with geometry as files hold it. */
export type UserOptions<Options> = Omit<WithDefaults<Options>, "boundary" | "mesh" | "mesh2"> &
  ObserveOptions & {
    readonly boundary?: BoundaryInput;
    readonly mesh?: MeshInput;
    readonly mesh2?: MeshInput;
  };

export type FitOptions = UserOptions<pipeline.FitOptions>;
export type CompareOptions = UserOptions<pipeline.CompareOptions>;
export type ModelChoiceOptions = UserOptions<pipeline.ModelChoiceOptions>;

export async function prepare<Options extends FitOptions>(
  data: Data,
  options: Options,
): Promise<[Observations, Omit<Options, keyof FitOptions> & pipeline.FitOptions]> {
  const observations = await observe(data, options);
  const boundary = await toPolygons(options.boundary, observations.frame);
  const [mesh, mesh2] = [options.mesh, options.mesh2].map(toMesh);
  return [observations, { ...options, boundary, mesh, mesh2, plugins: withDefaults(options.plugins) }];
}

/** Fits the model. The result is plain JSON: the content of fit.json. */
export async function fit(data: Data, options: FitOptions = {}): Promise<pipeline.Fit> {
  // The pipeline warns of unknown keys, but the table is read before it sees them.
  return pipeline.fit(...(await prepare(data, acceptDeclared(fitOptions(), options).options)));
}

/** Scores named models, or those that suit the data, by refits on the same folds, and recommends one. */
export function compare(data: Data, options: ModelChoiceOptions): Promise<pipeline.ModelChoice>;
/** Fits one model under several priors on one mesh, and says whether the data supports anisotropy. */
export function compare(data: Data, options?: CompareOptions): Promise<pipeline.Comparison>;
export async function compare(
  data: Data,
  options: CompareOptions | ModelChoiceOptions = {},
): Promise<pipeline.Comparison | pipeline.ModelChoice> {
  // The pipeline tells the two kinds of `models` apart.
  const accepted = acceptDeclared(compareOptions(), options).options as ModelChoiceOptions;
  const reread = (own: object): Promise<Observations> =>
    observe(data, acceptDeclared(compareOptions(), { ...accepted, ...own }).options);
  return pipeline.compare(...(await prepare(data, accepted)), isSites(data) ? undefined : reread);
}
