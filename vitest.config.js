import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL(".", import.meta.url));

const TESTS = "{packages,apps,tooling,examples}/*/test/**/*.test.{ts,js}";
const MOCKING = ["packages/anisofield/test/figures.test.ts", "packages/likelihoods/test/tails.test.ts"];
/** These run many whole fits or outside programs. `pnpm test` leaves them to `pnpm test:slow`, and CI runs both. */
const SLOW = [
  "tooling/manual/test/manual.test.ts",
  "packages/anisofield/test/{compare,norway,scales,warnings}.test.ts",
  "packages/io/test/raster-gdal.test.ts",
  "apps/cli/test/{neighbours,redis}.test.ts",
  "apps/web/test/{drops,time}.test.ts",
];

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
      { extends: true, test: { name: "shared", include: [TESTS], exclude: [...MOCKING, ...SLOW], isolate: false } },
      { extends: true, test: { name: "slow", include: SLOW, isolate: false } },
      { extends: true, test: { name: "isolated", include: MOCKING } },
    ],
    setupFiles: ["tooling/testing/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
