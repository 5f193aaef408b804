import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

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
  { files: ["**/test/**", "tooling/testing/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
);
