import { InputError } from "../errors";
import { option, say, type Phrase } from "../phrase";
import type { Limit } from "./declaration";

const LONGEST_SHOWN = 60;

export function refuseOption(problem: string | Phrase, remedy: string | Phrase): never {
  throw new InputError({ code: "invalid-option", problem, remedy });
}

export function showValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  try {
    const text = JSON.stringify(value);
    if (text.length <= LONGEST_SHOWN) return text;
  } catch {
    // It holds itself or a BigInt, and is described below.
  }
  return Array.isArray(value) ? "this list" : "this object";
}

export function refuseValue(name: string, value: unknown, wanted: string): never {
  return refuseOption(say`${option(name)} cannot be ${showValue(value)}.`, `Give ${wanted}.`);
}

/** Refuses a given option that fails its test. For limits that depend on the data, and so cannot be declared. */
export function requireOption<Value>(
  name: string,
  value: Value | undefined,
  accepts: (value: Value) => boolean,
  wanted: string,
): void {
  if (value !== undefined && !accepts(value)) refuseValue(name, value, wanted);
}

export const isPositive = (value: number): boolean => Number.isFinite(value) && value > 0;

export const POSITIVE: Limit = { accepts: isPositive, wanted: "a number above 0" };

// The first use of a locale takes 20 ms or more, and every command declares these limits.
const grouped = (whole: number): string => String(whole).replace(/\B(?=(\d{3})+$)/g, ",");

export const count = (least: number, most: number): { accepts(value: number): boolean; wanted: string } => ({
  accepts: (value) => Number.isInteger(value) && value >= least && value <= most,
  wanted: `a whole number from ${least} to the limit of ${grouped(most)}`,
});

export function requireCount(name: string, value: number | undefined, least: number, most: number): void {
  const { accepts, wanted } = count(least, most);
  requireOption(name, value, accepts, wanted);
}

export const oneOf = (values: readonly unknown[], wanted: string = values.join(" or ")): Limit => ({
  accepts: (value) => values.includes(value),
  wanted,
});
