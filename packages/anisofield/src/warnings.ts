import type { Check } from "@anisofield/core";

/** Puts warnings about a call's options before the result's own checks. With none, the result gains no key. */
export function withWarnings<Result extends object>(
  result: Result & { readonly checks?: readonly Check[] },
  warnings: readonly Check[],
): Result {
  return warnings.length === 0 ? result : { ...result, checks: [...warnings, ...(result.checks ?? [])] };
}
