// The committed record of the public interface: an indented outline for each package, in interface/.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { outlineFlags } from "./outline-flags.js";
import { outlineTypes } from "./outline-types.js";
import { publicPackages, ROOT } from "./workspace.js";

const FOLDER = join(ROOT, "tooling/release/interface");

/** Packages that were split off from a released one. Its outline keeps what moved, so that any change to that shows. */
const SPLIT_FROM = new Map([["@anisofield/simulate", "anisofield"]]);

function withOffshoots(packages) {
  return packages.flatMap((own) => {
    if (SPLIT_FROM.has(own.manifest.name)) return [];
    const split = packages.filter(({ manifest }) => SPLIT_FROM.get(manifest.name) === own.manifest.name);
    return [{ ...own, offshoots: split.map(({ folder }) => folder) }, ...split];
  });
}

async function currentOutlines() {
  const libraries = withOffshoots(publicPackages().filter(({ manifest }) => !manifest.bin));
  const { createProgram } = await import(pathToFileURL(join(ROOT, "apps/cli/dist/program.js")));
  return new Map([
    ...outlineTypes(libraries).map((lines, k) => [`${basename(libraries[k].folder)}.txt`, lines]),
    ["cli.txt", outlineFlags(createProgram())],
  ]);
}

/** Each line with the lines that it stands under, so that order does not matter and a message says where. */
function statements(lines) {
  const path = [];
  return new Set(
    lines
      .filter((line) => line.trim() !== "")
      .map((line) => {
        path.splice(line.search(/\S/) / 2, Infinity, line.trim());
        return path.join(" > ");
      }),
  );
}

/** The differences between two maps from a file's name to its lines, and what to do about them. */
export function compareOutlines(recorded, current) {
  const onlyIn = (these, those) =>
    [...these].flatMap(([file, lines]) => {
      const others = statements(those.get(file) ?? []);
      return [...statements(lines)].filter((line) => !others.has(line)).map((line) => `${file}: ${line}`);
    });
  const [lost, added] = [onlyIn(recorded, current), onlyIn(current, recorded)];
  if (lost.length + added.length === 0) return [];
  return [
    ...lost.map((line) => `Removed or changed in ${line}`),
    ...added.map((line) => `New in ${line}`),
    lost.length > 0
      ? "What was released must keep working. Restore it; or, if no caller can break, run pnpm interface:update."
      : "Run pnpm interface:update to record the additions, and commit the result.",
  ];
}

export async function snapshotFaults() {
  const read = (file) => [file, readFileSync(join(FOLDER, file), "utf8").split("\n")];
  return compareOutlines(new Map(readdirSync(FOLDER).map(read)), await currentOutlines());
}

export async function updateSnapshot() {
  const outlines = await currentOutlines();
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  for (const [file, lines] of outlines) writeFileSync(join(FOLDER, file), `${lines.join("\n")}\n`);
}
