import type { Phrase } from "../phrase";

export type OptionType =
  | "switch"
  | "number"
  | "text"
  // One of `choices`.
  | "choice"
  | "column"
  // Lists. Items of "columns" and "texts" may hold commas, so only the table that they are for can split them.
  | "columns"
  | "texts"
  | "names"
  | "numbers"
  // Numbers by name, as in range=200,noise=0.1.
  | "assignments"
  | "json"
  // Names, the word auto, or objects of options by name.
  | "models"
  // Paths on the command line and in Node, and contents elsewhere.
  | "table"
  | "boundary"
  | "mesh"
  | "rasters"
  // What only a program can give.
  | "plugins"
  | "callback"
  | "signal"
  | "other";

/** Which values of the right type are allowed. In a list it holds for each item. */
export interface Limit {
  accepts(value: never): boolean;
  /** Completes "Give …". */
  readonly wanted?: string;
}

/** Another option: being given at all, or having one of `values`, which may be its default. */
export interface Relation {
  readonly name: string;
  readonly values?: readonly (string | number)[];
  /** The problem and the remedy, where the usual ones would not do. */
  refusal?(own: Phrase): readonly [Phrase, Phrase | string];
}

export interface PageControl {
  readonly section: "columns" | "reading" | "model" | "computation" | "prior";
  readonly label: string;
  /** Shown in an empty control. */
  readonly empty?: string;
  readonly hint?: string;
}

export interface OptionDeclaration {
  /** The library's name. The flag is this in kebab case, unless `flag` says otherwise. */
  readonly name: string;
  readonly type: OptionType;
  readonly help: string;
  /** The heading that it stands under, in the help and on the reference page. */
  readonly group?: string;
  /** The value that is taken without it, or a description of that. A switch that is on by default has a --no- flag. */
  readonly default?: string | number | boolean;
  readonly flag?: string;
  /** Stands for the value in the help. By default the type gives it. */
  readonly placeholder?: string;
  /** A word that is allowed in place of a number. */
  readonly word?: string;
  /** The number that a flag without one stands for, as does true. False is then the same as leaving it out. */
  readonly bare?: number;
  /** The help of a --no- flag, which gives false to an option that otherwise takes a value. */
  readonly off?: string;
  /** Values, with their labels on the page. Only the type "choice" refuses others, since plugins add to them. */
  readonly choices?: Readonly<Record<string, string>>;
  readonly limit?: Limit;
  readonly needs?: readonly Relation[];
  readonly excludes?: readonly Relation[];
  /** A fit records it. */
  readonly shapesFit?: boolean;
  readonly only?: "command" | "library";
  /** On the command line: it must be given, it is set to its default, or it is read from a variable. */
  readonly required?: boolean;
  readonly preset?: boolean;
  readonly variable?: string;
  /** Gives it a control on the web page. */
  readonly page?: PageControl;
}

/** The options of a command, and of the library's call of the same name. */
export interface OptionList {
  readonly call: string;
  readonly options: readonly OptionDeclaration[];
  /** Lists that a program may share one object with. Their names pass without a warning. */
  readonly shares?: readonly (() => OptionList)[];
}

export const group = (heading: string, options: readonly OptionDeclaration[]): OptionDeclaration[] =>
  options.map((option) => ({ ...option, group: heading }));

/** For an option whose call judges the value itself, by rules or in words of its own. */
export const typeOnly = (option: OptionDeclaration): OptionDeclaration => ({
  ...option,
  limit: { accepts: () => true },
  needs: [],
  excludes: [],
});

/** A group whose options all shape the fit, unless they say otherwise. */
export const shaping = (heading: string, options: readonly OptionDeclaration[]): OptionDeclaration[] =>
  group(heading, options).map((each) => ({ shapesFit: true, ...each }));
