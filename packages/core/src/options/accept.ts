import { createCheck, type Check } from "../check";
import type { Json } from "../contracts/plugin";
import { InputError } from "../errors";
import { option, say, type Phrase } from "../phrase";
import type { OptionDeclaration, OptionList, Relation } from "./declaration";
import { oneOf, refuseOption, refuseValue, showValue } from "./limits";
import { nearMisses } from "./spelling";
import { isPath, isRecord, readerOf } from "./values";

type Values = Record<string, unknown>;

export interface Accepted<Options> {
  readonly options: Options;
  /** A warning for each key that is no option. */
  readonly checks: Check[];
}

const inLibrary = ({ options }: OptionList): OptionDeclaration[] => options.filter(({ only }) => only !== "command");

/**
 * Refuses what the declarations rule out, and brings the rest into the form that the call's types promise.
 * Null counts as not given. Keys that are no option stay, so accepting the result again gives the same.
 * With `paths`, a path may stand for a file's content.
 */
export function acceptDeclared<Options extends object>(
  list: OptionList,
  given: Options | undefined,
  { paths = false }: { readonly paths?: boolean } = {},
): Accepted<Options> {
  if (!isRecord(given ?? {})) {
    refuseOption(`The options of ${list.call} cannot be ${showValue(given)}.`, "Give an object of options by name.");
  }
  const values: Values = { ...given };
  const checks = Object.keys(values).flatMap((key) => judgeKey(list, key, values));
  const declared = inLibrary(list);
  for (const declaration of declared) {
    const { name } = declaration;
    if (values[name] === null) values[name] = undefined;
    if (values[name] !== undefined) values[name] = acceptValue(declaration, values[name], paths);
  }
  for (const declaration of declared) {
    if (isGiven(declaration, values[declaration.name])) requireRelations(declaration, declared, values);
  }
  return { options: values as Options, checks };
}

function judgeKey(list: OptionList, key: string, values: Values): Check[] {
  const declares = ({ options }: OptionList): boolean => options.some(({ name }) => name === key);
  if ((values[key] ?? null) === null || declares(list) || list.shares?.some((other) => declares(other()))) return [];
  const problem = `${list.call} has no option ${JSON.stringify(key)}`;
  const near = nearMisses(key, inLibrary(list));
  // Beside the real option it is not standing in for that one.
  if (near.length > 0 && near.every(({ name, written }) => values[name] === undefined || written !== name)) {
    throw new InputError({ code: "unknown-option", problem: `${problem}.`, remedy: `Write ${near[0].written}.` });
  }
  return [
    createCheck("warning", "unknown-option", `${problem}, so it is ignored.`, "Check its name, or leave it out."),
  ];
}

function acceptValue(declaration: OptionDeclaration, value: unknown, paths: boolean): unknown {
  const { type, word, off, bare, choices = {} } = declaration;
  const name = declaration.flag ?? declaration.name;
  if (value === word || (value === false && off)) return value;
  if (bare !== undefined && typeof value === "boolean") return value ? bare : undefined;
  if (isPath(declaration, value)) {
    if (paths) return value;
    const remedy = `Give the file's content, or import from "anisofield/node".`;
    refuseOption(say`${option(name)} cannot be a path here.`, remedy);
  }
  const reader = readerOf(declaration);
  const { limit = type === "choice" ? oneOf(Object.keys(choices)) : undefined } = declaration;
  const wanted = limit?.wanted ?? `${reader.wanted}${word ? `, or ${word}` : ""}`;
  const read = reader.read(value) ?? refuseValue(name, value, wanted);
  for (const item of limit ? [read].flat() : []) if (!limit?.accepts(item as never)) refuseValue(name, item, wanted);
  return read;
}

/** An empty list, or a switch in its usual position, says no more than its absence. */
function isGiven({ type, default: usual = false }: OptionDeclaration, value: unknown): boolean {
  if ((value ?? null) === null || (Array.isArray(value) && value.length === 0)) return false;
  return type !== "switch" || value !== usual;
}

function requireRelations(own: OptionDeclaration, declared: readonly OptionDeclaration[], values: Values): void {
  const phraseOf = (name: string, value?: unknown): Phrase => option(name, value === false ? false : undefined);
  const subject = phraseOf(own.name, values[own.name]);
  const holds = ({ name, values: among }: Relation): boolean =>
    declared.some(
      (other) =>
        other.name === name &&
        (among ? among.some((value) => value === (values[name] ?? other.default)) : isGiven(other, values[name])),
    );
  for (const relation of own.needs ?? []) {
    if (holds(relation)) continue;
    const forms = relation.values?.map((value) => option(relation.name, value)) ?? [option(relation.name)];
    const other = forms.map((form, k) => [k > 0 ? " or " : "", form]);
    const usual = [say`${subject} needs ${other}.`, say`Add that, or leave out ${subject}.`] as const;
    refuseOption(...(relation.refusal?.(subject) ?? usual));
  }
  for (const relation of own.excludes ?? []) {
    if (!holds(relation)) continue;
    const { name } = relation;
    const value = values[name] ?? declared.find((other) => other.name === name)?.default;
    const other = relation.values ? option(name, String(value)) : phraseOf(name, value);
    const usual = [say`${subject} and ${other} exclude each other.`, "Leave one of them out."] as const;
    refuseOption(...(relation.refusal?.(subject) ?? usual));
  }
}

/** The given options that shape a fit, as JSON, in the order of the list. A file's content is recorded as true. */
export function recordDeclared(list: OptionList, options: object): Record<string, Json> {
  const values: Values = { ...options };
  const given = list.options.filter((each) => each.shapesFit && isGiven(each, values[each.name]));
  const isFile = ({ type }: OptionDeclaration): boolean => ["table", "boundary", "mesh", "rasters"].includes(type);
  return Object.fromEntries(given.map((each) => [each.name, isFile(each) || toJson(values[each.name])]));
}

function toJson(value: unknown): Json {
  try {
    return JSON.parse(JSON.stringify(value, (_, part: unknown) => (part === Infinity ? "inf" : part)));
  } catch {
    // A plugin's options may be anything, and all that can be said of these is that there were some.
    return true;
  }
}
