import type { OptionDeclaration } from "@anisofield/core/options";
import { InvalidArgumentError } from "commander";

function number(text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) return Number(text);
  throw new InvalidArgumentError("Give a number, with a point for decimals.");
}

/** A flag that needs no value takes the next word all the same. */
function optionalNumber(text: string): number {
  if (!Number.isNaN(Number(text.replace(",", ".")))) return number(text);
  throw new InvalidArgumentError("Give a number, or put the file before this flag.");
}

const numberOr =
  (word: string) =>
  (text: string): number | string =>
    text.toLowerCase() === word ? word : number(text);

/** Comma-separated, and the flag may be repeated. */
function list(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())].filter((item) => item !== "");
}

const numbers = (text: string, earlier: number[] = []): number[] => [...earlier, ...list(text).map(number)];

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

function assignment(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError(`Write "${text}" as NAME=VALUE.`);
  return { ...earlier, [text.slice(0, at).trim()]: text.slice(at + 1) };
}

function assignments(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const pairs = list(text).flatMap((item) => Object.entries(assignment(item)));
  return { ...earlier, ...Object.fromEntries(pairs.map(([name, value]) => [name, number(value)])) };
}

function jsonObject(text: string): object {
  try {
    const value: unknown = JSON.parse(text);
    if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  } catch {
    // Refused below, like any other value that is no object.
  }
  throw new InvalidArgumentError('Give a JSON object, such as {"rate": 2}.');
}

/** A path may hold commas, and JSON stands for a file's content. */
function models(text: string, earlier?: unknown): object {
  const whole = text.trim().startsWith("{") ? jsonObject(text) : text.endsWith(".json") ? [text] : undefined;
  if (earlier === undefined) return whole ?? list(text);
  if (!whole && Array.isArray(earlier)) return list(text, earlier);
  throw new InvalidArgumentError("Put all models into one file.");
}

/** Is given a flag's text and, if the flag is repeated, what it returned before. */
type Parser = (text: string, earlier: never) => unknown;

const PARSERS: Partial<Record<OptionDeclaration["type"], Parser>> = {
  number,
  numbers,
  names: list,
  columns: repeated,
  texts: repeated,
  assignments,
  rasters: assignment,
  json: jsonObject,
  models,
};

/** Undefined where the text is the value. The library judges the limits. */
export const parserOf = ({ type, word, bare }: OptionDeclaration): Parser | undefined =>
  bare !== undefined ? optionalNumber : word === undefined ? PARSERS[type] : numberOr(word);
