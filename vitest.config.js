import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL(".", import.meta.url));

const TESTS = "{packages,apps,tooling,examples}/*/test/**/*.test.{ts,js}";
const MOCKING = ["packages/anisofield/test/figures.test.ts", "packages/likelihoods/test/tails.test.ts"];

export default defineConfig({
  root,
  resolve: {
    // Tests read the sources, so that only threads, WebAssembly and the command line need a build.
    alias: [
      { find: /^#testing$/, replacement: `${root}tooling/testing/index.ts` },
      { find: /^anisofield$/, replacement: `${root}packages/anisofield/src/index.ts` },
      { find: /^@anisofield\/([a-z-]+)\/([a-z-]+)$/, replacement: `${root}packages/$1/src/$2.ts` },
      { find: /^@anisofield\/([a-z-]+)$/, replacement: `${root}packages/$1/src/index.ts` },
    ],
  },
  test: {
    // Files share their imports, which saves a tenth of the time. One that mocks a module cannot.
    projects: [
      { extends: true, test: { name: "shared", include: [TESTS], exclude: MOCKING, isolate: false } },
      { extends: true, test: { name: "isolated", include: MOCKING } },
    ],
    setupFiles: ["tooling/testing/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Many tests wait for a browser, Redis or GDAL, so a third worker keeps two cores busy.
    maxWorkers: 3,
  },
});
