import type { Plugin } from "@anisofield/core";
import { engines } from "@anisofield/inference";
import { likelihoods } from "@anisofield/likelihoods";
import { exactField } from "@anisofield/matern";
import { gaussianLikelihood, groupsField, overdispersionField, stationsField } from "@anisofield/model";
import { betaPrior } from "@anisofield/prior-beta";
import { egPrior } from "@anisofield/prior-eg";
import { pcPrior } from "@anisofield/prior-pc";
import { uniformPrior } from "@anisofield/prior-uniform";
import { scores } from "@anisofield/scoring";
import { wasmSolver } from "@anisofield/solver-wasm";
import { timeField } from "@anisofield/spacetime";
import { jsSolver } from "@anisofield/sparse";
import { spdeField } from "@anisofield/spde";

/** The first of each kind is the default. */
export const defaultPlugins: readonly Plugin[] = [
  ...[pcPrior, egPrior, uniformPrior, betaPrior],
  ...[wasmSolver, jsSolver],
  ...[spdeField, exactField, groupsField, overdispersionField, stationsField, timeField],
  ...[gaussianLikelihood, ...likelihoods],
  ...engines,
  ...scores,
];

/** A pipeline call's options, with `plugins` optional and added to the default ones. */
export type WithDefaults<Options> = Omit<Options, "plugins"> & { readonly plugins?: readonly Plugin[] };

export const withDefaults = (plugins: readonly Plugin[] = []): Plugin[] => [...defaultPlugins, ...plugins];
