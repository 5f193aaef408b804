import { option, say, type Json } from "@anisofield/core";
import { fitOptions, refuseOption, type OptionDeclaration } from "@anisofield/core/options";
import type { OwnOptions } from "./types";

const MODELS = option("models");
/** Each takes several fits, and a table of more cannot be read. */
const MOST_MODELS = 50;
/** These say what is scored, and how. */
const SHARED = ["value", "unit", "censored", "seed", "loo"];
const SHARED_GROUP = "Reading the table";
const FILES = ["table", "boundary", "mesh", "rasters"];
/** Besides the columns, these change what is read from the table. */
const READING = ["timeStep", "dateOrder"];

export interface NamedModel {
  readonly name: string;
  readonly own: OwnOptions;
}

const isObject = (value: unknown): value is OwnOptions =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const declarationOf = (name: string): OptionDeclaration | undefined =>
  fitOptions().options.find((declared) => declared.name === name);

export function namedModels(models: Readonly<Record<string, unknown>>): NamedModel[] {
  const example = `{"plain": {}, "rough": {"smoothness": 0.5}}`;
  const entries = Object.entries(models);
  if (entries.length < 2 || entries.length > MOST_MODELS) {
    const problem = say`${MODELS} takes from 2 to ${MOST_MODELS} models, and has ${entries.length}.`;
    refuseOption(problem, `Give each model's options under its name, as in ${example}.`);
  }
  return entries.map(([name, own]) => {
    if (isObject(own) && name.trim() !== "")
      return { name, own: Object.fromEntries(Object.entries(own).flatMap(spell)) };
    const problem = say`In ${MODELS}, "${name}" is not a name with an object of options.`;
    return refuseOption(problem, `Give each model's options under its name, as in ${example}.`);
  });
}

/** A key may be written as its flag, as in a configuration file. Null takes a shared option away. */
function spell([key, value]: [string, Json | undefined]): [string, Json | undefined][] {
  const negated = key.startsWith("no-") && typeof value === "boolean";
  const camel = (flag: string): string => flag.replace(/-(\w)/g, (_, next: string) => next.toUpperCase());
  if (negated && !declarationOf(camel(key))) return [[camel(key.slice(3)), !value]];
  return value === undefined ? [] : [[camel(key), value]];
}

/** An option that one model ignored, or that changed its data, would make the comparison meaningless. */
export function requireOwn(own: OwnOptions): void {
  for (const name of Object.keys(own)) {
    const { shapesFit, group, type } =
      declarationOf(name) ?? refuseOption(`A fit has no option "${name}".`, "Check its name, or leave it out.");
    if (shapesFit && group !== SHARED_GROUP && !SHARED.includes(name) && !FILES.includes(type)) continue;
    refuseOption(say`${option(name)} must be the same for all models.`, say`Give it beside ${MODELS}.`);
  }
}

/** The first of a model's options that bears on reading the table. */
export const readingOption = (own: OwnOptions): string | undefined =>
  Object.keys(own).find((name) => READING.includes(name) || declarationOf(name)?.type.startsWith("column"));
