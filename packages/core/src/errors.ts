export interface InputProblem {
  /** Stable, for programs: "missing-column", "too-large", … */
  readonly code: string;
  /** What is wrong, and where. */
  readonly problem: string;
  /** What to do next. */
  readonly remedy: string;
}

/** A refusal of something that the user can change. Any other error is a fault of the program. */
export class InputError extends Error implements InputProblem {
  override readonly name = "InputError";
  readonly code: string;
  readonly problem: string;
  readonly remedy: string;

  constructor({ code, problem, remedy }: InputProblem, options?: ErrorOptions) {
    super(`${problem}\n${remedy}`, options);
    this.code = code;
    this.problem = problem;
    this.remedy = remedy;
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
  const { message, code, problem, remedy } = error;
  return { message, input: { code, problem, remedy } };
}

export function errorFromRecord({ message, input }: ErrorRecord): Error {
  return input ? new InputError(input) : new Error(message);
}
