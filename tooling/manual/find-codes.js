// Finds the code of every check and every InputError, by following each from where it is made back to its literals.
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../release/workspace.js";

function readSources() {
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  // Only our own names are looked up, so no library's types are read.
  const program = ts.createProgram(fileNames, { ...options, noResolve: true, noLib: true, types: [] });
  const [calls, objects] = [[], []];
  const visit = (node) => {
    if (ts.isCallExpression(node)) calls.push(node);
    if (ts.isObjectLiteralExpression(node)) objects.push(node);
    ts.forEachChild(node, visit);
  };
  program
    .getSourceFiles()
    .filter(({ fileName }) => !/\/src\/(testing|generated)\//.test(fileName))
    .forEach(visit);
  return { calls, objects, checker: program.getTypeChecker() };
}

/** For each code, what it can be: "error", "warning", "note" or "ok". */
export function findCodes() {
  const { calls, objects, checker } = readSources();

  function declarationOf(name) {
    const shorthand = ts.isShorthandPropertyAssignment(name.parent);
    const symbol = shorthand
      ? checker.getShorthandAssignmentValueSymbol(name.parent)
      : checker.getSymbolAtLocation(name);
    return (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
  }

  /** The functions that an expression can stand for, as in `(grave ? warning : note)(code)`. */
  function functionsOf(node) {
    if (ts.isFunctionLike(node)) return [node];
    if (ts.isParenthesizedExpression(node)) return functionsOf(node.expression);
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(functionsOf);
    const declaration = ts.isIdentifier(node) && declarationOf(node);
    return declaration ? functionsOf(declaration.initializer ?? declaration) : [];
  }
  const callees = new Map(calls.map((call) => [call, functionsOf(call.expression)]));
  const callsOf = (owner) => calls.filter((call) => callees.get(call).includes(owner));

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

  // createCheck is read at its calls. Inside it, every code would seem to have every severity.
  const created = calls.filter(({ expression }) => expression.text === "createCheck");
  const made = [
    ...created.map(({ arguments: [severity, code] }) => ({ severity, code })),
    ...objects
      .filter((object) => !object.getSourceFile().fileName.endsWith("core/src/check.ts"))
      .map(({ properties }) =>
        Object.fromEntries(properties.map(({ name, initializer }) => [name?.text, initializer ?? name])),
      ),
  ];
  const found = new Map();
  for (const { code, severity } of made.filter((each) => each.code && (each.severity || each.problem))) {
    const kinds = severity ? textsOf(severity) : ["error"];
    for (const text of textsOf(code)) found.set(text, new Set([...(found.get(text) ?? []), ...kinds]));
  }
  return found;
}
