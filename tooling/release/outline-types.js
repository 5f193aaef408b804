import { join, resolve, sep } from "node:path";
import ts from "typescript";
import { entriesOf } from "./workspace.js";

const OPTIONS = { module: ts.ModuleKind.NodeNext, types: [], noLib: true };
const byName = (a, b) => (a.name < b.name ? -1 : Number(a.name > b.name));

/**
 * For each package, the lines of an outline of its built declarations: its entries, their exports, their members, and
 * then the types that those reach without being exported. Comments, files and import aliases leave no trace.
 * Dependencies must come first in `packages`, so that a re-export points at the original. A package's `offshoots` are
 * the folders of those that were split off from it. They come after it, and what moved there stays in its outline.
 */
export function outlineTypes(packages) {
  const entries = packages.flatMap(({ folder, manifest }) =>
    entriesOf(manifest).map(({ specifier, file }) => ({
      folder,
      specifier,
      path: join(folder, "dist", `${file}.d.ts`),
    })),
  );
  const program = ts.createProgram(
    entries.map(({ path }) => path),
    OPTIONS,
  );
  const checker = program.getTypeChecker();
  const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  /** Where each symbol is first exported, and under what name. */
  const homes = new Map();

  const exportsOf = ({ specifier, path }) => {
    const source = program.getSourceFile(path);
    if (!source) throw new Error(`${path} is missing. Run pnpm build.`);
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(source)).sort(byName);
    return exported.map((alias) => {
      const symbol = original(alias);
      if (!homes.has(symbol)) homes.set(symbol, { specifier, name: alias.name });
      return { name: alias.name, symbol, typeOnly: isTypeOnly(alias, symbol) };
    });
  };

  return packages.map(({ folder, manifest, offshoots = [] }) => {
    const own = entries.filter((entry) => entry.folder === folder).map((entry) => [entry.specifier, exportsOf(entry)]);
    const hidden = new Set();
    const describe = (symbol, specifier) =>
      printDeclarations(symbol, (node) => {
        const found = checker.getSymbolAtLocation(node);
        const target = found && original(found);
        const home = homes.get(target);
        if (home) return home.specifier === specifier ? home.name : `${shortName(home.specifier)}.${home.name}`;
        if (target?.declarations?.some((declaration) => isTopLevelIn([folder, ...offshoots], declaration))) {
          hidden.add(target);
          return target.name;
        }
      });

    const lines = own.flatMap(([specifier, exported]) => [
      `import "${specifier}"`,
      ...exported.flatMap(({ name, symbol, typeOnly }) => {
        const home = homes.get(symbol);
        const note = typeOnly ? [`  ${name}, as a type only`] : [];
        if (home.specifier === specifier && home.name === name) return [...describe(symbol, specifier), ...note];
        return [`  ${home.name === name ? name : `${home.name} as ${name}`} from ${home.specifier}`, ...note];
      }),
    ]);
    // The set grows while it is walked.
    const reached = [];
    for (const symbol of hidden) reached.push({ name: symbol.name, lines: describe(symbol, manifest.name) });
    if (reached.length > 0)
      lines.push("reached, but not exported", ...reached.sort(byName).flatMap((type) => type.lines));
    return lines;
  });
}

const shortName = (specifier) => specifier.replace("@anisofield/", "");

const isTypeOnly = (alias, symbol) =>
  Boolean(symbol.flags & ts.SymbolFlags.Value) && alias.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);

function isTopLevelIn(folders, declaration) {
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const source = declaration.getSourceFile();
  return (
    statement.parent === source &&
    folders.some((folder) => resolve(source.fileName).startsWith(join(folder, "dist") + sep))
  );
}

/** One line for a declaration, and one for each member. `rename` gives the name to show for a reference, if any. */
function printDeclarations(symbol, rename) {
  const substituteNode = (_hint, node) => {
    // How a function takes its parameter apart is no concern of its callers.
    if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) return ts.factory.createIdentifier("_");
    const isReference = node.parent && (ts.isEntityName(node) || ts.isPropertyAccessExpression(node));
    const name = isReference && rename(node);
    return name ? ts.factory.createIdentifier(name) : node;
  };
  const printer = ts.createPrinter({ removeComments: true }, { substituteNode });
  return (symbol.declarations ?? []).flatMap((declaration) => {
    const print = (node) =>
      printer
        .printNode(ts.EmitHint.Unspecified, node, declaration.getSourceFile())
        .replace(/\s*\n\s*/g, " ")
        .replace(/^(export )?(declare )?|;$/g, "");
    if (ts.isVariableDeclaration(declaration)) return [`  const ${print(declaration)}`];
    if (!declaration.members) return [`  ${print(declaration)}`];
    const [whole, members] = [print(declaration), declaration.members.map(print)];
    const head = whole.slice(0, whole.lastIndexOf(members.length > 0 ? ` { ${members.join("; ")}` : " {"));
    return [`  ${head}`, ...members.map((member) => `    ${member}`)];
  });
}
