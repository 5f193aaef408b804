import ts from "typescript";

/** The string literals that name a module in a source: static, dynamic and type imports, and re-exports. */
export function importLiterals(fileName, text) {
  const literals = [];
  const visit = (node) => {
    let literal;
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) literal = node.moduleSpecifier;
    else if (ts.isImportTypeNode(node)) literal = node.argument.literal;
    else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
      [literal] = node.arguments;
    if (literal && ts.isStringLiteral(literal)) literals.push(literal);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest));
  return literals;
}

/** The names of the packages that a source imports. */
export function importedPackages(fileName, text) {
  const names = importLiterals(fileName, text)
    .map((literal) => literal.text)
    .filter((specifier) => !/^(\.|node:)/.test(specifier))
    .map((specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0]);
  return [...new Set(names)];
}
