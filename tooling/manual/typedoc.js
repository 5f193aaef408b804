// The settings of `pnpm docs:api`: a module for each import that a package offers.
import { join } from "node:path";
import { entriesOf, publicPackages, ROOT } from "../release/workspace.js";

const entries = publicPackages()
  .filter(({ manifest }) => !manifest.bin)
  .flatMap(({ folder, manifest }) =>
    entriesOf(manifest).map(({ specifier, file }) => ({ specifier, path: join(folder, "src", `${file}.ts`) })),
  );

/** typedoc names a module by its file, but a reader knows it by what they import. */
function nameModules(application) {
  application.converter.on("resolveBegin", (context) => {
    for (const module of context.project.children) {
      const path = context.getSymbolFromReflection(module).valueDeclaration.fileName;
      module.name = entries.find((entry) => join(path) === entry.path).specifier;
    }
  });
}

export default {
  name: "anisofield",
  entryPoints: entries.map(({ path }) => path),
  tsconfig: join(ROOT, "tsconfig.json"),
  out: join(ROOT, "out/api"),
  plugin: [nameModules],
  readme: "none",
  disableSources: true,
  excludeExternals: true,
  // `pnpm typecheck` checks the types, and the interface snapshot lists those that are reached but not exported.
  skipErrorChecking: true,
  validation: { notExported: false },
  treatWarningsAsErrors: true,
};
