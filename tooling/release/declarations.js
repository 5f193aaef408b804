// Writes dist/**/*.d.ts for every package. With isolatedDeclarations a file's declarations follow from its own text,
// so no program is type-checked here.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import ts from "typescript";
import { importLiterals } from "./imports.js";
import { entriesOf, publicPackages } from "./workspace.js";

function declare(fileName) {
  const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(fileName, "utf8"), {
    fileName,
    reportDiagnostics: true,
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, strict: true },
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return outputText;
}

for (const { folder, manifest } of publicPackages()) {
  const source = (module) => join(folder, "src", `${module}.ts`);
  const dist = join(folder, "dist");
  for (const name of existsSync(dist) ? readdirSync(dist, { recursive: true }) : []) {
    if (name.endsWith(".d.ts")) rmSync(join(dist, name));
  }

  // The set grows while it is walked, by the modules that the declarations name.
  const modules = new Set(entriesOf(manifest).map(({ file }) => file));
  for (const module of modules) {
    let text = declare(source(module));
    for (const { text: specifier, end } of importLiterals("module.d.ts", text).reverse()) {
      if (!specifier.startsWith(".")) continue;
      // Node's resolution needs the file spelled out.
      const path = posix.join(posix.dirname(module), specifier);
      const index = existsSync(source(path)) ? "" : "/index";
      modules.add(posix.join(path, index));
      text = `${text.slice(0, end - 1)}${index}.js${text.slice(end - 1)}`;
    }
    const target = join(dist, `${module}.d.ts`);
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, text);
  }
}
