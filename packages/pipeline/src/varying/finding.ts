import type { ModelPart } from "../spec/parts";
import type { FitSummary } from "../types";

/** An amplitude whose whole interval is above this changes its parameter by more than 5%. */
const CLEAR_AMPLITUDE = 0.05;

const listed = (names: readonly string[], word: string): string =>
  [names.slice(0, -1).join(", "), ...names.slice(-1)].filter(Boolean).join(` ${word} `);

type Finding = { headline: string; details: string[] };

/** The finding of the constants is about averages once anything varies, and what varies comes first. */
export function withVariation(
  { parameters }: FitSummary,
  parts: readonly ModelPart[],
  subject: string,
  describe: (opening?: string) => Finding,
): Finding {
  const surfaces = parts.flatMap((part) => part.surfaces?.list ?? []);
  if (surfaces.length === 0) return describe();
  const [clear, unclear] = [true, false].map((wanted) => [
    ...new Set(
      surfaces.flatMap(({ name, amplitude }) => (parameters[amplitude].lower > CLEAR_AMPLITUDE === wanted ? name : [])),
    ),
  ]);
  const average = describe(`On average over the region, ${subject}`);
  const rest = unclear.length > 0 ? [`The data shows no clear variation of the ${listed(unclear, "or")}.`] : [];
  if (clear.length === 0) return { ...average, details: [...average.details, ...rest] };
  const headline = `The ${listed(clear, "and")} of ${subject} ${clear.length > 1 ? "vary" : "varies"} from place to place.`;
  return { headline, details: [...rest, average.headline] };
}
