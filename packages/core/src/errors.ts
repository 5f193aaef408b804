import { mentionsOf, phrasesOf, type OptionMention, type Phrase } from "./phrase";

export interface InputProblem {
  /** Stable, for programs: "missing-column", "too-large", … */
  readonly code: string;
  /** What is wrong, and where. */
  readonly problem: string;
  /** What to do next. */
  readonly remedy: string;
}

interface PhrasedProblem {
  readonly code: string;
  readonly problem: string | Phrase;
  readonly remedy: string | Phrase;
}

/** A refusal of something that the user can change. Any other error is a fault of the program. */
export class InputError extends Error implements InputProblem {
  override readonly name = "InputError";
  readonly code: string;
  readonly problem: string;
  readonly remedy: string;
  /** The options that the problem and the remedy name. */
  readonly options: readonly OptionMention[];

  constructor({ code, problem, remedy }: InputProblem, options?: ErrorOptions);
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- the plain form is the one that plugins know
  constructor({ code, problem, remedy }: PhrasedProblem, options?: ErrorOptions);
  constructor({ code, problem, remedy }: PhrasedProblem, options?: ErrorOptions) {
    super(`${problem}\n${remedy}`, options);
    this.code = code;
    this.problem = String(problem);
    this.remedy = String(remedy);
    this.options = mentionsOf(problem, remedy);
  }
}

/** Goes by shape, because a plugin may bring its own copy of this package. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError" && "remedy" in error;
}

/** An error as JSON, to cross from a worker. */
export type ErrorRecord = { readonly message: string; readonly input?: { [Key in keyof InputProblem]: string } };

export function errorToRecord(error: unknown): ErrorRecord {
  if (!isInputError(error)) return { message: error instanceof Error ? error.message : String(error) };
  // A plugin's own copy of this package may be an older one, with no options.
  const { message, code, problem, remedy, options = [] } = error;
  return { message, input: { code, problem, remedy }, ...(options.length > 0 && { options }) };
}

export function errorFromRecord({ message, input, ...rest }: ErrorRecord): Error {
  const { options }: Partial<Pick<InputError, "options">> = rest;
  if (!input) return new Error(message);
  const { cause, remedy } = phrasesOf({ ...input, options });
  return new InputError({ code: input.code, problem: cause, remedy });
}
