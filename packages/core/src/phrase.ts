/** An option that a sentence names. The sentence has its flag from `start` up to `end`. */
export interface OptionMention {
  /** The library's name for it, such as maxEdge. */
  readonly name: string;
  /** The value that the sentence gives it, if any. */
  readonly value?: string | false;
  /** The sentence: a check's message or an error's problem, or the remedy of either. */
  readonly part: "cause" | "remedy";
  readonly start: number;
  readonly end: number;
}

type Mention = Omit<OptionMention, "part">;

/** Text that knows which options it names, so that a page can show its own labels in place of the flags. */
export interface Phrase {
  readonly text: string;
  readonly mentions: readonly Mention[];
  toString(): string;
}

const phrase = (text: string, mentions: readonly Mention[]): Phrase => ({ text, mentions, toString: () => text });

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]|(?<=\w\w)\d/g, (c) => `-${c.toLowerCase()}`)}`;

/** Names an option, as `--max-edge` or `--max-edge 12`. With false it is `--no-loo`. */
export function option(name: string, value?: string | number | false): Phrase {
  const flag = flagOf(name);
  // A shell user must join a negative value to its flag.
  const joint = String(value).startsWith("-") ? "=" : " ";
  const text = value === undefined ? flag : value === false ? `--no-${flag.slice(2)}` : `${flag}${joint}${value}`;
  const given = value === undefined ? {} : { value: value === false ? value : String(value) };
  return phrase(text, [{ name, ...given, start: 0, end: text.length }]);
}

type Piece = string | number | Phrase | readonly Piece[];

/** A template tag that keeps the options of the phrases in it: say`Raise ${option("draws")}.` A list is run together. */
export function say(literals: readonly string[], ...pieces: readonly Piece[]): Phrase {
  let text = "";
  const mentions: Mention[] = [];
  const add = (piece: Piece): void => {
    if (typeof piece !== "object") text += piece;
    else if (!("text" in piece)) piece.forEach(add);
    else {
      const at = text.length;
      mentions.push(...piece.mentions.map((each) => ({ ...each, start: at + each.start, end: at + each.end })));
      text += piece.text;
    }
  };
  literals.forEach((literal, k) => add([literal, pieces[k] ?? ""]));
  return phrase(text, mentions);
}

export function mentionsOf(cause: string | Phrase, remedy: string | Phrase): OptionMention[] {
  const of = (said: string | Phrase, part: OptionMention["part"]): OptionMention[] =>
    typeof said === "string" ? [] : said.mentions.map((mention) => ({ ...mention, part }));
  return [...of(cause, "cause"), ...of(remedy, "remedy")];
}

/** The two sentences of a check or an error as phrases again, to build other sentences from. */
export function phrasesOf(
  said: { readonly remedy: string; readonly options?: readonly OptionMention[] } & (
    { readonly problem: string } | { readonly message: string }
  ),
): { cause: Phrase; remedy: Phrase } {
  const within = (wanted: OptionMention["part"]): Mention[] =>
    (said.options ?? []).flatMap(({ part, ...mention }) => (part === wanted ? [mention] : []));
  return {
    cause: phrase("problem" in said ? said.problem : said.message, within("cause")),
    remedy: phrase(said.remedy, within("remedy")),
  };
}
