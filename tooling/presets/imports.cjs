// Imports point toward core: a package may import only from the layers above its own in this list.
const layers = [
  ["core"],
  ["anisotropy", "mesh", "sparse", "inference", "scoring", "likelihoods", "io", "prior-[a-z]+", "executor-[a-z]+"],
  ["solver-wasm", "spde", "matern", "model"],
  ["pipeline", "spacetime"],
  ["report", "simulate"],
  ["study"],
  ["anisofield"],
];
const packages = (names) => `^packages/(${names.join("|")})/`;

module.exports = {
  forbidden: [
    ...layers.map((layer, level) => ({
      name: "toward-core",
      severity: "error",
      from: { path: `${packages(layer)}src/` },
      to: { path: [packages(layers.slice(level).flat()), "^apps/"], pathNot: "^packages/$1/" },
    })),
    {
      name: "pipeline-imports-no-plugin",
      severity: "error",
      from: { path: "^packages/pipeline/src/" },
      to: { path: packages(["prior-[a-z]+", "executor-[a-z]+", "solver-wasm", "spde", "matern", "likelihoods"]) },
    },
    {
      name: "runs-in-a-browser",
      severity: "error",
      from: { path: "^(packages/[^/]+|apps/web)/src/", pathNot: ["^packages/executor-", "/src/node(\\.ts$|/)"] },
      to: { dependencyTypes: ["core"] },
    },
    { name: "no-cycle", severity: "error", from: {}, to: { circular: true } },
  ],
  options: {
    includeOnly: "^(packages|apps)/[^/]+/src/|^(node:)?[a-z_]+(/promises)?$",
    tsConfig: { fileName: "tsconfig.json" },
  },
};
