import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "#testing";
import { releaseObstacles } from "../obstacles.js";
import { outlineFlags } from "../outline-flags.js";
import { outlineTypes } from "../outline-types.js";
import { compareOutlines } from "../snapshot.js";
import { dependencyFaults } from "../tarball.js";

const scratch = scratchFolder();
let folders = 0;

function write(files, folder = join(scratch, String(folders++))) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

const compare = (before, after) => compareOutlines(new Map([["a.txt", before]]), new Map([["a.txt", after]]));

describe("the snapshot of types", () => {
  const outline = (index, limits = "export interface Limits { readonly most: number }") => {
    const manifest = { name: "a", type: "module", exports: { ".": {} } };
    const files = { "package.json": JSON.stringify(manifest), "dist/index.d.ts": index, "dist/limits.d.ts": limits };
    return outlineTypes([{ folder: write(files), manifest }])[0];
  };
  const INDEX = `
    import type { Limits } from "./limits.js";
    export interface Options { readonly limits?: Limits }
    export declare function solve({ limits }: Options): number;`;

  test("lists exports, their members and the types that they reach", () => {
    expect(outline(INDEX)).toEqual([
      'import "a"',
      "  interface Options",
      "    readonly limits?: Limits",
      "  function solve(_: Options): number",
      "reached, but not exported",
      "  interface Limits",
      "    readonly most: number",
    ]);
  });

  test("ignores comments, order, import aliases and destructuring", () => {
    const rewritten = `
      import type * as other from "./limits.js";
      /** Solves. */
      export declare function solve({}: Options): number;
      export interface Options { readonly limits?: other.Limits }`;
    expect(outline(rewritten)).toEqual(outline(INDEX));
  });

  test("names a removed export", () => {
    const [first] = compare(outline(INDEX), outline(INDEX.replace(/export declare function.*/, "")));
    expect(first).toBe('Removed or changed in a.txt: import "a" > function solve(_: Options): number');
  });

  test("names a change in a type that is only reached", () => {
    const [first] = compare(outline(INDEX), outline(INDEX, "export interface Limits { readonly most: string }"));
    expect(first).toMatch(/^Removed or changed.*interface Limits > readonly most: number$/);
  });

  test("notices a class that is no longer exported as a value", () => {
    const [value, type] = ["", "type"].map((kind) =>
      outline(`export ${kind} { Limits } from "./limits.js";`, "export declare class Limits {}"),
    );
    expect(compare(value, type)[0]).toMatch(/Limits, as a type only/);
  });

  test("asks only for an update after an addition", () => {
    expect(compare(outline(INDEX), outline(INDEX.replace("Limits }\n", "Limits; seed?: number }\n")))).toEqual([
      'New in a.txt: import "a" > interface Options > seed?: number',
      expect.stringMatching(/^Run pnpm interface:update/),
    ]);
  });
});

test("the snapshot of flags names the command that lost one, though another still has it", () => {
  const command = (name, flags, commands = []) => ({
    name: () => name,
    aliases: () => [],
    registeredArguments: [],
    options: flags.map((text) => ({ flags: text })),
    commands,
  });
  const outline = (flags) => outlineFlags(command("a", [], [command("fit", flags), command("demo", ["--seed <n>"])]));
  expect(compare(outline(["--seed <n>"]), outline([]))[0]).toBe("Removed or changed in a.txt: a fit > --seed <n>");
});

test("undeclared, unused and unresolved dependencies are named", () => {
  const dependencies = { lazy: "^1.0.0", "@scope/types": "workspace:^", idle: "^1.0.0" };
  const files = new Map([
    ["dist/index.js", 'import "node:fs"; import "./chunk.js"; import "stray/part"; await import("lazy");'],
    ["dist/index.d.ts", 'export type A = import("@scope/types/part").A;'],
    ["README.md", 'import "idle";'],
  ]);
  expect(dependencyFaults({ name: "a", dependencies }, files)).toEqual([
    "stray is imported but not declared",
    expect.stringContaining('@scope/types has the range "workspace:^"'),
    "idle is declared but never imported",
  ]);
});

test("a release is refused for uncommitted work, a waiting changeset and a version with no changelog", () => {
  const root = write({
    ".changeset/config.json": "{}",
    "packages/a/package.json": '{ "name": "a", "version": "0.1.0" }',
    "packages/a/CHANGELOG.md": "# a\n\n## 0.1.0\n",
    "packages/private/package.json": '{ "name": "private", "private": true }',
  });
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  for (const line of ["init", "add .", "commit -m first"]) {
    execFileSync("git", [...settings.flatMap((one) => ["-c", one]), ...line.split(" ")], { cwd: root, stdio: "pipe" });
  }
  expect(releaseObstacles(root)).toEqual([]);

  write({ ".changeset/mend.md": "", "packages/a/package.json": '{ "name": "a", "version": "0.1.1" }' }, root);
  expect(releaseObstacles(root)).toEqual([
    expect.stringContaining("uncommitted"),
    expect.stringContaining(".changeset/mend.md"),
    expect.stringContaining("a has no changelog for 0.1.1"),
  ]);
});
