import type { OptionDeclaration } from "./declaration";

/** Shorter names are one slip away from too many ordinary words. */
const LETTERS_FOR_ONE_SLIP = 4;
const LETTERS_FOR_TWO_SLIPS = 8;

const letters = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");

/** Whether at most `slips` letters that are added, dropped, changed or swapped turn one word into the other. */
function within(a: string, b: string, slips: number): boolean {
  if (a === b) return true;
  if (a[0] === b[0]) return within(a.slice(1), b.slice(1), slips);
  if (slips === 0) return false;
  const rest = (i: number, j: number): boolean => within(a.slice(i), b.slice(j), slips - 1);
  return rest(1, 0) || rest(0, 1) || rest(1, 1) || (a[0] === b[1] && a[1] === b[0] && rest(2, 2));
}

/** What the key may have been meant to be, the nearest first: "covariates", or "loo: false" for noLoo. */
export function nearMisses(key: string, options: readonly OptionDeclaration[]): { name: string; written: string }[] {
  const typed = letters(key);
  return [0, 1, 2].flatMap((slips) =>
    options.flatMap(({ name, flag = name, type, off }) => {
      const matches = (word: string): boolean =>
        word[0] === typed[0] &&
        word.length >= [0, LETTERS_FOR_ONE_SLIP, LETTERS_FOR_TWO_SLIPS][slips] &&
        within(typed, word, slips);
      if (matches(letters(name)) || matches(letters(flag))) return [{ name, written: name }];
      if (!typed.startsWith("no") || !matches(`no${letters(name)}`)) return [];
      if (type === "switch" || off) return [{ name, written: `${name}: false` }];
      return slips === 0 ? [{ name, written: name }] : [];
    }),
  );
}
