import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, test } from "vitest";

const SHARED = process.env.ANISOFIELD_SHARED ?? fileURLToPath(new URL("../../../shared", import.meta.url));

/** A path among the data sets and reference values, whose licences keep them out of the repository. */
export const sharedPath = (path: string): string => join(SHARED, path);

export const readShared = (path: string): string => readFileSync(sharedPath(path), "utf8");

export function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** A suite that needs "shared" or programs on the PATH. Without them it is skipped, or fails where all is required. */
export function describeWith(needs: string | string[], title: string, body: () => void): void {
  const absent = [needs].flat().filter((need) => !(need === "shared" ? existsSync(SHARED) : findProgram(need)));
  if (absent.length === 0) describe(title, body);
  else if (process.env.ANISOFIELD_REQUIRE_ALL === "1") test(title, () => expect.fail(`needs ${absent.join(", ")}`));
  else test.skip(`${title} (skipped: needs ${absent.join(", ")})`, () => {});
}

/** An empty folder that is removed after the suite. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "anisofield-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Every entry agrees to a relative tolerance; entries smaller than `floor` are compared as if they were that large. */
export function expectClose(
  actual: number | ArrayLike<number>,
  expected: number | ArrayLike<number>,
  tolerance: number,
  floor = 0,
): void {
  const [got, wanted] = [actual, expected].map((x) => (typeof x === "number" ? [x] : Array.from(x)));
  expect(got.length).toBe(wanted.length);
  wanted.forEach((value, i) => {
    const allowed = tolerance * Math.max(Math.abs(value), floor);
    if (!(Math.abs(got[i] - value) <= allowed))
      expect.fail(`entry ${i}: ${got[i]} is not within ${allowed} of ${value}`);
  });
}

export { rowsToDense, toDense } from "./dense";
