import { InputError, type Phrase } from "@anisofield/core";

export function refuse(problem: string | Phrase, remedy: string | Phrase, code = "invalid-option"): never {
  throw new InputError({ code, problem, remedy });
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
