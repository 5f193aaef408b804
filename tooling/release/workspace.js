import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** The packages that are published, each after those that it depends on. */
export function publicPackages(root = ROOT) {
  const found = ["packages", "apps"]
    .filter((parent) => existsSync(join(root, parent)))
    .flatMap((parent) => readdirSync(join(root, parent)).map((name) => join(root, parent, name)))
    .filter((folder) => existsSync(join(folder, "package.json")))
    .map((folder) => ({ folder, manifest: readJson(join(folder, "package.json")) }))
    .filter(({ manifest }) => !manifest.private);
  const names = found.map(({ manifest }) => manifest.name);
  return ownClosure(names, found).map((name) => found[names.indexOf(name)]);
}

/** These packages and all of ours that they bring along, dependencies first. */
export function ownClosure(names, packages) {
  const reached = names.flatMap((name) => {
    const own = packages.find(({ manifest }) => manifest.name === name);
    return own ? [...ownClosure(Object.keys(own.manifest.dependencies ?? {}), packages), name] : [];
  });
  return [...new Set(reached)];
}

/** What a package offers to `import`: the specifier, and the name of its file in src/ and in dist/. */
export const entriesOf = ({ name, exports = {} }) =>
  Object.keys(exports)
    .filter((subpath) => subpath !== "./package.json")
    .map((subpath) => ({ specifier: name + subpath.slice(1), file: subpath.slice(2) || "index" }));

export const tarballName = ({ name, version }) => `${name.replace("@", "").replace("/", "-")}-${version}.tgz`;
