import type { Description, Quantity } from "../contracts/description";
import type { Facts } from "./facts";

type Guess = { readonly range: number; readonly sd: number };

/** The checks run on data in the unit square. */
const SCALES = { diameter: Math.SQRT2, residualSd: 1 };
const GUESSES: readonly Guess[] = [
  { range: 0.6, sd: 1.7 },
  { range: 0.35, sd: 0.3 },
];

const SHAPES = {
  linear: (x: number) => x,
  exp: Math.exp,
  "inverse-exp": (x: number) => Math.exp(-x),
  logistic: (x: number) => 1 / (1 + Math.exp(-x)),
  decay: (x: number) => Math.exp(-Math.exp(-x)),
};
const UNITS = ["length", "value", "angle", "none"];

const distinct = (names: readonly string[]): boolean => new Set(names).size === names.length;

/** A part's parameters and what it says of them. */
export interface Described {
  readonly parameters: readonly string[];
  readonly description?: Description;
}

function startAt({ parameters, description }: Described, guess: Guess): number[] {
  const start = description?.start?.(guess) ?? {};
  return parameters.map((name) => start[name] ?? 0);
}

/** Two starts, moved so that no parameter is 0 and no two are alike, which would hide a mix-up. */
export const trialPoints = (part: Described): number[][] =>
  GUESSES.map((guess, g) => startAt(part, guess).map((x, k) => x + 0.3 * Math.sin(1 + 2 * k + 3 * g)));

const quantityOf = ({ description }: Described, name?: string): Quantity | undefined =>
  description?.quantities.find((quantity) => quantity.name === name);

/** Undefined where the part has no such quantity. */
export function valueOf(part: Described, name: string | undefined, point: readonly number[]): number | undefined {
  const quantity = quantityOf(part, name);
  if (!quantity) return undefined;
  const { parameter, scale = "linear", factor = 1, offset = 0 } = quantity;
  return offset + factor * SHAPES[scale](point[part.parameters.indexOf(parameter)]);
}

export function checkDescription(facts: Facts, part: Described): void {
  const { parameters, description } = part;
  facts.holds("its parameters have distinct names", distinct(parameters));
  if (!description) return;
  const { quantities, priors = [], sd, geometry } = description;
  const shared = priors.flatMap((block) => block.parameters);
  const started = Object.keys(description.start?.(GUESSES[0]) ?? {});
  const named = [...quantities.map(({ parameter }) => parameter), ...shared, ...started, ...(geometry?.v ?? [])];
  const stray = named.find((name) => !parameters.includes(name));
  facts.holds("its description names only its own parameters", stray === undefined, `It names "${stray}".`);

  facts.holds("its quantities have distinct names", distinct(quantities.map(({ name }) => name)));
  for (const { name, unit, scale = "linear", factor = 1, offset = 0 } of quantities) {
    const sound =
      UNITS.includes(unit) && Object.hasOwn(SHAPES, scale) && factor > 0 && Number.isFinite(factor + offset);
    facts.holds("each quantity has a known unit and scale, and a positive factor", sound, `See "${name}".`);
  }
  facts.holds("its SD is a quantity with the unit value", sd === undefined || quantityOf(part, sd)?.unit === "value");
  facts.holds(
    "its range is a quantity with the unit length",
    !geometry || quantityOf(part, geometry.range)?.unit === "length",
  );
  const smoothness = geometry?.smoothness;
  facts.holds(
    "its smoothness is a number or a quantity",
    typeof smoothness !== "string" || !!quantityOf(part, smoothness),
  );

  for (const guess of GUESSES) {
    const start = startAt(part, guess);
    facts.holds("its start is finite", start.every(Number.isFinite), `It is (${start}).`);
    if (!description.start) continue;
    for (const [name, wanted] of [[sd, guess.sd] as const, [geometry?.range, guess.range] as const]) {
      const found = valueOf(part, name, start) ?? wanted;
      const near = found > wanted / 2 && found < 2 * wanted;
      facts.holds("its start has about the guessed range and SD", near, `"${name}" is ${found}, not ${wanted}.`);
    }
  }

  facts.holds("no parameter has two priors", distinct(shared));
  const start = startAt(part, GUESSES[0]);
  for (const block of priors) {
    const lengths = { plugin: [1, 3], deviation: [1], own: [block.parameters.length] }[block.kind] ?? [];
    facts.holds("each prior block has a known kind and its length", lengths.includes(block.parameters.length));
    if (block.kind !== "own") continue;
    const prior = block.create(SCALES);
    const density = prior.logDensity(block.parameters.map((name) => start[parameters.indexOf(name)]));
    facts.holds("its own prior is positive at its start", Number.isFinite(density), `The log is ${density}.`);
    facts.holds("its own prior is stated in words", Boolean(prior.text));
  }
}
