import type {
  DataScales,
  PriorBlock as DescribedBlock,
  Prior,
  PriorPlugin,
  PriorSettings,
  Quantity,
  Registry,
} from "@anisofield/core";
import type { DescribedField, DescribedModel, DescribedPart } from "./describe";
import type { ModelOptions } from "./options";
import { publicName, type StatedPrior, type Threshold } from "./parts";
import { choiceOf, scalesOf } from "./spec";

export interface FieldStatements {
  readonly prior: string;
  readonly rangeBelow: number;
  readonly ratioAbove: number;
  readonly sigmaAbove: number;
}

/** The prior thresholds that were given, or their defaults. Each is passed with probability `tail`. */
export interface TailStatements {
  readonly tail: number;
  readonly noiseAbove: number;
  readonly fields: readonly FieldStatements[];
}

/** An independent factor of the prior. */
export interface PriorBlock {
  readonly names: readonly string[];
  readonly prior: Prior;
  /** A field's range, if it is among these parameters. Fields are kept in the order of their ranges. */
  readonly range?: Quantity;
}

export interface StatedBlock extends PriorBlock {
  readonly part: DescribedPart;
  /** Whose code the density is, for a message. */
  readonly author: string;
  /** A function, since it may take further priors to tell which thresholds count. */
  state(): StatedPrior;
}

/** A later field takes what is not given from the first. */
export function tailStatements(
  registry: Registry,
  { diameter, residualSd }: DataScales,
  options: ModelOptions,
): TailStatements {
  const fields: FieldStatements[] = [];
  for (const scale of scalesOf(options)) {
    const given = choiceOf(options, scale);
    const first = fields.at(0);
    fields.push({
      prior: registry.get("prior", given.prior ?? first?.prior).name,
      rangeBelow: given.rangeBelow ?? Math.max(diameter / scale.rangeDivisor, first?.rangeBelow ?? 0),
      ratioAbove: given.ratioAbove ?? first?.ratioAbove ?? 10,
      sigmaAbove: given.sigmaAbove ?? first?.sigmaAbove ?? 3 * residualSd,
    });
  }
  return { tail: options.tail ?? 0.05, noiseAbove: options.noiseAbove ?? 3 * residualSd, fields };
}

/** The PC prior of a standard deviation (Simpson and others, 2017), over its logarithm. */
const logOfExponential = (rate: number): Prior => ({
  logDensity: (point) => Math.log(rate) + point[0] - rate * Math.exp(point[0]),
  sample: (random) => [Math.log(-Math.log(random.uniform()) / rate)],
});

export const STANDARD_NORMAL: Prior = {
  logDensity: (point) => -(point[0] ** 2 + Math.log(2 * Math.PI)) / 2,
  sample: (random) => [random.normal()],
};

export const parametersWithoutPrior = ({ description: { quantities, priors } }: DescribedPart): string[] =>
  quantities.map(({ parameter }) => parameter).filter((name) => !priors.some((b) => b.parameters.includes(name)));

type Made = Pick<StatedBlock, "names" | "prior" | "state"> & { readonly author?: string };

/** A block for every parameter of the model. */
export function modelBlocks(
  registry: Registry,
  model: DescribedModel,
  { tail, noiseAbove, fields }: TailStatements,
  scales: DataScales,
  options: ModelOptions,
): StatedBlock[] {
  function make(part: DescribedPart, block: DescribedBlock, f: number): Made {
    const names = block.parameters;
    const field = model.fields.at(f);
    if (block.kind === "own") {
      const prior = block.create(scales);
      return { names, prior, state: () => ({ thresholds: [], text: prior.text }) };
    }
    if (block.kind === "plugin") {
      if (!field) throw new TypeError(`The ${part.kind} "${part.name}" cannot take the prior of a field's range.`);
      return pluginBlock(
        registry.get("prior", fields[f].prior),
        field,
        names,
        { ...fields[f], ...scales, tail },
        options,
      );
    }
    const ofMeasurement = part.kind === "likelihood" || part.perRow;
    const [value, option] = ofMeasurement
      ? [noiseAbove, "noiseAbove"]
      : [fields[field ? f : 0].sigmaAbove, `sigmaAbove${field?.scale.optionSuffix ?? ""}`];
    const threshold: Threshold = {
      quantity: publicName([part], names[0]),
      side: "above",
      value,
      option,
      parameters: names,
    };
    return { names, prior: logOfExponential(-Math.log(tail) / value), state: () => ({ thresholds: [threshold] }) };
  }
  const standard = (part: DescribedPart, name: string): Made => ({
    names: [name],
    prior: STANDARD_NORMAL,
    state: () => ({ thresholds: [], text: `${name} standard normal` }),
  });
  const within = (part: DescribedPart, made: Made): StatedBlock => {
    const range = part.shape?.range.own;
    const author = `the ${part.kind} plugin "${part.name}"`;
    return { author, ...made, part, range: range && made.names.includes(range.parameter) ? range : undefined };
  };
  return [
    ...model.parts.flatMap((part, f) => part.description.priors.map((block) => within(part, make(part, block, f)))),
    ...model.parts.flatMap((part) => parametersWithoutPrior(part).map((name) => within(part, standard(part, name)))),
  ];
}

function pluginBlock(
  plugin: PriorPlugin,
  field: DescribedField,
  parameters: readonly string[],
  given: FieldStatements & DataScales & { readonly tail: number },
  { isotropic, priorWidth, priorOptions }: ModelOptions,
): Made {
  const names = isotropic ? parameters.slice(0, 1) : parameters;
  const options = { ...priorOptions, ...(priorWidth === undefined ? {} : { width: priorWidth }) };
  const settings: PriorSettings = {
    rangeBelow: { value: given.rangeBelow, probability: given.tail },
    ratioAbove: { value: given.ratioAbove, probability: given.tail },
    domainLength: given.diameter,
    isotropic: parameters.length === 1 || isotropic,
    options,
  };
  const prior = plugin.create(settings);

  /** Only the prior knows what it reads, so it is asked again with the threshold moved. */
  function dependsOn(name: "rangeBelow" | "ratioAbove"): boolean {
    const probes = [0.03, 0.3, 3].map((share) => [-Math.log(share * given.diameter), 0.4, -0.3].slice(0, names.length));
    const trace = (of: Prior): string =>
      JSON.stringify([of.support, probes.map((point) => String(of.logDensity(point)))]);
    try {
      return (
        trace(plugin.create({ ...settings, [name]: { ...settings[name], value: 1.5 * given[name] } })) !== trace(prior)
      );
    } catch {
      return true;
    }
  }

  function state(): StatedPrior {
    const threshold = (name: "rangeBelow" | "ratioAbove", quantity: string, held: readonly string[]): Threshold[] => {
      const side = name === "rangeBelow" ? "below" : "above";
      const option = name + field.scale.optionSuffix;
      return held.length > 0 && dependsOn(name)
        ? [{ quantity, side, value: given[name], option, parameters: held }]
        : [];
    };
    const thresholds = [
      ...threshold("rangeBelow", publicName([field], names[0]), names.slice(0, 1)),
      ...threshold("ratioAbove", field.shape?.direction?.ratio.name ?? "ratio", names.slice(1)),
    ];
    return { plugin: plugin.name, ...(Object.keys(options).length > 0 && { options }), thresholds };
  }
  return { names, prior, state, author: `the prior plugin "${plugin.name}"` };
}
