import {
  API_VERSION,
  type Columns,
  type Description,
  type Field,
  type FieldPlugin,
  type MarkovForm,
  type Points,
} from "@anisofield/core";
import { buildPattern } from "@anisofield/sparse";
import { dot } from "./vectors";

const NONE = new Int32Array(0);

/** An independent Gaussian effect for each code that the data has. `codesOf` gives NaN for a site with no code. */
function effects(
  data: Points,
  codesOf: (points: Points, columns?: Columns) => Float64Array,
  given: Float64Array,
  description: Description,
): Field {
  const levels = new Map([...new Set(given)].map((code, level) => [code, level]));
  const size = levels.size;
  // Each effect sits at one of its rows, for the solver's ordering.
  const coordinates = new Float64Array(2 * size);
  given.forEach((code, i) => coordinates.set(data.subarray(2 * i, 2 * i + 2), 2 * (levels.get(code) ?? 0)));
  let inverse = NaN;

  function precision(parameters: ArrayLike<number>, out: Float64Array): number {
    out.fill((inverse = Math.exp(-2 * parameters[0])));
    return inverse > 0 && inverse < Infinity ? size * Math.log(inverse) : NaN;
  }
  const traceGradient = (moments: Float64Array): number[] => [
    2 * inverse * moments.reduce((sum, moment) => sum + moment, 0),
  ];

  const extend: MarkovForm["extend"] = (points, columns) => {
    const codes = codesOf(points, columns);
    const lists = Array.from(codes, (code) =>
      description.perRow || !levels.has(code) ? NONE : Int32Array.of(levels.get(code) ?? 0),
    );
    return {
      weightsAt: (site) => lists[site],
      at(parameters) {
        // A level that the fit has not seen gets its prior.
        const sds = codes.map((_, i) => (description.perRow || lists[i] !== NONE ? 0 : Math.exp(parameters[0])));
        return {
          rows: (start, end) => ({
            factors: new Float64Array(lists.slice(start, end).filter((list) => list !== NONE).length).fill(1),
            variances: sds.subarray(start, end).map((sd) => sd * sd),
          }),
          sample(random) {
            // Sites with no code count as one new level.
            const normals = new Map([...new Set(codes)].map((code) => [code, random.normal()]));
            return sds.map((sd, i) => sd * (normals.get(codes[i]) ?? 0));
          },
        };
      },
    };
  };

  const markov: MarkovForm = {
    ...{ pattern: buildPattern(size, () => {}), coordinates, precision, extend },
    project(points, columns) {
      const places = Int32Array.from(codesOf(points, columns), (code) => levels.get(code) ?? -1);
      if (places.includes(-1)) throw new RangeError("There are effects for the data's own levels alone.");
      return {
        rowStarts: new Int32Array(places.length + 1).map((_, i) => i),
        columns: places,
        weights: new Float64Array(places.length).fill(1),
      };
    },
    quadraticForm: (x) => inverse * dot(x, 0, x, 0, size),
    gradient: (moments) => [traceGradient(moments)[0] - 2 * size],
    sample: (parameters, random) => new Float64Array(size).map(() => Math.exp(parameters[0]) * random.normal()),
    shortcuts: {
      of: precision,
      assemble: precision,
      traceGradient,
      sensitivities: (x) => [x.map((value) => 2 * value)],
    },
  };
  return {
    parameters: description.quantities.map(({ parameter }) => parameter),
    describe: () => description,
    markov,
    covariance(points, columns) {
      const codes = codesOf(points, columns);
      return {
        operations: codes.length ** 2,
        addTo(out, parameters) {
          const variance = Math.exp(2 * parameters[0]);
          for (let j = 0, e = 0; j < codes.length; j++) {
            for (let i = j; i < codes.length; i++, e++) if (i === j || codes[i] === codes[j]) out[e] += variance;
          }
          return Number.isFinite(variance);
        },
      };
    },
  };
}

const deviation = (name: string, title: string, parameter: string): Omit<Description, "title"> => ({
  quantities: [{ name, title, unit: "value", parameter, scale: "exp" }],
  priors: [{ kind: "deviation", parameters: [parameter] }],
  start: ({ sd }) => ({ [parameter]: Math.log(sd) }),
  sd: name,
});

export const groupsField: FieldPlugin = {
  kind: "field",
  name: "groups",
  apiVersion: API_VERSION,
  description: 'A random intercept for each code in the column "group"',
  needsMesh: false,
  create({ sites: { points, columns } = { points: new Float64Array(0) } }) {
    const codesOf = (at: Points, given?: Columns): Float64Array =>
      given?.group ?? new Float64Array(at.length / 2).fill(NaN);
    const description = {
      title: "an effect of each group",
      ...deviation("sigma_group", "The SD between groups", "logSigmaGroup"),
    };
    return effects(points, codesOf, codesOf(points, columns), description);
  },
};

export const stationsField: FieldPlugin = {
  kind: "field",
  name: "stations",
  apiVersion: API_VERSION,
  description: "A random intercept for each distinct place",
  needsMesh: false,
  create({ sites: { points } = { points: new Float64Array(0) } }) {
    const number = (at: Points, codes: Map<string, number>): Float64Array =>
      new Float64Array(at.length / 2).map((_, i) => {
        const key = `${at[2 * i]} ${at[2 * i + 1]}`;
        return codes.get(key) ?? codes.set(key, codes.size).size - 1;
      });
    const known = new Map<string, number>();
    const given = number(points, known);
    const description = {
      title: "an effect of each station",
      ...deviation("sigma_station", "The SD of a station's own level", "logSigmaStation"),
    };
    return effects(points, (at) => number(at, new Map(known)), given, description);
  },
};

export const overdispersionField: FieldPlugin = {
  kind: "field",
  name: "overdispersion",
  apiVersion: API_VERSION,
  description: "An independent Gaussian term in each row's linear predictor",
  needsMesh: false,
  create({ sites: { points } = { points: new Float64Array(0) } }) {
    const codesOf = (at: Points): Float64Array => new Float64Array(at.length / 2).map((_, i) => i);
    const description = {
      title: "noise",
      perRow: true,
      ...deviation("noise", "Noise, the SD of a row's own term", "logNoise"),
    };
    return effects(points, codesOf, codesOf(points), description);
  },
};
