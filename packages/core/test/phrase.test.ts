import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  createCheck,
  errorFromRecord,
  errorToRecord,
  flagOf,
  InputError,
  option,
  type Phrase,
  phrasesOf,
  say,
  validateRate,
} from "../src";

const spans = ({ text, mentions }: Phrase) => mentions.map(({ start, end }) => text.slice(start, end));

describe("an option", () => {
  test.each([
    ["x", "--x"],
    ["maxEdge", "--max-edge"],
    ["v1", "--v1"],
    ["mesh2", "--mesh-2"],
    ["rangeBelow2", "--range-below-2"],
  ])("%s has the flag %s", (name, flag) => expect(flagOf(name)).toBe(flag));

  test.each([
    [undefined, "--max-edge", undefined],
    [12, "--max-edge 12", "12"],
    [0, "--max-edge 0", "0"],
    [-1, "--max-edge=-1", "-1"],
    ['"-1"', '--max-edge "-1"', '"-1"'],
    [false, "--no-max-edge", false],
  ] as const)("with the value %s reads %s", (given, text, value) => {
    expect(`${option("maxEdge", given)}`).toBe(text);
    expect(option("maxEdge", given).mentions).toEqual([{ name: "maxEdge", value, start: 0, end: text.length }]);
  });
});

describe("a phrase", () => {
  interface Sample {
    piece: Parameters<typeof say>[1];
    text: string;
    named: { name: string; text: string }[];
  }
  const userText = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("--x", "--max-edge 12", "--no-loo", "$&"));
  const plain = fc.oneof(userText, fc.integer()).map((piece): Sample => ({ piece, text: `${piece}`, named: [] }));
  const named = fc
    .tuple(fc.constantFrom(["x", "--x"], ["maxEdge", "--max-edge"], ["prior2", "--prior-2"]), fc.option(userText))
    .map(([[name, flag], value]): Sample => {
      const text = value === null ? flag : `${flag} "${value}"`;
      return { piece: option(name, value === null ? undefined : `"${value}"`), text, named: [{ name, text }] };
    });
  const { sentence } = fc.letrec<{ part: Sample; sentence: Sample & { piece: Phrase } }>((tie) => ({
    part: fc.oneof({ maxDepth: 3 }, plain, named, tie("sentence")),
    sentence: fc.tuple(tie("part"), fc.array(tie("part"), { maxLength: 3 })).map(([first, rest]) => ({
      piece: say`κ ${first.piece}, ${rest.map(({ piece }) => piece)}.`,
      text: `κ ${first.text}, ${rest.map(({ text }) => text).join("")}.`,
      named: [first, ...rest].flatMap((each) => each.named),
    })),
  }));

  test("reads as the plain template would, and each mention spans its flag, however deeply it is nested", () => {
    fc.assert(
      fc.property(sentence, ({ piece, text, named }) => {
        expect(String(piece)).toBe(text);
        expect(spans(piece)).toEqual(named.map((each) => each.text));
        expect(piece.mentions.map(({ name }) => name)).toEqual(named.map(({ name }) => name));
      }),
    );
  });

  test("never takes a user's text for an option", () => {
    fc.assert(
      fc.property(userText, (text) => {
        expect(say`No column ${text}, ${[text]} or ${say`${text}`}.`.mentions).toEqual([]);
        expect(spans(say`${text} needs ${option("x")}.`)).toEqual(["--x"]);
        expect(new InputError({ code: "c", problem: text, remedy: text }).options).toEqual([]);
        expect(createCheck("note", "c", text, text)).not.toHaveProperty("options");
      }),
    );
  });

  test("comes back whole from a check, an error, and an error that crossed from a worker", () => {
    const data = ({ text, mentions }: Phrase) => ({ text, mentions });
    fc.assert(
      fc.property(sentence, sentence, ({ piece: problem }, { piece: remedy }) => {
        const error = new InputError({ code: "c", problem, remedy });
        const crossed = errorFromRecord(JSON.parse(JSON.stringify(errorToRecord(error)))) as InputError;
        expect(crossed.message).toBe(`${problem.text}\n${remedy.text}`);
        for (const said of [createCheck("note", "c", problem, remedy), error, crossed]) {
          const back = phrasesOf(said);
          expect([back.cause, back.remedy].map(data)).toEqual([problem, remedy].map(data));
        }
      }),
    );
  });

  test("can be made from an error that has no options, as an older plugin throws", () => {
    const { cause, remedy } = phrasesOf({ problem: "Bad --x.", remedy: "Give --y." });
    expect(say`${cause} ${remedy}`).toMatchObject({ text: "Bad --x. Give --y.", mentions: [] });
  });
});

test.each([
  ["--range-below", ["rangeBelow", "rangeBelow", "tail"]],
  ["--range-below-2", ["rangeBelow2", "rangeBelow2", "tail"]],
  ["the median", ["tail"]],
])("validateRate keeps the words %s, and names an option if they are a flag", (flag, names) => {
  expect(() => validateRate(0, { statement: { value: 3, probability: 0.1 }, flag })).toThrow(
    expect.objectContaining({
      problem: `No prior with a positive, finite rate meets ${flag} 3 with probability 0.1.`,
      remedy: `Give ${flag} or --tail a less extreme value.`,
      options: names.map((name) => expect.objectContaining({ name })),
    }),
  );
});
