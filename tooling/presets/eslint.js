import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

// Neither ogr2ogr's -t_srs nor a CSS variable, as in var(--ink) or { --ink: red }, is one of our flags.
const FLAG = /(?<![\w-]|var\(|<!)--(?![a-z-]+:[^;{}]*[;}])([a-z]|$)/;
const NAME_OPTIONS_AS_DATA = [
  "packages/{pipeline,report,io,inference,prior-*,executor-*,matern,spde,sparse,solver-wasm,scoring,likelihoods}/src/**/*.ts",
  "{packages/anisofield,packages/simulate,packages/study,apps/cli}/src/**/*.ts",
  "packages/core/src/{registry,tail-statements}.ts",
  "examples/prior-lognormal/index.js",
];

export default defineConfig(
  globalIgnores(["**/dist/", "**/generated/", "out/"]),
  js.configs.recommended,
  typescript.configs.strict,
  { files: ["**/*.{js,cjs}"], languageOptions: { globals: globals.node } },
  { rules: { eqeqeq: "error", "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  {
    files: ["{packages,apps}/*/src/**/*.ts"],
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error", "no-console": "error" },
  },
  {
    // These run in a browser too.
    files: ["packages/*/src/**/*.ts"],
    ignores: ["packages/executor-*/**", "packages/*/src/{node,worker}.ts", "packages/*/src/node/**"],
    rules: { "no-restricted-globals": ["error", "process", "Buffer"] },
  },
  {
    files: NAME_OPTIONS_AS_DATA,
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: `Literal[value=${FLAG}], TemplateElement[value.cooked=${FLAG}]`,
          message: 'Name the option as data, so that a page can show its own label: say`Raise ${option("maxEdge")}.`',
        },
      ],
    },
  },
  { files: ["**/test/**", "tooling/testing/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
);
