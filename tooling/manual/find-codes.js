// Finds the code of every check and every InputError, by following each from where it is made back to its literals.
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../release/workspace.js";

function readSources() {
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  // Only our own names are looked up, so no library's types are read.
  const program = ts.createProgram(fileNames, { ...options, noResolve: true, noLib: true, types: [] });
  const calls = [];
  const visit = (node) => {
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) calls.push(node);
    ts.forEachChild(node, visit);
  };
  program
    .getSourceFiles()
    .filter(({ fileName }) => !/\/src\/(testing|generated)\//.test(fileName))
    .forEach(visit);
  return { calls, checker: program.getTypeChecker() };
}

/** For each code, what it can be: "error", "warning", "note" or "ok". */
export function findCodes() {
  const { calls, checker } = readSources();

  function declarationOf(name) {
    const shorthand = ts.isShorthandPropertyAssignment(name.parent);
    const symbol = shorthand ? checker.getShorthandAssignmentValueSymbol(name.parent) : checker.getSymbolAtLocation(name);
    return (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
  }

  function callsOf(owner) {
    const declaration = ts.isFunctionDeclaration(owner) ? owner : owner.parent;
    const named = calls.filter(({ expression }) => ts.isIdentifier(expression) && expression.text === declaration.name?.text);
    return named.filter(({ expression }) => declarationOf(expression) === declaration);
  }

  /** The strings that an expression can be. What is taken from another check or error is found where that is made. */
  function textsOf(node) {
    if (ts.isStringLiteralLike(node)) return [node.text];
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(textsOf);
    if (ts.isPropertyAccessExpression(node)) return [];
    if (ts.isTemplateExpression(node) && node.templateSpans.length === 1) {
      const [{ expression, literal }] = node.templateSpans;
      return textsOf(expression).map((text) => node.head.text + text + literal.text);
    }
    const declaration = ts.isIdentifier(node) ? declarationOf(node) : undefined;
    if (declaration && ts.isBindingElement(declaration)) return [];
    if (declaration && ts.isParameter(declaration)) {
      const place = declaration.parent.parameters.indexOf(declaration);
      return callsOf(declaration.parent).flatMap((call) => textsOf(call.arguments[place] ?? declaration.initializer));
    }
    if (declaration?.initializer) return textsOf(declaration.initializer);
    throw new Error(`${node.getSourceFile().fileName}: cannot tell what ${node.getText()} is. Write it as a literal.`);
  }

  const found = new Map();
  const add = (code, kinds) => {
    for (const text of textsOf(code)) found.set(text, new Set([...(found.get(text) ?? []), ...kinds]));
  };
  for (const { expression, arguments: [first, second] = [] } of calls) {
    if (expression.text === "createCheck") add(second, textsOf(first));
    const code = expression.text === "InputError" && first.properties?.find(({ name }) => name?.text === "code");
    if (code) add(code.initializer ?? code.name, ["error"]);
  }
  return found;
}
