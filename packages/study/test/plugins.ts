import type { Plugin } from "@anisofield/core";
import { engines } from "@anisofield/inference";
import { exactField } from "@anisofield/matern";
import { betaPrior } from "@anisofield/prior-beta";
import { egPrior } from "@anisofield/prior-eg";
import { pcPrior } from "@anisofield/prior-pc";
import { uniformPrior } from "@anisofield/prior-uniform";
import { wasmSolver } from "@anisofield/solver-wasm";
import { spdeField } from "@anisofield/spde";
import type { StudyStorage } from "../src";

export const plugins: readonly Plugin[] = [
  ...[pcPrior, egPrior, uniformPrior, betaPrior, wasmSolver, spdeField, exactField],
  ...engines,
];

export function memoryStorage(initial: Record<string, string> = {}): StudyStorage & { files: Record<string, string> } {
  const files = { ...initial };
  return {
    name: "the folder",
    files,
    read: async (file) => files[file],
    write: async (file, text) => void (files[file] = text),
    append: async (file, text) => void (files[file] = (files[file] ?? "") + text),
  };
}
